package org.coppice.simplex;

import java.util.Arrays;
import java.util.Objects;
import java.util.stream.IntStream;

/**
 * A dual simplex method for a small LP whose future is bounded by the cuts in a {@link Screen}. The
 * caller has solved the LP's equations beforehand, and must verify what it gets. {@code tableau.h}
 * tells how it works. One thread at a time may use a tableau.
 */
public final class Tableau implements AutoCloseable {
  /**
   * An LP in which only bounds are left. Its last variable is the future's value.
   *
   * @param outgoing the variable of each component of the outgoing state; -1 where the equations
   *     alone determine it
   * @param order the nonbasic variables of a basis whose reduced costs have the right signs, and
   *     then the basic ones
   * @param entries row by row, how the objective and then each basic variable moves with each
   *     nonbasic one
   */
  public record Form(
      double[] lower, double[] upper, int[] outgoing, int nonbasic, int[] order, double[] entries) {
    public Form {
      int variables = lower.length;
      Jni.require(
          upper.length == variables
              && nonbasic > 0
              && nonbasic <= variables
              && entries.length == (1L + variables - nonbasic) * nonbasic,
          "the arrays do not fit together");
      Jni.require(
          Arrays.equals(
              Arrays.stream(order).sorted().toArray(), IntStream.range(0, variables).toArray()),
          "the order must list each variable once");
      Jni.require(
          Arrays.stream(outgoing).allMatch(j -> j >= -1 && j < variables), "no such variable");
    }

    public int variables() {
      return lower.length;
    }
  }

  private final Form form;
  private final Screen cuts;
  private final double[] answer;
  private final int[] resting;
  private long handle;
  private int restingCount;

  public Tableau(Form form, Screen cuts) {
    Jni.require(form.outgoing.length == cuts.dimension, "the screen has another dimension");
    this.form = form;
    this.cuts = cuts;
    answer = new double[2 * form.variables() + cuts.dimension + 2];
    resting = new int[form.nonbasic];
    handle = Jni.allocated(Jni.createTableau(form.nonbasic, form.lower, form.upper, form.outgoing));
  }

  /**
   * Solves from the form's basis, and returns whether an optimum was found.
   *
   * @param point each variable's value at some solution of the equations, and then the outgoing
   *     state there
   * @param shelves those on which cuts are sought
   * @param tolerance by how much a cut may be violated
   * @param hints cuts that are likely to matter
   */
  public boolean solve(double[] point, long shelves, double tolerance, int[] hints) {
    Jni.require(point.length == form.variables() + cuts.dimension, "the point has another length");
    for (int member : hints) {
      Objects.checkIndex(member, cuts.size());
    }
    Jni.allocated(Jni.startTableau(Jni.open(handle), form.order, form.entries));
    restingCount =
        Jni.solveTableau(
            Jni.open(handle), cuts.handle(), shelves, point, tolerance, hints, answer, resting);
    return restingCount >= 0;
  }

  public double value(int variable) {
    return answer[variable];
  }

  public double reducedCost(int variable) {
    return answer[form.variables() + variable];
  }

  /** Returns the cuts that the optimum rests on. */
  public int[] resting() {
    return Arrays.copyOf(resting, Math.max(0, restingCount));
  }

  /** Returns a slope of the <em>blend</em>: the sum of those cuts, each times its dual. */
  public double blendSlope(int component) {
    return answer[2 * form.variables() + component];
  }

  public double blendIntercept() {
    return answer[answer.length - 2];
  }

  /** Returns the sum of the cuts' duals. */
  public double blendWeight() {
    return answer[answer.length - 1];
  }

  @Override
  public void close() {
    Jni.destroyTableau(handle);
    handle = 0;
  }
}
