package org.coppice.benders.partition;

import java.util.BitSet;
import org.coppice.benders.cuts.Cut;
import org.coppice.benders.node.NodeWorker;
import org.coppice.benders.node.Update;

/** Something about a stage that all workers must hear. */
sealed interface StageUpdate extends Update {
  int stage();

  @Override
  default void applyTo(NodeWorker worker) {
    PartitionWorker.of(worker).update(this);
  }

  /** Starts a stage's cuts and duals anew. */
  record Usual(int stage, UsualState state) implements StageUpdate {}

  record NewDual(int stage, Dual dual) implements StageUpdate {}

  record UsedDuals(int stage, BitSet positions) implements StageUpdate {}

  record NewCut(int stage, int shelf, Cut cut) implements StageUpdate {}

  /** The ascending numbers of the optimality cuts that stay. They are then numbered anew. */
  record KeptCuts(int stage, int[] members) implements StageUpdate {}
}
