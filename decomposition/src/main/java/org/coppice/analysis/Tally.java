package org.coppice.analysis;

import java.util.ArrayList;
import java.util.List;
import org.coppice.model.StochasticProgram;
import org.coppice.solver.Status;
import org.jspecify.annotations.Nullable;

/** What a sample-average approximation has found so far. */
final class Tally {
  final StochasticProgram program;
  final List<Replication> replications = new ArrayList<>();
  final List<Double> batchMeans = new ArrayList<>();
  private @Nullable Candidate best;
  private double bestCost;
  private boolean infeasible;

  Tally(StochasticProgram program) {
    this.program = program;
  }

  /** Returns whether to go on. What is infeasible for a sample is infeasible for the program. */
  boolean add(SampleJobs.Solved solved) {
    replications.add(solved.replication());
    infeasible = solved.replication().status() == Status.INFEASIBLE;
    double cost = program.sense().sign() * solved.replication().screenedValue();
    if (solved.candidate() != null && (best == null || Double.compare(cost, bestCost) < 0)) {
      best = solved.candidate();
      bestCost = cost;
    }
    return !infeasible;
  }

  @Nullable Candidate best() {
    return infeasible ? null : best;
  }

  /** Returns the status of a run that nothing cut short. */
  Status status() {
    if (infeasible) {
      return Status.INFEASIBLE;
    }
    boolean failed =
        batchMeans.contains(Double.NaN)
            || replications.stream().anyMatch(each -> each.status() == Status.NUMERICAL_FAILURE);
    if (failed) {
      return Status.NUMERICAL_FAILURE;
    }
    boolean bounded =
        !batchMeans.isEmpty()
            && batchMeans.stream().allMatch(Double::isFinite)
            && replications.stream().map(Replication::bound).allMatch(Double::isFinite);
    return bounded ? Status.CONVERGED : Status.ITERATION_LIMIT;
  }
}
