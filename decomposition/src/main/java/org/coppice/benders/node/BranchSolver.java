package org.coppice.benders.node;

import java.util.stream.IntStream;
import java.util.concurrent.CancellationException;
import org.coppice.benders.layout.Branch;
import org.jspecify.annotations.Nullable;

/**
 * Evaluates one branch at state after state. Its answers depend only on the requests it has had, so
 * they do not change with the number of threads.
 */
final class BranchSolver {
  private final Branch branch;
  private final NodeContext context;
  private final DeferredCuts cuts;
  private final @Nullable BranchSweep sweep;
  private final boolean bunching;

  /** Whether the branch keeps its LP solver between requests. */
  private final boolean resident;

  private @Nullable OutcomeSolver outcomes;

  BranchSolver(
      Branch branch,
      NodeContext context,
      DeferredCuts cuts,
      @Nullable BranchSweep sweep,
      boolean bunching,
      boolean resident) {
    this.branch = branch;
    this.context = context;
    this.cuts = cuts;
    this.sweep = sweep;
    this.bunching = bunching;
    this.resident = resident;
  }

  synchronized Reply evaluate(Request request) {
    Evaluation[] evaluations = new Evaluation[request.states().length];
    Effort effort = Effort.NONE;
    try {
      int done = 0;
      for (int s : sweep != null ? sweep.order(request) : IntStream.range(0, evaluations.length).toArray()) {
        if (++done % 16 == 0 && context.stop().getAsBoolean()) {
          throw new CancellationException();
        }
        OutcomeSum sum = new OutcomeSum(branch, request.states()[s], request.scopes()[s]);
        addOutcomes(sum, request.accuracy());
        evaluations[s] = sum.result();
        effort = effort.plus(sum.effort);
      }
    } finally {
      if (!resident && outcomes != null) {
        outcomes.release();
      }
    }
    return new Reply(evaluations, effort);
  }

  private void addOutcomes(OutcomeSum sum, Accuracy accuracy) {
    if (sweep != null && sweep.takes(sum.scope.solves(branch))) { sweep.addTo(sum, accuracy.cutTolerance(), context.stop(), k -> add(k, sum, accuracy));
      return;
    }
    int outcome = Math.max(0, sum.scope.only());
    int end = outcome + sum.scope.solves(branch);
    while (outcome < end && add(outcome, sum, accuracy)) {
      outcome++;
    }
  }

  private boolean add(int outcome, OutcomeSum sum, Accuracy accuracy) {
    cuts.catchUp();
    if (outcomes == null) {
      outcomes = new OutcomeSolver(branch, context, bunching);
    }
    return outcomes.add(outcome, sum, accuracy);
  }
}
