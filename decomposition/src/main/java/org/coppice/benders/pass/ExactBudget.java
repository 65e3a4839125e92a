package org.coppice.benders.pass;

import it.unimi.dsi.fastutil.doubles.DoubleArrayList;

/** The memory that one pass over the tree may take, in pairs of node and state. */
final class ExactBudget {
  /** The width at which a pass goes on once it is over budget. */
  static final int NARROW_WIDTH = 64;

  /** A stage with less load than this is not taken as a sign of how the later ones will grow. */
  private static final double LEAST_TELLING_LOAD = 5000;

  private final long budget;
  private final int stages;

  /** For each open stage, how much it takes together with those above. */
  private final DoubleArrayList loads = DoubleArrayList.of(0);

  ExactBudget(long budget, int stages) {
    this.budget = budget;
    this.stages = stages;
  }

  /** Returns whether the rest of the tree looks affordable if this share of a load is followed. */
  boolean allows(double load, double share) {
    int stagesLeft = stages - loads.size();
    double used = loads.topDouble();
    double growth = loads.size() > 1 ? load / (used - loads.peekDouble(1)) : 1;
    // Merging slows the growth down, so it is only trusted for a part of the way.
    double foreseen =
        load < LEAST_TELLING_LOAD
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
