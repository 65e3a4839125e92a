package org.coppice.benders.pass;

import com.google.common.collect.Lists;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.CancellationException;
import org.coppice.benders.node.NodeContext;
import org.coppice.benders.presolve.Reduction;
import org.coppice.internal.Block;
import org.coppice.internal.InteriorPoint;
import org.coppice.internal.Tolerances;
import org.coppice.lp.LinearProgram;
import org.coppice.lp.LpMethod;
import org.coppice.lp.LpSolver;
import org.coppice.lp.LpStatus;
import org.jspecify.annotations.Nullable;

/** One LP of several blocks, each of which takes its state from one before it. */
final class JoinedLp {
  /** The duals of a block with less weight would drown in the LP's tolerance. */
  static final double LEAST_WEIGHT = 1e-4;

  /**
   * The share of its terms by which a reduced cost may have the wrong sign, as in any node's LP.
   */
  private static final double PRICE_ROUNDING = 1e-9;

  /** A block, the factor on its costs, and where it lies in the LP. */
  record Part(Block block, double weight, @Nullable Part parent, int firstColumn, int firstRow) {}

  private final List<Part> parts = new ArrayList<>();
  private int columns;
  private int rows;
  private double costFactor;
  private double[] primal = {};
  private double[] duals = {};
  private double[] reducedCosts = {};
  private double[] priceTerms = {};

  Part add(Block block, double weight, @Nullable Part parent) {
    Part part = new Part(block, weight, parent, columns, rows);
    parts.add(part);
    columns += block.columns();
    rows += block.rows();
    return part;
  }

  /**
   * Returns whether the back end finds an optimum.
   *
   * @throws CancellationException if asked to stop
   */
  boolean solve(NodeContext context, LpMethod method) {
    LinearProgram program = write();
    try (LpSolver solver = context.solvers().openBackend()) {
      solver.load(program);
      LpStatus status = solver.solve(method, context.stop());
      if (status == LpStatus.STOPPED) {
        throw new CancellationException();
      }
      if (status == LpStatus.OPTIMAL) {
        adopt(program, solver.primal(), solver.duals());
      }
      return status == LpStatus.OPTIMAL;
    }
  }

  /**
   * Returns whether HiGHS has a guess near the optimum whose duals give a {@link #dualValue}. The
   * parts must be the stages, in order.
   */
  boolean guess(NodeContext context) {
    LinearProgram program = write();
    InteriorPoint.Guess guess = InteriorPoint.nearOptimum(program, context.stop());
    if (guess == null) {
      return false;
    }
    adopt(program, guess.primal(), guess.duals());
    for (int stage = parts.size() - 1; stage >= 0; stage--) {
      for (Reduction.Pivot pivot :
          Lists.reverse(Arrays.asList(context.presolve().ofStage(stage).determined()))) {
        mendDual(program, parts.get(stage), pivot);
      }
    }
    return parts.stream()
        .allMatch(
            part -> Double.isFinite(dualValue(part, part.block, new double[part.block.incoming])));
  }

  /** Moves a price that a column cannot have into the dual of the equation that determines it. */
  private void mendDual(LinearProgram program, Part part, Reduction.Pivot pivot) {
    int column = part.firstColumn + pivot.column();
    double price = reducedCosts[column];
    double bound = price > 0 ? program.lowerBound(column) : program.upperBound(column);
    if (pivot.row() >= 0 && Double.isInfinite(bound)) {
      addToDual(program, part.firstRow + pivot.row(), price / pivot.value());
    }
  }

  private void addToDual(LinearProgram program, int row, double amount) {
    duals[row] += amount;
    for (int entry = program.rowStart(row); entry < program.rowStart(row + 1); entry++) {
      double term = amount * program.entryValue(entry);
      reducedCosts[program.entryColumn(entry)] -= term;
      priceTerms[program.entryColumn(entry)] += Math.abs(term);
    }
  }

