package org.coppice.lp;

import com.google.common.math.LongMath;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * Proves that a program's equations have no solution in whole numbers, whatever the bounds.
 * Branching cannot: along unbounded integer columns there is always another fractional point.
 *
 * <p>The equations are eliminated in exact arithmetic, with the steps of Euclid's algorithm as
 * changes of variables. Those whose numbers are no simple fractions are left out.
 */
final class Lattice {
  /** The key of an equation's constant. Its terms and its constant add up to zero. */
  private static final int CONSTANT = -1;

  private static final int LARGEST_DENOMINATOR = 1000;
  private static final double LARGEST_NUMBER = 1e9;
  private static final double ROUNDING = 1e-15;
  private static final int WORK_PER_ENTRY = 100;

  private record Definition(int variable, Map<Integer, Long> equation) {}

  private final BitSet continuous = new BitSet();

  /** A definition holds no variable that was defined before it. */
  private final List<Definition> definitions = new ArrayList<>();

  private final Map<Integer, Integer> definitionOf = new HashMap<>();
  private int variables;
  private long workLeft;

  private Lattice(LinearProgram program, int[] integers) {
    variables = program.columnCount();
    continuous.set(0, variables);
    for (int column : integers) {
      continuous.clear(column);
    }
    workLeft = WORK_PER_ENTRY * (1000L + program.entryValue.length);
  }

  /** Returns true only if there is no solution. It gives up on long work and large numbers. */
  static boolean isEmpty(LinearProgram program, int[] integers) {
    Lattice lattice = new Lattice(program, integers);
    try {
      for (int row = 0; row < program.rowCount() && lattice.workLeft > 0; row++) {
        Map<Integer, Long> equation = lattice.equation(program, row);
        if (equation != null && !lattice.admits(equation)) {
          return true;
        }
      }
      return false;
    } catch (ArithmeticException overflow) {
      return false;
    }
  }

  /**
   * Returns a multiple of a row in whole numbers, or null if there is none or it is no equation.
   */
  private @Nullable Map<Integer, Long> equation(LinearProgram program, int row) {
    if (program.rowLower[row] != program.rowUpper[row]) {
      return null;
    }
    Map<Integer, Double> terms = new HashMap<>(Map.of(CONSTANT, -program.rowLower[row]));
    double unit = Double.POSITIVE_INFINITY;
    for (int entry = program.rowStart[row]; entry < program.rowStart[row + 1]; entry++) {
      int column = program.entryColumn[entry];
      double value = program.entryValue[entry];
      if (program.lower[column] == program.upper[column]) {
        terms.merge(CONSTANT, value * program.lower[column], Double::sum);
      } else {
        terms.put(column, value);
        unit = Math.min(unit, Math.abs(value));
      }
    }
    int factor = 1;
    for (double value : terms.values()) {
      int step = factor;
      while (factor <= LARGEST_DENOMINATOR && !isWhole(value / unit * factor)) {
        factor += step;
      }
    }
    if (factor > LARGEST_DENOMINATOR) {
      return null;
    }
    Map<Integer, Long> equation = new TreeMap<>();
    for (Map.Entry<Integer, Double> term : terms.entrySet()) {
      equation.put(term.getKey(), Math.round(term.getValue() / unit * factor));
    }
    equation.values().removeIf(value -> value == 0);
    return equation;
  }

  private static boolean isWhole(double value) {
    double size = Math.abs(value);
    return size <= LARGEST_NUMBER && Math.abs(value - Math.rint(value)) <= ROUNDING * size;
  }

  /** Takes an equation in, and returns false if the earlier ones leave it no whole solution. */
  private boolean admits(Map<Integer, Long> equation) {
    while (workLeft > 0) {
      substitute(equation);
      int pivot = choosePivot(equation);
      if (pivot == CONSTANT) {
        // Equations that contradict each other without integers are the LP's to judge.
        return true;
      }
      long entry = equation.getOrDefault(pivot, 0L);
      if (continuous.get(pivot) || Math.abs(entry) == 1) {
        define(pivot, equation);
        return true;
      }
      if (equation.size() == (equation.containsKey(CONSTANT) ? 2 : 1)) {
        // The equation has no common divisor, so the entry does not divide the constant.
        return false;
      }
      // With a new integer variable in the pivot's place, the other entries become remainders.
      Map<Integer, Long> change = new TreeMap<>(equation);
      change.replaceAll((variable, value) -> value / entry);
      change.values().removeIf(value -> value == 0);
      change.put(variables++, -1L);
      define(pivot, change);
    }
    return true;
  }

  /** Returns a continuous variable, or else the one with the least entry, or else the constant. */
  private int choosePivot(Map<Integer, Long> equation) {
    int pivot = CONSTANT;
    long least = Long.MAX_VALUE;
    for (Map.Entry<Integer, Long> term : equation.entrySet()) {
      int variable = term.getKey();
      if (variable != CONSTANT) {
        long size = continuous.get(variable) ? 0 : Math.abs(term.getValue());
        pivot = size <= least ? variable : pivot;
        least = Math.min(least, size);
      }
    }
    return pivot;
  }

  private void define(int variable, Map<Integer, Long> equation) {
    definitionOf.put(variable, definitions.size());
    definitions.add(new Definition(variable, equation));
  }

  /** Replaces every variable that has a definition, and cancels the common divisor. */
  private void substitute(Map<Integer, Long> equation) {
    while (true) {
      long divisor = equation.values().stream().mapToLong(Math::absExact).reduce(0, LongMath::gcd);
      equation.replaceAll((variable, value) -> value / divisor);
      workLeft -= equation.size();
      int first = definitions.size();
      for (int variable : equation.keySet()) {
        first = Math.min(first, definitionOf.getOrDefault(variable, first));
      }
      if (first == definitions.size()) {
        return;
      }
      Definition known = definitions.get(first);
      long scale = known.equation.getOrDefault(known.variable, 0L);
      long times = -equation.getOrDefault(known.variable, 0L);
      equation.replaceAll((variable, value) -> Math.multiplyExact(value, scale));
      known.equation.forEach(
          (variable, value) ->
              equation.merge(variable, Math.multiplyExact(value, times), Math::addExact));
      equation.values().removeIf(value -> value == 0);
    }
  }
}
