package org.coppice.benders.strategy;

import java.io.Serializable;
import java.util.List;
import java.util.Optional;

/**
 * Makes the optimality cuts at a trial state where the known cuts fall short.
 *
 * <p>Every cut must be valid at all states, or the bounds are wrong. A cut that a true cost is seen
 * to refute ends the solve with an {@link IllegalArgumentException}. If none of the cuts improves
 * on the known ones at the trial state, the Benders cut is added too, so that the solve converges.
 */
@FunctionalInterface
public interface CutGeneration extends Serializable {
  /** A group of outcomes at a state that a pass has reached. It is valid during one call. */
  interface TrialState {
    /** Returns the index of the outcomes' stage. */
    int stage();

    /** Returns the state, in the order of a cut's variables. */
    double[] state();

    /** Returns the cut that the duals of the outcomes' LPs give at the state. */
    AffineCut bendersCut();

    /** Solves the outcomes at another state. There is no cut if one is infeasible or unbounded. */
    Optional<AffineCut> bendersCutAt(double[] state);
  }

  /** Returns cuts on the mean, or the risk, of the group's values. */
  List<AffineCut> cuts(TrialState trial);

  /** Returns the default: the Benders cut alone. */
  static CutGeneration benders() {
    return Defaults.Generation.BENDERS;
  }
}
