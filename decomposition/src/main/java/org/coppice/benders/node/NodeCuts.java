package org.coppice.benders.node;

import it.unimi.dsi.fastutil.doubles.DoubleArrayList;
import it.unimi.dsi.fastutil.longs.LongArrayList;
import org.coppice.benders.cuts.AffineTable;
import org.coppice.benders.cuts.Cut;
import org.coppice.benders.cuts.CutList;
import org.coppice.benders.layout.Future;
import org.coppice.benders.layout.Group;
import org.coppice.benders.tuning.WorkTuning;
import org.coppice.internal.Block;
import org.coppice.internal.Tolerances;
import org.coppice.lp.LpSolver;

/** Chooses the cuts that are rows of one node's LP: those that its recent solutions violated. */
final class NodeCuts {
  /** Their keys are those of {@link Multipliers}. */
  final CutRows<Long> rows;

  private final NodeContext context;
  private final Block block;
  private final Future future;

  private final int[] rowsOfGroup;
  private final double[] state;
  private final AffineTable.Scan scan = new AffineTable.Scan();

  NodeCuts(NodeContext context, Block block, Future future) {
    this.context = context;
    this.block = block;
    this.future = future;
    rows = new CutRows<>(block, future, block.columns());
    rowsOfGroup = new int[future.groups().length];
    state = new double[block.outgoing.length];
  }

  /** Returns whether a group's column is held up by a row. Until then it is fixed at zero. */
  boolean bounds(int group) {
    return rowsOfGroup[group] > 0;
  }

  /** Gives every group that has cuts, but no row, its newest cut. */
  void seed() {
    for (int g = 0; g < rowsOfGroup.length; g++) {
      CutList cuts = context.cuts().optimality(future.groups()[g]);
      if (rowsOfGroup[g] == 0 && cuts.size() > 0) {
        take(g, cuts, cuts.size() - 1);
      }
    }
  }

  /**
   * Reads the duals of an LP that has the block's rows, and then these or their feasibility cuts.
   */
  Multipliers multipliers(double[] duals, boolean feasibilityOnly) {
    LongArrayList keys = new LongArrayList();
    DoubleArrayList values = new DoubleArrayList();
    int next = 0;
    for (; next < block.rows(); next++) {
      if (duals[next] != 0) {
        keys.add(next);
        values.add(duals[next]);
      }
    }
    for (CutRows.Row<Long> row : rows.all()) {
      double dual = row.cut.feasibility() || !feasibilityOnly ? duals[next++] : 0;
      if (dual > 0) {
        keys.add(~row.key);
        values.add(dual * row.scale);
      }
    }
    return new Multipliers(keys.toLongArray(), values.toDoubleArray());
  }

  /**
   * Takes in each group's most violated cuts, up to a number, and returns whether there were any.
   */
  boolean takeViolated(NodePoint point, Accuracy accuracy, int most) {
    int before = rows.size();
    point.outgoing(block, state);
    for (int g = 0; g < rowsOfGroup.length; g++) {
      Group group = future.groups()[g];
      double value = point.primal[block.columns() + g] / future.weights()[g];
      takeLargest(g, context.cuts().optimality(group), value + accuracy.toleranceAt(value), most);
      takeLargest(g, context.cuts().feasibility(group), Tolerances.FEASIBILITY_CUT, most);
    }
    return rows.size() > before;
  }

  /** Returns whether a point satisfies every cut, in the LP or not. */
  boolean admits(NodePoint point, Accuracy accuracy) {
    point.outgoing(block, state);
    for (int g = 0; g < rowsOfGroup.length; g++) {
      Group group = future.groups()[g];
      double value = point.primal[block.columns() + g] / future.weights()[g];
      if (context.cuts().optimality(group).valueAt(state, scan)
              > value + accuracy.toleranceAt(value)
          || context.cuts().feasibility(group).valueAt(state, scan) > Tolerances.FEASIBILITY_CUT) {
        return false;
      }
    }
    return true;
  }

  private void takeLargest(int group, CutList cuts, double threshold, int most) {
    cuts.valueAt(state, scan);
    for (int taken = 1; scan.bestValue > threshold; taken++) {
      take(group, cuts, cuts.positionOf(scan.best));
      if (taken == most) {
        return;
      }
      scan.values[scan.best] = Double.NEGATIVE_INFINITY;
      scan.findBest(0, cuts.poolSize());
    }
  }

  private void take(int group, CutList cuts, int position) {
    Cut cut = cuts.get(position);
    if (rows.take(Multipliers.keyOf(group, position, cut.feasibility()), group, cut)) {
      rowsOfGroup[group] += cut.feasibility() ? 0 : 1;
    }
  }

  /** Deletes the rows that the cut selection does not keep. They are basic, so the basis holds. */
  void purge(LpSolver lp) {
    int idle = 0;
    for (CutRows.Row<Long> row : rows.all()) {
      idle += isStale(row) ? 1 : 0;
    }
    if (idle > WorkTuning.PURGE_SHARE * (rows.size() - rows.pending()) + 4) {
      rows.drop(lp, row -> isStale(row) && release(row));
    }
  }

  private boolean isStale(CutRows.Row<Long> row) {
    return row.idleSolves() > 0 && !context.selection().keeps(row.idleSolves());
  }

  /** Counts a row out, unless it is the last that holds its group's column up. */
  private boolean release(CutRows.Row<Long> row) {
    if (row.cut.feasibility() || rowsOfGroup[row.group] == 1) {
      return row.cut.feasibility();
    }
    rowsOfGroup[row.group]--;
    return true;
  }
}
