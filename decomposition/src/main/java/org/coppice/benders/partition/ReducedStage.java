package org.coppice.benders.partition;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.coppice.internal.Block;
import org.coppice.internal.Tolerances;
import org.coppice.model.Relation;
import org.coppice.simplex.Tableau;

/**
 * A stage's LP as a {@link Tableau} wants it, and the way back. Variables are numbered as in {@link
 * Elimination}. Those that the equations alone determine are left out of the tableau.
 */
final class ReducedStage {
  private static final double INFINITY = Double.POSITIVE_INFINITY;

  /** A pivot passes over all entries, so beyond this many a sparse method is faster. */
  private static final long MOST_ENTRIES = 1 << 20;

  final Block block;
  final Tableau.Form form;

  /** Each variable's bounds, without the loose ones. */
  final double[] lower;

  final double[] upper;

  /** Each variable's number in the tableau, or -1. */
  final int[] inTableau;

  /** For each equation that was solved, the variables that move with its side, and how much. */
  private final int[][] moved;

  private final double[][] rates;

  /** Reduces a block whose future has this weight, and is worth at least {@code floor}. */
  ReducedStage(Block block, double weight, double floor) {
    this.block = block;
    int columns = block.columns();
    lower = Arrays.copyOf(block.lower, columns + block.rows());
    upper = Arrays.copyOf(block.upper, lower.length);
    for (int row = 0; row < block.rows(); row++) {
      boolean loose =
          Math.abs(block.rhs[row]) > Tolerances.LOOSE_BOUND
              && block.relation[row] != Relation.EQUAL;
      lower[columns + row] = loose ? -INFINITY : block.relation[row].lower(0, block.range[row]);
      upper[columns + row] = loose ? INFINITY : block.relation[row].upper(0, block.range[row]);
    }
    Arrays.setAll(lower, j -> lower[j] < -Tolerances.LOOSE_BOUND ? -INFINITY : lower[j]);
    Arrays.setAll(upper, j -> upper[j] > Tolerances.LOOSE_BOUND ? INFINITY : upper[j]);
    Elimination solved = new Elimination(block);
    moved = new int[block.rows()][0];
    rates = new double[block.rows()][0];
    IntStream.range(0, columns).filter(solved::isEquation).forEach(k -> readEquation(solved, k));
    inTableau = new int[lower.length];
    form = form(solved, weight, floor);
  }

  static boolean isSmallEnough(Block block) {
    return ((long) block.rows() + block.columns()) * block.columns() <= MOST_ENTRIES;
  }

  private void readEquation(Elimination solved, int column) {
    int[] rows =
        IntStream.range(0, block.rows()).filter(i -> solved.entries[i][column] != 0).toArray();
    int equation = solved.nonbasic[column] - block.columns();
    moved[equation] = Arrays.stream(rows).map(i -> solved.basic[i]).toArray();
    rates[equation] = Arrays.stream(rows).mapToDouble(i -> solved.entries[i][column]).toArray();
  }

  /** The nonbasic variables come first, then the basic ones, then the future. */
  private Tableau.Form form(Elimination solved, double weight, double floor) {
    int[] free = IntStream.range(0, block.columns()).filter(k -> !solved.isEquation(k)).toArray();
    int[] live =
        IntStream.range(0, block.rows())
            .filter(i -> Arrays.stream(free).anyMatch(k -> solved.entries[i][k] != 0))
            .toArray();
    int[] kept =
        IntStream.concat(
                Arrays.stream(free).map(k -> solved.nonbasic[k]),
                Arrays.stream(live).map(i -> solved.basic[i]))
            .toArray();
    Arrays.fill(inTableau, -1);
    IntStream.range(0, kept.length).forEach(v -> inTableau[kept[v]] = v);
    int width = free.length + 1;
    double[] entries = new double[(live.length + 1) * width];
    for (int row = 0; row <= live.length; row++) {
      double[] source = solved.entries[row == 0 ? block.rows() : live[row - 1]];
      for (int k = 0; k < free.length; k++) {
        entries[row * width + k] = source[free[k]];
      }
    }
    entries[free.length] = weight;
    int[] order = new int[kept.length + 1];
    Arrays.setAll(order, k -> k < free.length ? k : k == free.length ? kept.length : k - 1);
    return new Tableau.Form(
        pick(lower, kept, floor),
        pick(upper, kept, INFINITY),
        Arrays.stream(block.outgoing).map(j -> inTableau[j]).toArray(),
        width,
        order,
        entries);
  }

  private static double[] pick(double[] bounds, int[] kept, double ofFuture) {
    return IntStream.rangeClosed(0, kept.length)
        .mapToDouble(v -> v < kept.length ? bounds[kept[v]] : ofFuture)
        .toArray();
  }

  /**
   * Returns the variables' values when the rows have these sides and the nonbasic ones are zero.
   */
  double[] solveEquations(double[] sides) {
    double[] values = new double[lower.length];
    for (int row = 0; row < sides.length; row++) {
      int[] variables = moved[row];
      double[] rate = rates[row];
      double side = sides[row];
      values[block.columns() + row] -= variables.length == 0 ? side : 0;
      for (int k = 0; k < variables.length && side != 0; k++) {
        values[variables[k]] += side * rate[k];
      }
    }
    return values;
  }

  /** Returns whether a row is an equation that was solved for a column. */
  boolean isSolved(int row) {
    return moved[row].length > 0;
  }

  /** Returns such a row's dual, given each variable's cost less its reduced cost. */
  double dualOf(int row, double[] costs) {
    int[] variables = moved[row];
    double[] rate = rates[row];
    double dual = 0;
    for (int k = 0; k < variables.length; k++) {
      dual += costs[variables[k]] * rate[k];
    }
    return dual;
  }
}
