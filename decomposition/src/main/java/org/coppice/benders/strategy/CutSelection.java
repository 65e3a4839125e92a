package org.coppice.benders.strategy;

import java.io.Serializable;

/**
 * Chooses which slack cuts stay in a node's LP. The others wait in a pool, and come back when a
 * solution violates them. So the choice affects speed, and never the optimum.
 */
@FunctionalInterface
public interface CutSelection extends Serializable {
  /** Returns whether a cut stays that has been slack for this many of its LP's solves. */
  boolean keeps(int idleSolves);

  /** Returns the default, which keeps few: a small LP is worth solving again for a missing cut. */
  static CutSelection automatic() {
    return Defaults.Selection.AUTOMATIC;
  }

  /** Returns the rule that keeps a cut until it has been slack for this many solves. */
  static CutSelection recent(int solves) {
    return idleSolves -> idleSolves < solves;
  }

  /** Returns the rule that never takes a cut out. */
  static CutSelection all() {
    return idleSolves -> true;
  }
}
