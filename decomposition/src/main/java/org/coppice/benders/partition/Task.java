package org.coppice.benders.partition;

import it.unimi.dsi.fastutil.doubles.DoubleArrayList;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import org.coppice.benders.cuts.CutStore;
import org.coppice.benders.node.Accuracy;
import org.coppice.benders.node.NewCuts;

/** Work for one lane. A lane has its own LPs, so results do not depend on the thread count. */
sealed interface Task extends Serializable {
  int lane();

  /** Follows the policy along one drawn path, from the state that leaves the root. */
  record Walk(int lane, double[] state, long seed, Accuracy accuracy) implements Task {}

  /** Follows the policy along some paths, and prices each. */
  record Price(int lane, double[] state, long[] seeds, int cells, Accuracy accuracy)
      implements Task {}

  /** Solves a stage for some cells, among them the one that a path drew, and makes a cut. */
  record Solve(int lane, int stage, Step step, long seed, int cells, Accuracy accuracy)
      implements Task {}

  /** The state in which a path entered a stage, and each factor's outcome there. */
  record Step(double[] state, int[] drawn) implements Serializable {}

  /** What a task found. */
  final class Findings implements Serializable {
    final List<Step> steps = new ArrayList<>();
    final List<Learnt> learnt = new ArrayList<>();
    final List<CutStore.Entry> cuts = new ArrayList<>();

    /** The cuts that LPs rested on: the id of a group, then a position, and so on. */
    final IntArrayList usedCuts = new IntArrayList();

    /** For each path that reached the end, the cost after the root. */
    final DoubleArrayList costs = new DoubleArrayList();

    long lpSolves;
    long nodeSolves;
    boolean failed;
  }

  /** Something about a stage that all workers must hear. */
  sealed interface Learnt extends Serializable {}

  /** A dual solution for a stage's pool. */
  record NewDual(int stage, Dual dual) implements Learnt {}

  /** Changes to the store of cuts. */
  record Stored(NewCuts cuts) implements Learnt {}

  /** The positions of the duals that made a cut. */
  record Used(int stage, int[] positions) implements Learnt {}
}
