package org.coppice.benders.integer;

import org.coppice.benders.cuts.AffineTable;
import org.coppice.benders.cuts.Cut;
import org.coppice.benders.cuts.CutStore;
import org.coppice.benders.integer.space.Finding;
import org.coppice.benders.pass.CutSink;
import org.coppice.benders.pass.Trial;
import org.coppice.internal.Tolerances;

/**
 * Where the cuts of integer stages go.
 *
 * @param linear whether they come from linear relaxations, and so hold beyond the trial's cell
 */
record CellCuts(Knowledge knowledge, boolean linear) implements CutSink {
  @Override
  public double valueAt(Trial trial) {
    return knowledge.values.affineValue(
        trial.group, knowledge.cellOf(trial), trial.state, new AffineTable.Scan());
  }

  /** A search cannot see a violation within the tolerance of its LPs. */
  @Override
  public double violationAt(Trial trial) {
    return Math.max(
        Tolerances.LP,
        knowledge.values.violation(
            trial.group, knowledge.cellOf(trial), trial.state, new AffineTable.Scan()));
  }

  @Override
  public void add(Trial trial, Cut cut) {
    // Before the last stage even an LP's cut rests on later cuts, which may be findings.
    if (linear && trial.group.isLast()) {
      knowledge.addOrdinary(new CutStore.Entry(trial.group.id(), cut));
    } else {
      knowledge.add(new Finding.CellCut(trial.group.id(), linear ? 0 : trial.cell, cut));
    }
  }
}