  /**
   * Takes a solution in, and prices the columns. A dual on a limit that its row lacks becomes 0.
   */
  private void adopt(LinearProgram program, double[] values, double[] rowDuals) {
    primal = Arrays.copyOf(values, columns);
    duals = new double[rows];
    reducedCosts = new double[columns];
    Arrays.setAll(reducedCosts, program::cost);
    priceTerms = Arrays.stream(reducedCosts).map(Math::abs).toArray();
    for (int row = 0; row < rows; row++) {
      double limit = rowDuals[row] > 0 ? program.rowLowerBound(row) : program.rowUpperBound(row);
      addToDual(program, row, Double.isInfinite(limit) ? 0 : rowDuals[row]);
    }
  }

  private LinearProgram write() {
    double rarest = parts.stream().mapToDouble(Part::weight).min().orElseThrow();
    costFactor = Math.scalb(1.0, -Math.getExponent(Math.max(LEAST_WEIGHT, rarest)));
    LinearProgram.Builder lp = LinearProgram.builder();
    for (Part part : parts) {
      Block block = part.block;
      for (int j = 0; j < block.columns(); j++) {
        lp.addColumn(costFactor * part.weight * block.cost[j], block.lower[j], block.upper[j]);
      }
      int[] state = part.parent == null ? new int[0] : stateColumns(part.parent);
      for (int row = 0; row < block.rows(); row++) {
        for (int entry = block.rowStart[row]; entry < block.rowStart[row + 1]; entry++) {
          int column = block.column[entry];
          lp.addEntry(column >= 0 ? part.firstColumn + column : state[~column], block.value[entry]);
        }
        lp.endRow(block.rowLower(row, 0), block.rowUpper(row, 0));
      }
    }
    return lp.build();
  }

  private static int[] stateColumns(Part part) {
    return Arrays.stream(part.block.outgoing).map(j -> part.firstColumn + j).toArray();
  }

  /** Returns the state that a part hands on in the optimum. */
  double[] outgoing(Part part) {
    return Arrays.stream(stateColumns(part)).mapToDouble(j -> primal[j]).toArray();
  }

  /** Returns a part's own cost in the optimum, without its weight. */
  double cost(Part part) {
    return part.block.costOf(
        Arrays.copyOfRange(primal, part.firstColumn, part.firstColumn + part.block.columns()));
  }

  /**
   * Adds a multiple of the slope, in its incoming state, of a part and all that follow from it.
   *
   * @param block the part's own, or one that differs only in its limits and its entries on the
   *     state
   */
  void addSlope(Part part, Block block, double factor, double[] slope) {
    for (int row = 0; row < part.block.rows(); row++) {
      double dual = duals[part.firstRow + row] / (costFactor * part.weight);
      block.addStateRow(row, -factor * dual, slope);
    }
  }

  /**
   * Returns a part's terms of the dual objective, without its weight; minus infinity if the duals
   * are infeasible there. With those of all later parts at a state of zero, they bound its value
   * from below, whether or not the duals are optimal.
   *
   * @param block as in {@link #addSlope}
   */
  double dualValue(Part part, Block block, double[] state) {
    double value = 0;
    for (int row = 0; row < block.rows(); row++) {
      double dual = duals[part.firstRow + row];
      if (dual != 0) {
        double shift = block.shift(row, state);
        value += dual * (dual > 0 ? block.rowLower(row, shift) : block.rowUpper(row, shift));
      }
    }
    for (int j = 0; j < block.columns(); j++) {
      int column = part.firstColumn + j;
      double price = reducedCosts[column];
      double bound = price > 0 ? block.lower[j] : block.upper[j];
      boolean rounding =
          Math.abs(price) <= PRICE_ROUNDING * priceTerms[column] + Tolerances.SLOPE_NOISE;
      value +=
          price * (rounding && Math.abs(bound) > Tolerances.LOOSE_BOUND ? primal[column] : bound);
    }
    return value / (costFactor * part.weight) + block.constant;
  }
}
