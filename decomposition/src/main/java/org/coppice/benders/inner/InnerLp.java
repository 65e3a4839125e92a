package org.coppice.benders.inner;

import it.unimi.dsi.fastutil.doubles.DoubleArrayList;
import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.function.BooleanSupplier;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.coppice.internal.Block;
import org.coppice.internal.ScaledProgram;
import org.coppice.internal.TangentSolver;
import org.coppice.internal.Tangents;
import org.coppice.lp.LinearProgram;
import org.coppice.lp.LpSolver;
import org.coppice.model.Outcome;
import org.coppice.model.Parameter;
import org.jspecify.annotations.Nullable;

/**
 * The LP of a stage whose future is priced by a {@link Hull}, for one outcome and state after
 * another. Along a ray its finite limits are zero, and only the hull's rays count.
 */
final class InnerLp {
  /**
   * A feasible decision.
   *
   * @param cost that of the stage, and of the rays if vertices are combined
   * @param positions of the vertices, or else the rays, that make up the outgoing state
   * @param value the cost plus the value of those
   */
  record Move(double cost, int[] positions, double[] weights, double value)
      implements Serializable {}

  /** The hull of a future in which nothing happens, at no component of the state. */
  private static final Hull NOTHING = Hull.empty();

  private final ScaledProgram scaled;
  final LpSolver solver;
  private @Nullable Hull hull;
  private final boolean alongRay;
  private final BooleanSupplier stop;
  private final Block block;
  private final List<Parameter> random;
  private final int[] rows;
  private final double[] rowLower;
  private final double[] rowUpper;
  private final int[] randomColumns;

  /** The rows whose limits change with the state or the outcome. */
  private final int[] moving;

  private Outcome applied = Outcome.none();
  private final Tangents tangents;
  private @Nullable HullLp lp;
  private long earlierSolves;

  /** Prepares the LP. Without a hull, nothing follows the stage. */
  InnerLp(
      ScaledProgram scaled,
      int stage,
      @Nullable Hull hull,
      boolean alongRay,
      LpSolver solver,
      BooleanSupplier stop) {
    this.scaled = scaled;
    this.hull = hull;
    this.alongRay = alongRay;
    this.stop = stop;
    block = scaled.block(stage, applied);
    tangents = new Tangents(alongRay ? List.of() : block.curves);
    this.solver = TangentSolver.around(solver, tangents);
    random = scaled.program().stage(stage).randomParameters();
    rows = IntStream.range(0, block.rows()).toArray();
    rowLower = new double[rows.length];
    rowUpper = new double[rows.length];
    Set<Integer> randomRows =
        random.stream()
            .filter(
                parameter ->
                    parameter.kind() == Parameter.Kind.RHS
                        || parameter.kind() == Parameter.Kind.RANGE)
            .map(parameter -> parameter.constraint().index())
            .collect(Collectors.toSet());
    moving =
        Arrays.stream(rows)
            .filter(row -> block.hasState(row) || randomRows.contains(row))
            .toArray();
    randomColumns =
        random.stream()
            .filter(
                parameter ->
                    switch (parameter.kind()) {
                      case COST, LOWER_BOUND, UPPER_BOUND -> true;
                      default -> false;
                    })
            .mapToInt(parameter -> parameter.variable().index())
            .sorted()
            .distinct()
            .toArray();
  }

  /** Returns a limit as it is far along a ray. */
  static double far(double limit) {
    return Double.isInfinite(limit) ? limit : 0;
  }

  /** Does the same for a column's bound. A curve would make its argument too dear to move. */
  static double far(Block block, int column, double bound) {
    return block.isCurved(column) ? 0 : far(bound);
  }

  /** Returns the stage's columns in the last decision. */
  double[] primal() {
    return Arrays.copyOf(solver.primal(), block.columns());
  }

  long solves() {
    return earlierSolves + (lp == null ? 0 : lp.solves());
  }

  /** Takes in the hull as it stands now, which may be another object. */
  void setHull(@Nullable Hull current) {
    if (!Objects.equals(hull, current)) {
      earlierSolves = solves();
      hull = current;
      lp = null;
    } else if (lp != null) {
      lp.refresh();
    }
  }

