package org.coppice.benders.integer.tree;

import java.util.Arrays;
import java.util.List;
import org.coppice.benders.cuts.AffineTable;
import org.coppice.benders.cuts.Cut;
import org.coppice.benders.cuts.CutList;
import org.coppice.benders.integer.space.Cell;
import org.coppice.benders.integer.space.FutureValues;
import org.coppice.benders.layout.Future;
import org.coppice.benders.layout.Group;
import org.coppice.benders.node.CutRows;
import org.coppice.benders.tuning.IntegerTuning;
import org.coppice.internal.Block;
import org.coppice.internal.Scaling;
import org.coppice.lp.LpSolver;

/** Chooses the cuts that are rows in a search: those that hold on the cell and were violated. */
final class SearchCuts {
  private static final double TOLERANCE = 1e-9;

  /** A cut of the group at a position of the future. Cuts are equal only to themselves. */
  record Key(Cut cut, int position, Cell cell) {}

  final CutRows<Key> rows;

  private final FutureValues values;
  private final Future future;
  private final Cell everywhere;
  private final int mostRows;
  private final int firstGroupColumn;

  private final AffineTable.Scan scan = new AffineTable.Scan();

  SearchCuts(FutureValues values, Future future, Block block, Cell everywhere) {
    this.values = values;
    this.future = future;
    this.everywhere = everywhere;
    mostRows = 2 * (future.groups().length + block.outgoing.length) + IntegerTuning.SPARE_ROWS;
    firstGroupColumn = block.columns() + block.incoming;
    rows = new CutRows<>(block, future, firstGroupColumn);
  }

  /** Gives each group an ordinary cut, without which its column would have no lower limit. */
  void seed() {
    boolean[] limited = new boolean[future.groups().length];
    rows.all().forEach(row -> limited[row.group] |= row.key.cell.id == 0 && !row.cut.feasibility());
    for (int g = 0; g < limited.length; g++) {
      CutList cuts = values.cuts.optimality(future.groups()[g]);
      if (!limited[g] && cuts.size() > 0) {
        take(new Key(cuts.get(cuts.size() - 1), g, everywhere));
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
          take(new Key(cuts.get(k), g, everywhere));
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

  /** Takes each group's highest ordinary cuts at a state. */
  void takeHighest(double[] state) {
    double[] nothingBelieved = new double[firstGroupColumn + future.groups().length];
    Arrays.fill(nothingBelieved, -Scaling.INFINITE);
    takeViolated(nothingBelieved, state, everywhere, true);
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
    rows.drop(solver, row -> !cell.liesIn(row.key.cell));
  }

  /** Drops the rows that the solver's solution leaves slack, if there are many. */
  void purge(LpSolver solver) {
    if (rows.size() > mostRows) {
      rows.age(solver);
      rows.drop(solver, row -> row.idleSolves() > 0);
    }
  }

  private void takeWorst(int g, boolean feasibility, double[] primal, double[] state, Cell cell) {
    Group group = future.groups()[g];
    CutList ordinary = feasibility ? values.cuts.feasibility(group) : values.cuts.optimality(group);
    double most = allowed(g, feasibility, primal);
    Key worst = null;
    if (ordinary.valueAt(state, scan) > most) {
      most = scan.bestValue;
      worst = new Key(ordinary.get(ordinary.positionOf(scan.best)), g, everywhere);
    }
    for (Cell around = cell; around != null; around = around.parent) {
      for (Cut cut : around.cuts(group)) {
        if (cut.feasibility() == feasibility && cut.valueAt(state) > most) {
          most = cut.valueAt(state);
          worst = new Key(cut, g, around);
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

  private void take(Key key) {
    rows.take(key, key.position, key.cut);
  }
}
