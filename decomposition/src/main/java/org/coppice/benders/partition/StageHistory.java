package org.coppice.benders.partition;

import java.util.List;
import org.coppice.benders.layout.Group;
import org.coppice.benders.tuning.PartitionTuning;

/** What the passes have learnt about the states in which one stage is entered. */
final class StageHistory {

  final int number;
  final Group group;
  final RandomRows rows;

  /** By kind, a running mean of what a new cut gained. */
  private final double[] gains = new double[PartitionTuning.KINDS];

  private final int[] counts = new int[PartitionTuning.KINDS];
  private UsualState usual;
  private CorePoint core;

  /** The states of the latest pass. */
  List<double[]> latest = List.of();

  StageHistory(Group group, RandomRows rows) {
    this.group = group;
    number = group.stage();
    this.rows = rows;
    usual = UsualState.among(List.of(), rows.switches(), rows.base.incoming);
    core = CorePoint.unknown(rows.switches());
  }

  UsualState usual() {
    return usual;
  }

  void learnUsual(List<double[]> states) {
    usual = UsualState.among(states, rows.switches(), rows.base.incoming);
  }

  CorePoint core() {
    return core;
  }

  void moveCore(List<double[]> states) {
    core = core.towards(states);
    latest = states;
  }

  void noteGain(double[] state, double gain) {
    int kind = kindOf(state);
    double weight = Math.max(PartitionTuning.GAIN_UPDATE, 1.0 / ++counts[kind]);
    gains[kind] += weight * (Math.max(0, gain) - gains[kind]);
  }

  /** Estimates how far the cuts lie below the truth at a state, by what they lately gained. */
  double shortfallAt(double[] state) {
    int kind = kindOf(state);
    while (kind > 0 && counts[kind] == 0) {
      kind--;
    }
    return gains[kind];
  }

  private int kindOf(double[] state) {
    return Math.min(usual.thrown(state), PartitionTuning.KINDS - 1);
  }
}
