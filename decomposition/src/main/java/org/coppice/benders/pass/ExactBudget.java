package org.coppice.benders.pass;

import it.unimi.dsi.fastutil.doubles.DoubleArrayList;
import java.util.Arrays;
import org.coppice.benders.tuning.PassTuning;
import org.coppice.benders.tuning.Tuning;
import org.coppice.model.StochasticProgram;

/** The memory that one pass over the tree may take, in pairs of node and state. */
public final class ExactBudget {
  /** A pass keeps up to this many records for a node of the tree. */
  private static final int RECORDS_PER_NODE = 4;

  private final long budget;
  private final int stages;

  /** For each open stage, how much it takes together with those above. */
  private final DoubleArrayList loads = DoubleArrayList.of(0);

  ExactBudget(long budget, int stages) {
    this.budget = budget;
    this.stages = stages;
  }

  /** Returns whether an exact pass fits a budget even if no two states are equal. */
  public static boolean surelyHolds(long budget, StochasticProgram program) {
    return RECORDS_PER_NODE * Arrays.stream(program.treeNodeCounts()).sum() <= budget;
  }

  /** Returns the most states that a pass of some width can go on to follow. */
  int affordable(OutgoingStates states, int width) {
    int wanted = Math.min(width, states.distinct());
    double each = states.load() / Math.max(1, states.distinct());
    int allowed =
        wanted <= PassTuning.NARROW_WIDTH
                || allows(states.load(), (double) wanted / states.distinct())
            ? width
            : PassTuning.NARROW_WIDTH;
    double room =
        (Math.max((double) budget, (double) Tuning.DEFAULT_BUDGET) - loads.topDouble())
            / (stages - loads.size());
    return loads.size() >= PassTuning.SETTLED_DEPTH
            && stages - loads.size() >= PassTuning.SETTLED_DEPTH
            && each * Math.min(wanted, allowed) > 2 * room
        ? Math.min(allowed, 2)
        : allowed;
  }

  /** Returns whether the rest of the tree looks affordable if this share of a load is followed. */
  private boolean allows(double load, double share) {
    int stagesLeft = stages - loads.size();
    double used = loads.topDouble();
    double growth = loads.size() > 1 ? load / (used - loads.peekDouble(1)) : 1;
    // Merging slows the growth down, so it is only trusted for a part of the way.
    double foreseen =
        load < PassTuning.LEAST_TELLING_LOAD
            ? load
            : load * Math.max(stagesLeft, Math.pow(growth, (stagesLeft - 1) / 3.0));
    return !(used + foreseen * share > budget);
  }

  void enterStage(double load) {
    loads.add(loads.topDouble() + load);
  }

  void leaveStage() {
    loads.popDouble();
  }
}
