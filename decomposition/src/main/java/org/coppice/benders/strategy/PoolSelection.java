package org.coppice.benders.strategy;

import static java.util.Objects.requireNonNull;

import java.io.Serializable;
import java.util.BitSet;
import java.util.List;

/**
 * Chooses which optimality cuts stay in a pool, against which every LP's solution is checked. It is
 * asked between sampled passes, about each pool for which it {@link #isDue}. A cut that it drops is
 * gone, also from the policy, so it affects speed and never makes a bound wrong.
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

  /** How a pool has grown since the selection last saw it. It is valid during one call. */
  interface Growth {
    /** Returns the index of the stage whose cost the cuts bound. */
    int stage();

    /** Returns how many cuts the pool has. */
    int cutCount();

    /** Returns how many of them have come since then. */
    int newCutCount();

    /** Returns how many sampled passes there have been since then. */
    int passes();

    /** Returns whether the default schedule would have the pool thinned now. */
    boolean suggestion();
  }

  /** Says when to thin a pool. */
  @FunctionalInterface
  interface Schedule extends Serializable {
    /** Returns whether to thin it now. */
    boolean isDue(Growth growth);
  }

  /** Returns the positions of the cuts to keep. The oldest and the newest are kept in any case. */
  BitSet keep(Pool pool);

  /**
   * Returns whether {@link #keep} is to be asked now. This is put after each sampled pass that has
   * added to a pool. By default a pool is due at 64 cuts, and whenever its trial states have grown
   * by half.
   */
  default boolean isDue(Growth growth) {
    return growth.suggestion();
  }

  /** Returns this selection on another schedule. */
  default PoolSelection when(Schedule schedule) {
    return new Defaults.Scheduled(this, requireNonNull(schedule));
  }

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
