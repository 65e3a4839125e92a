package org.coppice.benders.strategy;

import java.io.Serializable;
import java.util.BitSet;
import java.util.List;

/**
 * Chooses which optimality cuts stay in a pool, against which every LP's solution is checked. It is
 * asked between sampled passes, whenever a pool has grown by half. A cut that it drops is gone,
 * also from the policy, so it affects speed and never makes a bound wrong.
 */
@FunctionalInterface
public interface PoolSelection extends Serializable {
  /** The cuts on one group of outcomes. It is valid during one call. */
  interface Pool {
    /** Returns whether the program minimises, so that a higher cut is a tighter one. */
    boolean minimizes();

    /** Returns the cuts, oldest first. */
    List<AffineCut> cuts();

    /**
     * Returns the states at which cuts were made, those of dropped cuts included. Once they far
     * outnumber the cuts, the oldest are forgotten, but each cut keeps one at which it is tightest.
     * On partitions they are the states of the latest pass.
     */
    List<double[]> trialStates();

    /** Returns the position of the tightest cut at a state. */
    int tightestAt(double[] state);

    /**
     * Returns the positions of the cuts that are the tightest at some trial state. On partitions,
     * where comparing them would take too long, they are those on which an LP has lately rested.
     */
    default BitSet tightest() {
      BitSet found = new BitSet();
      for (double[] state : trialStates()) {
        found.set(tightestAt(state));
      }
      return found;
    }
  }

  /** Returns the positions of the cuts to keep. The oldest and the newest are kept in any case. */
  BitSet keep(Pool pool);

  /**
   * Returns the default, level-one dominance (de Matos, Philpott and Finardi, 2015): a cut stays
   * while it is the tightest at some trial state.
   */
  static PoolSelection levelOne() {
    return Defaults.Pools.LEVEL_ONE;
  }

  /** Returns the rule that keeps every cut. */
  static PoolSelection all() {
    return pool -> {
      BitSet kept = new BitSet();
      kept.set(0, pool.cuts().size());
      return kept;
    };
  }
}
