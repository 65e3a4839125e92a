package org.coppice.benders;

import java.time.Duration;
import java.util.List;
import java.util.stream.Stream;
import org.coppice.benders.cuts.CutPools.TrialStates;
import org.coppice.benders.node.Effort;
import org.coppice.solver.Result;
import org.coppice.solver.Status;

/** What came of one way of solving, with the work of all attempts so far. */
record Attempt(
    Result.Builder result,
    Policy policy,
    List<TrialStates> trialStates,
    int iterations,
    Effort effort,
    Strategy strategy,
    List<String> warnings) {

  boolean failed() {
    return result.build().status() == Status.NUMERICAL_FAILURE;
  }

  boolean agreesWith(Attempt other) {
    return result.build().agreesWith(other.result.build());
  }

  /** Of two failures the first is kept, since it is about the way that suits the program best. */
  Attempt followedBy(Attempt next) {
    Attempt kept = next.failed() ? this : next;
    return new Attempt(
        kept.result,
        kept.policy,
        kept.trialStates,
        iterations + next.iterations,
        effort.plus(next.effort),
        kept.strategy,
        kept.warnings);
  }

  BendersResult finish(List<String> others, Duration elapsed, double gap) {
    if (failed() && !Double.isFinite(result.build().gap())) {
      // No bound bears the objective out, and it may have crossed one. It was kept until now
      // because a second attempt is scaled by it.
      result.objective(Double.NaN);
    }
    result
        .warnings(Stream.concat(others.stream(), warnings.stream()).toList())
        .effort(iterations, effort.lpSolves(), elapsed);
    return new BendersResult(
        policy.reformulation.restore(result, gap), policy, effort, strategy, trialStates);
  }
}
