package org.coppice.benders.partition;

import it.unimi.dsi.fastutil.doubles.DoubleArrayList;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import org.coppice.benders.cuts.Cut;
import org.coppice.benders.node.Accuracy;
import org.coppice.benders.partition.StageLp.Answer;
import org.coppice.benders.partition.StageLp.Purpose;

/** Work that any worker can do. It keeps no LP, so results do not depend on the thread count. */
sealed interface Task extends Serializable {

  /** Solves a stage for each of some visits. */
  record Solve(int stage, List<Visit> visits, Purpose purpose, Accuracy accuracy, CorePoint core)
      implements Task {}

  /** Makes a cut on a stage at each of some states, from the duals in its pool. */
  record Separate(int stage, List<double[]> states) implements Task {}

  /** Follows the policy along some paths from the state that leaves the root, and prices each. */
  record Price(double[] state, int paths, long seed, Accuracy accuracy) implements Task {}

  /**
   * A state in which a stage is entered, and each factor's outcome there.
   *
   * @param hints cuts that are likely to matter
   */
  record Visit(double[] state, int[] drawn, int[] hints) implements Serializable {
    Visit(double[] state, int[] drawn) {
      this(state, drawn, new int[0]);
    }

    Visit withHints(int[] cuts) {
      return new Visit(state, drawn, cuts);
    }
  }

  /** What a task found. Each kind fills in its own part. */
  final class Findings implements Serializable {
    final List<Answer> answers = new ArrayList<>();
    final List<Cut> cuts = new ArrayList<>();

    /** The positions of the duals that made those cuts. */
    final BitSet usedDuals = new BitSet();

    /** Each path's cost after the root; none if the policy failed on one. */
    final DoubleArrayList costs = new DoubleArrayList();

    long lpSolves;
    long nodeSolves;
  }

  /** Something about a stage that all workers must hear. */
  sealed interface News extends Serializable {
    int stage();
  }

  /** Starts a stage's cuts and duals anew. */
  record Usual(int stage, UsualState state) implements News {}

  record NewDual(int stage, Dual dual) implements News {}

  record UsedDuals(int stage, BitSet positions) implements News {}

  record NewCut(int stage, int shelf, Cut cut) implements News {}

  /** The ascending numbers of the optimality cuts that stay. They are then numbered anew. */
  record KeptCuts(int stage, int[] members) implements News {}
}
