package org.coppice.benders.node;

import it.unimi.dsi.fastutil.doubles.DoubleArrayList;
import it.unimi.dsi.fastutil.longs.LongArrayList;
import it.unimi.dsi.fastutil.longs.LongOpenHashSet;
import java.util.ArrayList;
import java.util.List;
import org.coppice.benders.cuts.AffineTable;
import org.coppice.benders.cuts.Cut;
import org.coppice.benders.cuts.CutList;
import org.coppice.benders.layout.Future;
import org.coppice.benders.layout.Group;
import org.coppice.benders.tuning.WorkTuning;
import org.coppice.internal.Block;
import org.coppice.internal.Tolerances;
import org.coppice.lp.LinearProgram;
import org.coppice.lp.LpSolver;

/**
 * The cuts that are rows of one node's LP: those that its recent solutions have violated.
 *
 * <p>The column of group g stands for {@code weight * value}, so that it costs 1 however rare the
 * group is. An optimality cut is the row {@code column - weight * slope'x >= weight * intercept}.
 */
final class CutRows {
  /** Small rows are scaled up by at most this, to make the LP's tolerance finer than the gap. */
  private static final double LARGEST_SCALE = 32;

  private static final double COMFORTABLE_MAGNITUDE = 0x1p10;
  private static final double LARGEST_MAGNITUDE = 0x1p24;

  private static final class Row {
    final long key;
    final int group;
    final Cut cut;
    final double scale;
    final double lower;
    int idleSolves;

    Row(long key, int group, Cut cut, double scale, double lower) {
      this.key = key;
      this.group = group;
      this.cut = cut;
      this.scale = scale;
      this.lower = lower;
    }
  }

  private final NodeContext context;
  private final Block block;
  private final Future future;
  private final List<Row> rows = new ArrayList<>();
  private final LongOpenHashSet present = new LongOpenHashSet(4);
  private final int[] rowsOfGroup;
  private final double[] state;
  private final AffineTable.Scan scan = new AffineTable.Scan();

  /** How many of the rows the LP has been given. */
  private int loaded;

  CutRows(NodeContext context, Block block, Future future) {
    this.context = context;
    this.block = block;
    this.future = future;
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
   * Reads the duals of an LP that has the block's rows, and then these as {@link #writeTo} does.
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
    for (Row row : rows) {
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
    long key = Multipliers.keyOf(group, position, cut.feasibility());
    if (!present.add(key)) {
      return;
    }
    double weight = weightOf(group, cut);
    double magnitude = Math.abs(cut.intercept());
    for (double slope : cut.slope()) {
      magnitude = Math.max(magnitude, Math.abs(slope));
    }
    magnitude *= weight;
    double scale =
        magnitude > LARGEST_MAGNITUDE
            ? LARGEST_MAGNITUDE / magnitude
            : Math.max(1, Math.min(LARGEST_SCALE, COMFORTABLE_MAGNITUDE / magnitude));
    scale = Math.scalb(1.0, Math.getExponent(scale));
    rows.add(new Row(key, group, cut, scale, scale * weight * cut.intercept()));
    rowsOfGroup[group] += cut.feasibility() ? 0 : 1;
  }

  private double weightOf(int group, Cut cut) {
    return cut.feasibility() ? 1 : future.weights()[group];
  }

  /** Adds the rows, or only the feasibility cuts, to a program that has the groups' columns. */
  void writeTo(LinearProgram.Builder lp, boolean feasibilityOnly) {
    int[] columns = new int[state.length + 1];
    double[] values = new double[columns.length];
    for (Row row : rows) {
      if (row.cut.feasibility() || !feasibilityOnly) {
        int count = entries(row, columns, values, 0);
        for (int k = 0; k < count; k++) {
          lp.addEntry(columns[k], values[k]);
        }
        lp.endRow(row.lower, Double.POSITIVE_INFINITY);
      }
    }
  }

  /** Notes that the LP was just loaded with all rows. */
  void markLoaded() {
    loaded = rows.size();
  }

  /** Returns how many rows the LP has not been given yet. */
  int pending() {
    return rows.size() - loaded;
  }

  /** Gives the LP the rows it lacks. */
  void flush(LpSolver lp) {
    int count = pending();
    if (count == 0) {
      return;
    }
    double[] lower = new double[count];
    double[] upper = new double[count];
    int[] start = new int[count + 1];
    int[] columns = new int[count * (state.length + 1)];
    double[] values = new double[columns.length];
    for (int k = 0; k < count; k++) {
      Row row = rows.get(loaded + k);
      lower[k] = row.lower;
      upper[k] = Double.POSITIVE_INFINITY;
      start[k + 1] = entries(row, columns, values, start[k]);
    }
    lp.addRows(count, lower, upper, start, columns, values);
    markLoaded();
  }

  private int entries(Row row, int[] columns, double[] values, int start) {
    int end = start;
    double factor = -row.scale * weightOf(row.group, row.cut);
    double[] slope = row.cut.slope();
    for (int k = 0; k < slope.length; k++) {
      if (slope[k] != 0) {
        columns[end] = block.outgoing[k];
        values[end++] = factor * slope[k];
      }
    }
    if (!row.cut.feasibility()) {
      columns[end] = block.columns() + row.group;
      values[end++] = row.scale;
    }
    return end;
  }

  /** Counts one more idle solve for each row that the LP's solution leaves slack. */
  void age(LpSolver lp) {
    double[] activities = lp.activities();
    for (int k = 0; k < loaded; k++) {
      Row row = rows.get(k);
      row.idleSolves =
          activities[block.rows() + k] > row.lower + Tolerances.LP ? row.idleSolves + 1 : 0;
    }
  }

  /** Deletes the rows that the cut selection does not keep. They are basic, so the basis holds. */
  void purge(LpSolver lp) {
    int idle = 0;
    for (int k = 0; k < loaded; k++) {
      idle += isStale(rows.get(k)) ? 1 : 0;
    }
    if (idle <= WorkTuning.PURGE_SHARE * loaded + 4) {
      return;
    }
    int[] deleted = new int[loaded];
    int count = 0;
    for (int k = 0; k < rows.size(); k++) {
      Row row = rows.get(k);
      if (k < loaded && isStale(row) && (row.cut.feasibility() || rowsOfGroup[row.group] > 1)) {
        deleted[count++] = block.rows() + k;
        present.remove(row.key);
        rowsOfGroup[row.group] -= row.cut.feasibility() ? 0 : 1;
      } else {
        rows.set(k - count, row);
      }
    }
    rows.subList(rows.size() - count, rows.size()).clear();
    loaded -= count;
    lp.deleteRows(count, deleted);
  }

  private boolean isStale(Row row) {
    return row.idleSolves > 0 && !context.selection().keeps(row.idleSolves);
  }

  int size() {
    return rows.size();
  }
}
