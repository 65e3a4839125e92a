package org.coppice.benders.node;

import java.util.Optional;
import java.util.concurrent.CancellationException;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.coppice.benders.layout.Branch;
import org.coppice.benders.layout.Hosts;
import org.jspecify.annotations.Nullable;

/**
 * Evaluates the branches of one host at state after state. Its answers depend only on the requests
 * it has had, so they do not change with the number of threads.
 */
final class BranchSolver {
  private final Branch branch;
  private final Hosts hosts;
  private final NodeContext context;
  private final DeferredCuts cuts;
  private final Supplier<Optional<BranchSweep>> sweeps;
  private final boolean bunching;

  /** Whether the branch keeps its LP solver between requests. */
  private final boolean resident;

  private @Nullable OutcomeSolver outcomes;

  BranchSolver(
      Branch branch,
      Hosts hosts,
      NodeContext context,
      DeferredCuts cuts,
      Supplier<Optional<BranchSweep>> sweeps,
      boolean bunching,
      boolean resident) {
    this.branch = branch;
    this.hosts = hosts;
    this.context = context;
    this.cuts = cuts;
    this.sweeps = sweeps;
    this.bunching = bunching;
    this.resident = resident;
  }

  synchronized Reply evaluate(Request request) {
    Evaluation[] evaluations = new Evaluation[request.states().length];
    Effort effort = Effort.NONE;
    try {
      OutcomeSum[] sums = new OutcomeSum[evaluations.length];
      for (int s = 0; s < sums.length; s++) {
        Branch guest = hosts.guest(request.branches()[s]);
        sums[s] =
            new OutcomeSum(guest, hosts.offsetOf(guest), request.states()[s], request.scopes()[s]);
      }
      // A sweep returns no multipliers.
      BranchSweep sweep = request.scopes()[0].multipliers() ? null : sweeps.get().orElse(null);
      int[] order = sweep != null ? sweep.order(sums) : IntStream.range(0, sums.length).toArray();
      if (sweep != null) {
        sweep.addCells(sums, order, request.accuracy().cutTolerance(), context.stop());
      }
      int done = 0;
      for (int s : order) {
        if (++done % 16 == 0 && context.stop().getAsBoolean()) {
          throw new CancellationException();
        }
        OutcomeSum sum = sums[s];
        if (!sum.isComplete()) {
          addOutcomes(sum, sweep, request.accuracy());
        }
        evaluations[s] = sum.result();
        effort = effort.plus(sum.effort);
      }
    } finally {
      if (!resident && outcomes != null) {
        outcomes.release();
      }
    }
    return new Reply(evaluations, effort.plus(Effort.ofVisits(evaluations.length)));
  }

  private void addOutcomes(OutcomeSum sum, @Nullable BranchSweep sweep, Accuracy accuracy) {
    if (sweep != null && sweep.takes(sum.count())) {
      sweep.addTo(sum, accuracy.cutTolerance(), context.stop(), k -> add(k, sum, accuracy));
      return;
    }
    int outcome = sum.first();
    int end = outcome + sum.count();
    while (outcome < end && add(outcome, sum, accuracy)) {
      outcome++;
    }
  }

  private boolean add(int outcome, OutcomeSum sum, Accuracy accuracy) {
    cuts.catchUp();
    if (outcomes == null) {
      outcomes = new OutcomeSolver(branch, context.of(branch), bunching);
    }
    return outcomes.add(outcome, sum, accuracy);
  }
}
