package org.coppice.benders.integer.tree;

import it.unimi.dsi.fastutil.doubles.DoubleArrayList;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.IntPredicate;
import org.coppice.benders.cuts.AffineTable;
import org.coppice.benders.cuts.Cut;
import org.coppice.benders.cuts.CutList;
import org.coppice.benders.integer.space.Cell;
import org.coppice.benders.integer.space.FutureValues;
import org.coppice.benders.layout.Future;
import org.coppice.benders.layout.Group;
import org.coppice.benders.tuning.IntegerTuning;
import org.coppice.internal.Block;
import org.coppice.lp.LinearProgram;
import org.coppice.lp.LpSolver;

/** The cuts that a node's LP holds as rows: those that hold on its cell and were violated. */
final class LazyRows {
  private static final double TOLERANCE = 1e-9;

  /** A cut of the group at a position of the future. Cuts are equal only to themselves. */
  private record Row(Cut cut, int position, Cell cell) {}

  private final FutureValues values;
  private final Future future;
  private final Cell everywhere;
  private final int[] outgoing;
  private final int firstRow;
  private final int firstGroupColumn;
  private final List<Row> rows = new ArrayList<>();
  private final Set<Row> held = new HashSet<>();
  private final AffineTable.Scan scan = new AffineTable.Scan();

  /** How many of the rows the solver has. */
  private int loaded;

  LazyRows(FutureValues values, Future future, Block block, Cell everywhere) {
    this.values = values;
    this.future = future;
    this.everywhere = everywhere;
    outgoing = block.outgoing;
    firstRow = block.rows();
    firstGroupColumn = block.columns() + block.incoming;
  }

  /** Gives each group an ordinary cut, without which its column would have no lower limit. */
  void seed() {
    boolean[] limited = new boolean[future.groups().length];
    rows.forEach(row -> limited[row.position] |= row.cell.id == 0 && !row.cut.feasibility());
    for (int g = 0; g < limited.length; g++) {
      CutList cuts = values.cuts.optimality(future.groups()[g]);
      if (!limited[g] && cuts.size() > 0) {
        take(new Row(cuts.get(cuts.size() - 1), g, everywhere));
      }
    }
  }

  /** Takes every ordinary cut, and returns whether any was missing. */
  boolean takeAll() {
    int before = rows.size();
    for (int g = 0; g < future.groups().length; g++) {
      Group group = future.groups()[g];
      for (CutList cuts : List.of(values.cuts.optimality(group), values.cuts.feasibility(group))) {
        for (int k = 0; k < cuts.size(); k++) {
          take(new Row(cuts.get(k), g, everywhere));
        }
      }
    }
    return rows.size() > before;
  }

  /** Takes each group's most violated cuts, and returns whether there were any. */
  boolean takeViolated(double[] primal, double[] state, Cell cell, boolean priced) {
    int before = rows.size();
    for (int g = 0; g < future.groups().length; g++) {
      takeWorst(g, true, primal, state, cell);
      if (priced && isLimited(g)) {
        takeWorst(g, false, primal, state, cell);
      }
    }
    return rows.size() > before;
  }

  /** Returns whether a point violates a cut of this very cell. */
  boolean isCutOff(double[] primal, double[] state, Cell cell, boolean priced) {
    for (int g = 0; g < future.groups().length; g++) {
      for (Cut cut : cell.cuts(future.groups()[g])) {
        if ((cut.feasibility() || (priced && isLimited(g)))
            && cut.valueAt(state) > allowed(g, cut.feasibility(), primal)) {
          return true;
        }
      }
    }
    return false;
  }

  boolean isLimited(int position) {
    return values.cuts.optimality(future.groups()[position]).size() > 0;
  }

  /** Drops the rows that do not hold on a cell. */
  void enter(Cell cell, LpSolver solver) {
    drop(solver, k -> !cell.liesIn(rows.get(k).cell));
  }

