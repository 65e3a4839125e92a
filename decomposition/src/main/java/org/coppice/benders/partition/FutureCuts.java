package org.coppice.benders.partition;

import java.util.ArrayList;
import java.util.List;
import org.coppice.benders.cuts.AffineTable;
import org.coppice.benders.cuts.Cut;
import org.coppice.internal.Tolerances;
import org.coppice.simplex.Screen;

/** A worker's copy of the cuts on one stage and all after it. */
final class FutureCuts implements AutoCloseable {
  final UsualState usual;
  final Screen screen;
  final List<Cut> feasibility = new ArrayList<>();

  /** A bound that holds without any cut. */
  final double floor;

  private final AffineTable violations = new AffineTable();

  FutureCuts(UsualState usual, double floor) {
    this.usual = usual;
    this.floor = floor;
    screen = new Screen(usual.origin());
  }

  void add(Cut cut, int shelf) {
    if (cut.feasibility()) {
      violations.set(feasibility.size(), cut.intercept(), cut.slope());
      feasibility.add(cut);
    } else {
      screen.add(shelf, cut.intercept(), cut.slope());
    }
  }

  Cut get(int member) {
    double[] slope = new double[usual.origin().length];
    return new Cut(screen.read(member, slope), slope, false);
  }

  /** Returns whether a state satisfies the feasibility cuts. */
  boolean admits(double[] state) {
    AffineTable.Scan scan = new AffineTable.Scan();
    violations.evaluate(state, 0, scan);
    return scan.bestValue <= Tolerances.FEASIBILITY_CUT;
  }

  @Override
  public void close() {
    screen.close();
  }
}
