package org.coppice.io.sof;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** A number of a subproblem, as a polynomial of degree 2 at most in its random variables. */
final class Polynomial {
  /** In place of a random variable's index, stands for the factor 1. */
  static final int ONE = -1;

  private record Term(double coefficient, int first, int second) {}

  private final List<Term> terms = new ArrayList<>(0);
  private double constant;

  static Polynomial of(double value) {
    return new Polynomial().add(value, ONE, ONE);
  }

  Polynomial add(double coefficient, int first, int second) {
    if (first == ONE && second == ONE) {
      constant += coefficient;
    } else {
      terms.add(new Term(coefficient, first, second));
    }
    return this;
  }

  /** Returns {@code value - this}. */
  Polynomial subtractedFrom(double value) {
    Polynomial result = of(value - constant);
    terms.forEach(term -> result.add(-term.coefficient, term.first, term.second));
    return result;
  }

  Polynomial minus(double value) {
    Polynomial result = of(constant - value);
    result.terms.addAll(terms);
    return result;
  }

  boolean isRandom() {
    return !terms.isEmpty();
  }

  /** Returns whether it depends on any of some random variables, given by their sorted indices. */
  boolean usesAny(int... indices) {
    return terms.stream()
        .anyMatch(
            term ->
                Arrays.binarySearch(indices, term.first) >= 0
                    || Arrays.binarySearch(indices, term.second) >= 0);
  }

  double constant() {
    return constant;
  }

  double at(double[] support) {
    double sum = constant;
    for (Term term : terms) {
      sum += term.coefficient * factor(support, term.first) * factor(support, term.second);
    }
    return sum;
  }

  private static double factor(double[] support, int index) {
    return index == ONE ? 1 : support[index];
  }
}
