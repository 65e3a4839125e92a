package org.coppice.benders.node;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CancellationException;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.coppice.benders.layout.Branch;
import org.coppice.benders.layout.Hosts;
import org.coppice.benders.tuning.WorkTuning;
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
  private @Nullable MovingSides sides;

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
      boolean linear = context.scaled().program().stage(branch.stage()).isLinear();
      int[] order =
          linear && sweep != null ? sweep.order(sums) : IntStream.range(0, sums.length).toArray();
      if (!linear) {
        addAlongTour(sums, sweep, request.accuracy());
      } else if (sweep != null) {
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

  /**
   * Solves all outcomes at all states so that each follows one near it. Tangents and saddle cuts
   * fit only near where they were needed, and each further one takes another round.
   */
  private void addAlongTour(OutcomeSum[] sums, @Nullable BranchSweep sweep, Accuracy accuracy) {
    record Stop(OutcomeSum sum, int outcome) {}
    List<Stop> stops = new ArrayList<>();
    MovingSides sides = this.sides != null ? this.sides : new MovingSides(context.scaled(), branch);
    this.sides = sides;
    for (OutcomeSum sum : sums) {
      IntStream.range(0, sum.count()).forEach(k -> stops.add(new Stop(sum, sum.first() + k)));
      if (stops.size() >= WorkTuning.LONGEST_TOUR || sum.equals(sums[sums.length - 1])) {
        double[][] points =
            stops.stream()
                .map(stop -> sides.at(stop.outcome, stop.sum.state))
                .toArray(double[][]::new);
        for (int k : Tour.of(points)) {
          Stop stop = stops.get(k);
          if (!stop.sum.isComplete()
              && (sweep == null
                  || !sweep.addOne(
                      stop.outcome, stop.sum, accuracy.cutTolerance(), context.stop()))) {
            add(stop.outcome, stop.sum, accuracy);
          }
        }
        stops.forEach(stop -> stop.sum.markComplete());
        stops.clear();
      }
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