  /** Drops the rows that the solver's solution leaves slack, if there are many. */
  void purge(LpSolver solver) {
    if (rows.size() > 2 * (future.groups().length + outgoing.length) + IntegerTuning.SPARE_ROWS) {
      double[] activities = solver.activities();
      drop(solver, k -> k < loaded && activities[firstRow + k] > limit(rows.get(k)) + 1e-6);
    }
  }

  /** Adds the new rows to a solver. */
  void flush(LpSolver solver) {
    int count = rows.size() - loaded;
    if (count == 0) {
      return;
    }
    double[] lower = new double[count];
    double[] upper = new double[count];
    Arrays.fill(upper, Double.POSITIVE_INFINITY);
    int[] start = new int[count + 1];
    IntArrayList columns = new IntArrayList();
    DoubleArrayList entries = new DoubleArrayList();
    for (int k = 0; k < count; k++) {
      lower[k] = limit(rows.get(loaded + k));
      write(rows.get(loaded + k), columns, entries);
      start[k + 1] = columns.size();
    }
    solver.addRows(count, lower, upper, start, columns.elements(), entries.elements());
    loaded = rows.size();
  }

  /** Writes all rows into a program. */
  void writeTo(LinearProgram.Builder lp) {
    for (Row row : rows) {
      IntArrayList columns = new IntArrayList();
      DoubleArrayList entries = new DoubleArrayList();
      write(row, columns, entries);
      for (int k = 0; k < columns.size(); k++) {
        lp.addEntry(columns.getInt(k), entries.getDouble(k));
      }
      lp.endRow(limit(row), Double.POSITIVE_INFINITY);
    }
  }

  void markLoaded() {
    loaded = rows.size();
  }

  private void takeWorst(int g, boolean feasibility, double[] primal, double[] state, Cell cell) {
    Group group = future.groups()[g];
    CutList ordinary = feasibility ? values.cuts.feasibility(group) : values.cuts.optimality(group);
    double most = allowed(g, feasibility, primal);
    Row worst = null;
    if (ordinary.valueAt(state, scan) > most) {
      most = scan.bestValue;
      worst = new Row(ordinary.get(ordinary.positionOf(scan.best)), g, everywhere);
    }
    for (Cell around = cell; around != null; around = around.parent) {
      for (Cut cut : around.cuts(group)) {
        if (cut.feasibility() == feasibility && cut.valueAt(state) > most) {
          most = cut.valueAt(state);
          worst = new Row(cut, g, around);
        }
      }
    }
    if (worst != null) {
      take(worst);
    }
  }

  /** Returns the largest value of a cut that a point does not violate. */
  private double allowed(int g, boolean feasibility, double[] primal) {
    double share = primal[firstGroupColumn + g];
    return feasibility
        ? TOLERANCE
        : (share + TOLERANCE + 1e-12 * Math.abs(share)) / future.weights()[g];
  }

  private void take(Row row) {
    if (held.add(row)) {
      rows.add(row);
    }
  }

  private void drop(LpSolver solver, IntPredicate unwanted) {
    IntArrayList doomed = new IntArrayList();
    int kept = 0;
    for (int k = 0; k < rows.size(); k++) {
      if (!unwanted.test(k)) {
        rows.set(kept++, rows.get(k));
        continue;
      }
      held.remove(rows.get(k));
      if (k < loaded) {
        doomed.add(firstRow + k);
      }
    }
    rows.subList(kept, rows.size()).clear();
    if (!doomed.isEmpty()) {
      loaded -= doomed.size();
      solver.deleteRows(doomed.size(), doomed.elements());
    }
  }

  private double weight(Row row) {
    return row.cut.feasibility() ? 1 : future.weights()[row.position];
  }

  private double limit(Row row) {
    return weight(row) * row.cut.intercept();
  }

  private void write(Row row, IntArrayList columns, DoubleArrayList entries) {
    for (int k = 0; k < outgoing.length; k++) {
      if (row.cut.slope()[k] != 0) {
        columns.add(outgoing[k]);
        entries.add(-weight(row) * row.cut.slope()[k]);
      }
    }
    if (!row.cut.feasibility()) {
      columns.add(firstGroupColumn + row.position);
      entries.add(1);
    }
  }
}
