package org.coppice.benders.method;

import org.coppice.benders.pass.Passes;
import org.coppice.benders.pass.PolicyPaths;

/** Passes that leave states out, so that a {@link StatisticalTest} must judge their policy. */
public interface SampledPasses extends Passes {
  PolicyPaths paths();

  /** Returns whether the last pass left states out, so that a stop now calls for an estimate. */
  default boolean hasSampled() {
    return true;
  }

  /** Returns whether the solve may have to end with an estimate. */
  default boolean mayNeedEstimate() {
    return true;
  }

  /** Returns whether an exact pass may fit, and has not been tried. */
  default boolean mayProve() {
    return false;
  }

  /** Makes the next pass exact, if it fits. */
  default void requestProof() {}
}
