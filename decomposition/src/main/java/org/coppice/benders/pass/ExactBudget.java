package org.coppice.benders.pass;

import it.unimi.dsi.fastutil.doubles.DoubleArrayList;

/** The memory that one pass over the tree may take, in pairs of node and state. */
final class ExactBudget {
  /** A pass this narrow is allowed whatever the budget, unless the horizon is very long. */
  private static final int NARROW_WIDTH = 64;

  /** A stage with less load than this is not taken as a sign of how the later ones will grow. */
  private static final double LEAST_TELLING_LOAD = 5000;

  /** What even a narrow pass may take. */
  private static final double NARROW_BUDGET = 2_000_000;

  /** After this many stages, the rest are taken to be as heavy as the last. */
  private static final int SETTLED_DEPTH = 16;

  private final long budget;
  private final int stages;

  /** For each open stage, how much it takes together with those above. */
  private final DoubleArrayList loads = DoubleArrayList.of(0);

  ExactBudget(long budget, int stages) {
    this.budget = budget;
    this.stages = stages;
  }

  /** Returns the most states that a pass of some width can go on to follow. */
  int affordable(OutgoingStates states, int width) {
    int wanted = Math.min(width, states.distinct());
    double each = states.load() / Math.max(1, states.distinct());
    int allowed =
        wanted <= NARROW_WIDTH || allows(states.load(), (double) wanted / states.distinct())
            ? width
            : NARROW_WIDTH;
    double room =
        (Math.max((double) budget, NARROW_BUDGET) - loads.topDouble()) / (stages - loads.size());
    return loads.size() >= SETTLED_DEPTH
            && stages - loads.size() >= SETTLED_DEPTH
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
