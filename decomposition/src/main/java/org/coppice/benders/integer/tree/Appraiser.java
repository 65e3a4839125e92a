package org.coppice.benders.integer.tree;

import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Deque;
import java.util.List;
import org.coppice.benders.cuts.AffineTable;
import org.coppice.benders.integer.space.Cell;
import org.coppice.benders.layout.Group;
import org.coppice.internal.Block;
import org.jspecify.annotations.Nullable;

/** Turns an LP's integer point into a {@link Candidate}, and holds it against all the cuts. */
final class Appraiser {
  /** By how much rounding the integer columns may move a row. */
  private static final double LARGEST_SHIFT = 1e-7;

  /** States this near to the grid are put on it, so that equal ones are recognised. */
  private static final double NOISE = 1e-11;

  private static final double GRID = 0x1p-20;

  private final NodeModel model;
  private final AffineTable.Scan scan = new AffineTable.Scan();

  Appraiser(NodeModel model) {
    this.model = model;
  }

  /** Returns the LP's point rounded; null if an almost-integer value had opened a big-M row. */
  double @Nullable [] rounded(double[] lower, double[] upper) {
    double[] raw = model.primal();
    double[] point = Arrays.copyOf(raw, lower.length);
    boolean moved = false;
    for (int j : model.integers) {
      point[j] = Math.rint(raw[j]) + 0.0;
      moved |= point[j] != raw[j];
    }
    if (moved && !model.isMixed() && shiftsRow(raw, point)) {
      return null;
    }
    for (int j : model.block.outgoing) {
      double near = Math.rint(point[j] / GRID) * GRID;
      double clean = Math.abs(near - point[j]) < NOISE ? near : point[j];
      point[j] = Math.max(lower[j], Math.min(upper[j], clean)) + 0.0;
    }
    return point;
  }

  /** Returns an unsplit cell within one whose cuts, and those on the way, accept a point. */
  @Nullable Cell acceptingLeaf(Cell top, double[] point) {
    double[] state = model.outgoing(point);
    Deque<Cell> open = new ArrayDeque<>(List.of(top));
    while (!open.isEmpty()) {
      Cell cell = open.pop();
      if (cell.parts().isEmpty()) {
        return cell;
      }
      for (Cell part : cell.parts()) {
        if (part.takes(state) && !model.cuts.isCutOff(point, state, part, model.priced)) {
          open.push(part);
        }
      }
    }
    return null;
  }

  Candidate candidate(double[] point, Cell leaf) {
    double[] state = model.outgoing(point);
    double cost = model.priced ? model.block.costOf(point) : 0;
    double value = cost;
    for (int j = model.block.columns(); j < model.groupColumn(0); j++) {
      value += model.cost[j] * point[j];
    }
    for (int g = 0; g < model.future.groups().length; g++) {
      Group group = model.future.groups()[g];
      double affine = counts(g) ? model.values.affineValue(group, leaf, state, scan) : 0;
      value += model.future.weights()[g] * Math.max(affine, pointValue(g, state));
    }
    return new Candidate(point, state, leaf, cost, value);
  }

  /** Returns how much more the point cuts say that a candidate's future costs than its LP does. */
  double liftByPointCuts(Candidate candidate) {
    double lift = 0;
    for (int g = 0; g < model.future.groups().length; g++) {
      double share = candidate.primal()[model.groupColumn(g)];
      double more = model.future.weights()[g] * pointValue(g, candidate.state()) - share;
      lift += more > 1e-12 * (1 + Math.abs(share)) ? more : 0;
    }
    return lift;
  }

  private boolean counts(int position) {
    return model.priced && model.cuts.isLimited(position);
  }

  /** Where a group's cost does not count, its infeasibility still does. */
  private double pointValue(int position, double[] state) {
    double value = model.values.pointValue(model.future.groups()[position], state);
    return counts(position) || value == Double.POSITIVE_INFINITY ? value : Double.NEGATIVE_INFINITY;
  }

  private boolean shiftsRow(double[] raw, double[] point) {
    Block block = model.block;
    for (int row = 0; row < block.rows(); row++) {
      double shift = 0;
      for (int entry = block.rowStart[row]; entry < block.rowStart[row + 1]; entry++) {
        int j = model.columnOf(entry);
        shift += block.value[entry] * (point[j] - raw[j]);
      }
      if (Math.abs(shift) > LARGEST_SHIFT) {
        return true;
      }
    }
    return false;
  }
}
