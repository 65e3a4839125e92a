package org.coppice.benders.pass;

import java.util.Arrays;
import org.coppice.benders.node.Neighbourhood;
import org.coppice.benders.node.StateKeys;
import org.jspecify.annotations.Nullable;

/**
 * Damps the root's moves, by the in-out method of Ben-Ameur and Neto (2007): a trial lies halfway
 * between the last one and the state that the cuts propose. Left alone, the proposals jump between
 * far corners about which the cuts know nothing.
 */
final class Stabilizer {
  private static final double STEP = 0.5;

  private double @Nullable [] lastTrial;
  private double[] lastProposal = {};

  /** Returns where the next trial must lie, or null if the proposal itself is to be tried. */
  @Nullable Neighbourhood limits(double[] proposal) {
    double[] from = lastTrial;
    // A proposal that survived the last cuts is likely optimal, and halving would never reach it.
    boolean repeated = StateKeys.same(proposal, lastProposal);
    lastProposal = proposal;
    if (from == null || repeated) {
      return null;
    }
    double[] state = new double[from.length];
    Arrays.setAll(state, k -> from[k] + STEP * (proposal[k] - from[k]));
    return Neighbourhood.of(state);
  }

  /** Takes note of a pass. A trial at which a child was infeasible is no place to stay near. */
  void record(double[] trial, Pass pass) {
    if (pass.newCuts == 0) {
      lastTrial = null;
    } else if (pass.feasible) {
      lastTrial = trial;
    }
  }
}
