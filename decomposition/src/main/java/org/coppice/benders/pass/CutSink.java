package org.coppice.benders.pass;

import org.coppice.benders.cuts.AffineTable;
import org.coppice.benders.cuts.Cut;
import org.coppice.benders.cuts.CutPools;

/** Where the {@link CutMaker} looks up what is known at a trial, and stores what is new. */
public interface CutSink {
  /** Returns the highest optimality cut at the trial's state. */
  double valueAt(Trial trial);

  /** Returns the highest feasibility cut there. */
  double violationAt(Trial trial);

  void add(Trial trial, Cut cut);

  /** Returns the sink of ordinary cuts, which hold at every state. */
  static CutSink of(CutPools pools) {
    AffineTable.Scan scan = new AffineTable.Scan();
    return new CutSink() {
      @Override
      public double valueAt(Trial trial) {
        return pools.store().optimality(trial.group).valueAt(trial.state, scan);
      }

      @Override
      public double violationAt(Trial trial) {
        return pools.store().feasibility(trial.group).valueAt(trial.state, scan);
      }

      @Override
      public void add(Trial trial, Cut cut) {
        pools.add(trial.group, cut, trial.state);
      }
    };
  }
}
