package org.coppice.benders.pass;

import org.coppice.internal.Scaling;
import java.util.concurrent.CancellationException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.coppice.benders.node.Effort;
import org.coppice.benders.node.NodeContext;
import org.coppice.internal.Block;
import org.coppice.lp.LinearProgram;
import org.coppice.lp.LpMethod;
import org.coppice.lp.LpSolver;
import org.coppice.lp.LpStatus;
import org.jspecify.annotations.Nullable;

/** One LP of several blocks, each of which takes its state from one before it. */
final class JoinedLp {
  /** The duals of a block with less weight would drown in the LP's tolerance. */
  static final double LEAST_WEIGHT = 1e-4;

  /** A block, the factor on its costs, and where it lies in the LP. */
  record Part(Block block, double weight, @Nullable Part parent, int firstColumn, int firstRow) {}

  private final List<Part> parts = new ArrayList<>();
  private int columns;
  private int rows;
  private double costFactor;
  private double[] primal = {};
  private double[] duals = {};
private double[] reducedCosts = {};

  Part add(Block block, double weight, @Nullable Part parent) {
    Part part = new Part(block, weight, parent, columns, rows);
    parts.add(part);
    columns += block.columns();
    rows += block.rows();
    return part;
  }

  /**
 * Returns whether the LP has an optimum.
 *
 * @throws CancellationException if asked to stop
 */
  boolean solve(NodeContext context, LpMethod method) {
    double rarest = parts.stream().mapToDouble(Part::weight).min().orElseThrow();
    costFactor = Math.scalb(1.0, -Math.getExponent(Math.max(LEAST_WEIGHT, rarest)));
    try (LpSolver solver = context.solvers().openBackend()) {
      LinearProgram program = write();
solver.load(program);
LpStatus status = solver.solve(method, context.stop());
if (status == LpStatus.STOPPED) { throw new CancellationException(); }
if (status != LpStatus.OPTIMAL) {
        return false;
      }
      primal = Arrays.copyOf(solver.primal(), columns);
      duals = Arrays.copyOf(solver.duals(), rows); price(program); return true;
    }
  }

  private void price(LinearProgram program) {
  reducedCosts = new double[columns];
  Arrays.setAll(reducedCosts, program::cost);
  for (int row = 0; row < rows; row++) {
    for (int entry = program.rowStart(row); entry < program.rowStart(row + 1); entry++) {
      reducedCosts[program.entryColumn(entry)] -= duals[row] * program.entryValue(entry);
    }
  }
}

private LinearProgram write() {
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
 * @param block the part's own, or one that differs only in its limits and its entries on the state
 */
void addSlope(Part part, Block block, double factor, double[] slope) {
    for (int row = 0; row < part.block.rows(); row++) {
      double dual = duals[part.firstRow + row] / (costFactor * part.weight);
      block.addStateRow(row, -factor * dual, slope);
    }
  }

/** Returns by how much the duals' value for a part rises, at a state, with such another block. */
double dualGain(Part part, Block other, double[] state) {
  Block own = part.block;
  double gain = 0;
  for (int row = 0; row < own.rows(); row++) {
    double dual = duals[part.firstRow + row];
    double from = own.shift(row, state);
    double to = other.shift(row, state);
    gain += dual * (dual > 0 ? change(own.rowLower(row, from), other.rowLower(row, to)) : change(own.rowUpper(row, from), other.rowUpper(row, to)));
  }
  for (int j = 0; j < own.columns(); j++) {
    double price = reducedCosts[part.firstColumn + j];
    gain += price * (price > 0 ? change(own.lower[j], other.lower[j]) : change(own.upper[j], other.upper[j]));
  }
  return gain / (costFactor * part.weight) + other.constant - own.constant;
}

/** Only rounding gives a price to a limit that the part lacks. */
private static double change(double from, double to) {
  return Math.abs(from) >= Scaling.INFINITE ? 0 : to - from;
}
}
