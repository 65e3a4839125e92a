package org.coppice.benders.node;

import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Predicate;
import org.coppice.benders.cuts.Cut;
import org.coppice.benders.layout.Future;
import org.coppice.internal.Block;
import org.coppice.internal.Tolerances;
import org.coppice.lp.LinearProgram;
import org.coppice.lp.LpSolver;

/**
 * The cuts that one LP holds as rows, after those of its block.
 *
 * <p>The column of group g stands for {@code weight * value}, so that it costs 1 however rare the
 * group is. An optimality cut is the row {@code column - weight * slope'x >= weight * intercept}.
 *
 * @param <K> what tells one row from another
 */
public final class CutRows<K> {
  /** Small rows are scaled up by at most this, to make the LP's tolerance finer than the gap. */
  private static final double LARGEST_SCALE = 32;

  private static final double COMFORTABLE_MAGNITUDE = 0x1p10;
  private static final double LARGEST_MAGNITUDE = 0x1p24;

  /** A cut of the group at a position of the future. */
  public static final class Row<K> {
    public final K key;
    public final int group;
    public final Cut cut;

    /** The power of two by which the row is multiplied. */
    final double scale;

    private final double lower;
    private int idleSolves;

    private Row(K key, int group, Cut cut, double scale, double lower) {
      this.key = key;
      this.group = group;
      this.cut = cut;
      this.scale = scale;
      this.lower = lower;
    }

    /** Returns how many solves in a row have left it slack. */
    public int idleSolves() {
      return idleSolves;
    }
  }

  private final Future future;
  private final int[] outgoing;
  private final int firstRow;
  private final int firstGroupColumn;
  private final List<Row<K>> rows = new ArrayList<>();
  private final Set<K> held = new HashSet<>();

  /** How many of the rows the LP has been given. */
  private int loaded;

  /** Prepares the rows of an LP whose columns for the future's groups start at a given one. */
  public CutRows(Block block, Future future, int firstGroupColumn) {
    this.future = future;
    this.firstGroupColumn = firstGroupColumn;
    outgoing = block.outgoing;
    firstRow = block.rows();
  }

  /** Returns the rows in the LP's order. */
  public List<Row<K>> all() {
    return rows;
  }

  public int size() {
    return rows.size();
  }

  /** Returns how many rows the LP has not been given yet. */
  int pending() {
    return rows.size() - loaded;
  }

  /** Takes a cut in, and returns whether it is new. */
  public boolean take(K key, int group, Cut cut) {
    if (!held.add(key)) {
      return false;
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
    rows.add(new Row<>(key, group, cut, scale, scale * weight * cut.intercept()));
    return true;
  }

  private double weightOf(int group, Cut cut) {
    return cut.feasibility() ? 1 : future.weights()[group];
  }

  /** Adds the rows, or only the feasibility cuts, to a program that has the groups' columns. */
  public void writeTo(LinearProgram.Builder lp, boolean feasibilityOnly) {
    int[] columns = new int[outgoing.length + 1];
    double[] values = new double[columns.length];
    for (Row<K> row : rows) {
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
  public void markLoaded() {
    loaded = rows.size();
  }

  /** Gives the LP the rows it lacks. */
  public void flush(LpSolver lp) {
    int count = pending();
    if (count == 0) {
      return;
    }
    double[] lower = new double[count];
    double[] upper = new double[count];
    int[] start = new int[count + 1];
    int[] columns = new int[count * (outgoing.length + 1)];
    double[] values = new double[columns.length];
    for (int k = 0; k < count; k++) {
      Row<K> row = rows.get(loaded + k);
      lower[k] = row.lower;
      upper[k] = Double.POSITIVE_INFINITY;
      start[k + 1] = entries(row, columns, values, start[k]);
    }
    lp.addRows(count, lower, upper, start, columns, values);
    markLoaded();
  }

  private int entries(Row<K> row, int[] columns, double[] values, int start) {
    int end = start;
    double factor = -row.scale * weightOf(row.group, row.cut);
    double[] slope = row.cut.slope();
    for (int k = 0; k < slope.length; k++) {
      if (slope[k] != 0) {
        columns[end] = outgoing[k];
        values[end++] = factor * slope[k];
      }
    }
    if (!row.cut.feasibility()) {
      columns[end] = firstGroupColumn + row.group;
      values[end++] = row.scale;
    }
    return end;
  }

  /** Counts one more idle solve for each row that the LP's solution leaves slack. */
  public void age(LpSolver lp) {
    double[] activities = lp.activities();
    for (int k = 0; k < loaded; k++) {
      Row<K> row = rows.get(k);
      row.idleSolves =
          activities[firstRow + k] > row.lower + Tolerances.LP ? row.idleSolves + 1 : 0;
    }
  }

  /** Deletes rows, each of which is asked about once and in order. */
  public void drop(LpSolver lp, Predicate<Row<K>> unwanted) {
    IntArrayList deleted = new IntArrayList();
    int kept = 0;
    for (int k = 0; k < rows.size(); k++) {
      Row<K> row = rows.get(k);
      if (!unwanted.test(row)) {
        rows.set(kept++, row);
        continue;
      }
      held.remove(row.key);
      if (k < loaded) {
        deleted.add(firstRow + k);
      }
    }
    rows.subList(kept, rows.size()).clear();
    if (!deleted.isEmpty()) {
      loaded -= deleted.size();
      lp.deleteRows(deleted.size(), deleted.elements());
    }
  }
}
