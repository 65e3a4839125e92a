package org.coppice.benders.method;

import com.google.common.base.Suppliers;
import java.util.Optional;
import java.util.function.Supplier;
import org.coppice.benders.node.Neighbourhood;
import org.coppice.benders.pass.Master;
import org.coppice.benders.pass.PassResult;
import org.coppice.benders.pass.Passes;
import org.coppice.benders.pass.RootSolution;
import org.coppice.benders.tuning.TwoStageTuning;
import org.jspecify.annotations.Nullable;

/**
 * The level method (Lemaréchal, Nemirovskii and Nesterov, 1995) with interior trial points (Pecci
 * and Jenkins, 2024). A trial lies well inside the set where the cuts promise a cost below a level
 * between the bounds, so its cuts remove much of that set, whichever way they face.
 */
final class LevelPasses implements Passes {

  private final Passes inner;
  private final Passes withoutUpperBound;
  private final RegularizedPasses regularized;
  private final Master master;
  private final Bounds bounds;
  private boolean stalled;
  private boolean turnedDown;
  private @Nullable PassResult last;
  private double lastLower = Double.NEGATIVE_INFINITY;
  private double margin;

  /** The last trial that came from a level set. The very first trial is no place to stay near. */
  private double @Nullable [] previous;

  /**
   * Prepares the passes.
   *
   * @param withoutUpperBound runs the passes for which there is no level yet
   * @param regularized its rule may turn a trial down, and then those passes take over for good
   */
  LevelPasses(
      Passes inner,
      Passes withoutUpperBound,
      RegularizedPasses regularized,
      Master master,
      Bounds bounds) {
    this.regularized = regularized;
    this.inner = inner;
    this.withoutUpperBound = withoutUpperBound;
    this.master = master;
    this.bounds = bounds;
  }

  /** Returns the cost beyond which a trial is not worth solving to the end. */
  static double ceiling(Bounds bounds) {
    return between(bounds, TwoStageTuning.REFUTED);
  }

  private static double between(Bounds bounds, double share) {
    return bounds.lower() + share * (bounds.upper() - bounds.lower());
  }

  @Override
  public PassResult run(RootSolution proposal) {
    double level = proposal.isBound() && !turnedDown ? level() : Double.NaN;
    Supplier<Optional<double[]>> inside =
        Suppliers.memoize(() -> Optional.ofNullable(stalled ? null : choose(level)));
    if (Double.isFinite(level) && last != null) {
      turnedDown = !regularized.accepts(proposal, last, () -> inside.get().orElse(null));
    }
    last =
        !Double.isFinite(level) || last == null || turnedDown
            ? withoutUpperBound.run(proposal)
            : runAt(inside.get().orElse(null), proposal);
    return last;
  }

  private PassResult runAt(double @Nullable [] state, RootSolution proposal) {
    RootSolution trial = state == null ? null : master.solveNear(Neighbourhood.of(state), proposal);
    PassResult pass = inner.run(trial != null ? trial : proposal);
    if (trial != null) {
      pass.markInconclusive();
    }
    // Where the cuts were right about a trial, they may well be right about their own proposal.
    stalled = trial != null && pass.newCuts() == 0;
    return pass;
  }

  /**
   * Trials on the feasibility cuts near the feasible set only from outside. So until one is
   * feasible, the level lies above the lower bound by a margin that doubles with each pass. It is
   * used once the lower bound rises by less than that.
   */
  private double level() {
    if (Double.isFinite(bounds.upper())) {
      return between(bounds, TwoStageTuning.LEVEL);
    }
    double rise = bounds.lower() - lastLower;
    lastLower = bounds.lower();
    margin = Math.max(2 * margin, bounds.allowance());
    return rise < margin ? bounds.lower() + margin : Double.NaN;
  }

  private double @Nullable [] choose(double level) {
    double[] state = master.stateInside(level);
    if (state == null) {
      return null;
    }
    for (int k = 0; previous != null && k < state.length; k++) {
      state[k] = previous[k] + TwoStageTuning.LEVEL_STEP * (state[k] - previous[k]);
    }
    previous = state;
    return state;
  }
}