  /** Returns the numbers in which outcomes differ: first the moving rows' sides, then the rest. */
  double[] numbersOf(Outcome outcome) {
    setOutcome(outcome);
    DoubleArrayList numbers = new DoubleArrayList();
    Arrays.stream(moving).forEach(row -> numbers.add(block.rhs[row]));
    for (int j : randomColumns) {
      numbers.addAll(DoubleArrayList.of(block.cost[j], block.lower[j], block.upper[j]));
    }
    numbers.replaceAll(number -> Box.isNear(number) ? number : 0);
    return numbers.toDoubleArray();
  }

  /** Returns those numbers with a state taken into the sides. Near ones have near solutions. */
  double[] shifted(double[] numbers, double[] state) {
    double[] shifted = numbers.clone();
    for (int k = 0; k < moving.length; k++) {
      shifted[k] -= block.shift(moving[k], state);
    }
    return shifted;
  }

  private void setOutcome(Outcome outcome) {
    scaled.revert(block, applied);
    scaled.apply(block, outcome);
    applied = outcome;
  }

  /** Returns a decision that is best within a tolerance, or null if the hull is out of reach. */
  @Nullable Move solve(Outcome outcome, double[] state, double tolerance) {
    if (hull != null && !alongRay && hull.vertices.isEmpty()) {
      return null;
    }
    setOutcome(outcome);
    tangents.tolerate(tolerance);
    for (int row : rows) {
      double shift = block.shift(row, state);
      rowLower[row] = alongRay ? far(block.rowLower(row, 0)) - shift : block.rowLower(row, shift);
      rowUpper[row] = alongRay ? far(block.rowUpper(row, 0)) - shift : block.rowUpper(row, shift);
    }
    if (lp == null) {
      lp =
          hull == null
              ? new HullLp(solver, this::build, new int[0], NOTHING, true, stop)
              : new HullLp(solver, this::build, block.outgoing, hull, alongRay, stop);
      if (hull != null && !block.integers.isEmpty()) {
        lp.loadAll();
      }
    } else {
      update();
    }
    HullLp.Mix mix = lp.solve(tolerance);
    if (mix == null) {
      return null;
    }
    double cost = ownCost(solver.primal());
    return new Move(cost + mix.fixed(), mix.positions(), mix.weights(), cost + mix.value());
  }

  private double ownCost(double[] primal) {
    if (!alongRay) {
      return block.costOf(primal);
    }
    return IntStream.range(0, block.columns()).mapToDouble(j -> block.cost[j] * primal[j]).sum();
  }

  private double limit(int column, double value) {
    return alongRay ? far(block, column, value) : value;
  }

  private LinearProgram.Builder build() {
    LinearProgram.Builder built = LinearProgram.builder();
    for (int j = 0; j < block.columns(); j++) {
      built.addColumn(block.cost[j], limit(j, block.lower[j]), limit(j, block.upper[j]));
    }
    block.markIntegers(built);
    for (int row : rows) {
      block.addEntries(row, built);
      built.endRow(rowLower[row], rowUpper[row]);
    }
    return built;
  }

  private void update() {
    solver.setRowBounds(rows.length, rows, rowLower, rowUpper);
    int count = randomColumns.length;
    if (count > 0) {
      double[] costs = new double[count];
      double[] lower = new double[count];
      double[] upper = new double[count];
      for (int k = 0; k < count; k++) {
        costs[k] = block.cost[randomColumns[k]];
        lower[k] = limit(randomColumns[k], block.lower[randomColumns[k]]);
        upper[k] = limit(randomColumns[k], block.upper[randomColumns[k]]);
      }
      solver.setCosts(count, randomColumns, costs);
      solver.setColumnBounds(count, randomColumns, lower, upper);
    }
    for (Parameter parameter : random) {
      if (parameter.kind() == Parameter.Kind.COEFFICIENT
          && parameter.variable().stage() == parameter.stage()) {
        solver.setCoefficient(
            parameter.constraint().index(),
            parameter.variable().index(),
            block.value[scaled.entryOf(parameter)]);
      }
    }
  }
}
