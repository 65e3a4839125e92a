package org.coppice.benders.pass;

import it.unimi.dsi.fastutil.HashCommon;
import java.util.Arrays;
import java.util.function.BooleanSupplier;
import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.core.source64.XoRoShiRo128PlusPlus;
import org.coppice.benders.cuts.AffineTable;
import org.coppice.benders.cuts.Cut;
import org.coppice.benders.cuts.CutStore;
import org.coppice.benders.node.Accuracy;
import org.coppice.benders.node.Evaluation;
import org.coppice.benders.node.NodeContext;
import org.coppice.benders.node.NodeJob;
import org.coppice.benders.strategy.Technique;
import org.coppice.model.RiskMeasure;

/** What lasts from pass to pass: the cuts, the plans, the workers and the random generator. */
final class Workspace implements AutoCloseable {
  /** A feasibility cut's slopes may exceed 1, and 1 its violation, by this factor. */
  private static final double SPREAD = 1e6;

  final Settings settings;
  final NodeJob job;
  final NodeContext context;
  final CutStore cuts;
  final Dispatcher dispatcher;
  final PlanMemory plans;
  final RiskMeasure risk;
  final UniformRandomProvider random;
  final AffineTable.Scan scan = new AffineTable.Scan();
  Accuracy accuracy = Accuracy.FULL;

  /** By how much a plan may exceed what the cuts say, and still count as optimal. */
  double planTolerance;

  Workspace(Settings settings, NodeJob job, BooleanSupplier stop) {
    this.settings = settings;
    this.job = job;
    context = job.newContext(stop);
    cuts = context.cuts();
    plans =
        new PlanMemory(
            job.uses(Technique.SKIPPING) && job.uses(Technique.STATE_MERGING)
                ? Math.max(settings.exactBudget(), 100_000)
                : 0);
    risk = job.scaled().program().risk();
    random =
        new XoRoShiRo128PlusPlus(
            HashCommon.murmurHash3(settings.options().seed()),
            HashCommon.murmurHash3(~settings.options().seed()));
    dispatcher = new Dispatcher(settings.options().executor().start(job, stop), cuts);
  }

  Level newLevel() {
    return new Level(job.uses(Technique.STATE_MERGING));
  }

  /** Adds the cuts that a solved trial has to offer, where they are new, and returns how many. */
  int addCuts(Trial trial) {
    int before = cuts.version();
    if (!trial.isFeasible()) {
      for (Visit visit : trial.visits) {
        if (!visit.result().isFeasible()) {
          addFeasibilityCut(trial, visit.result());
        }
      }
    } else if (!trial.isSettled()) {
      addOptimalityCut(trial);
    }
    return cuts.version() - before;
  }

  private void addOptimalityCut(Trial trial) {
    double[] weights = trial.weights(risk);
    if (trial.isBound(weights) && accuracy.exceeds(trial.value(weights), trial.believed)) {
      Cut cut = trial.cut(weights);
      // A cut that beats the known ones only by rounding would be new for ever.
      if (accuracy.exceeds(
          cut.valueAt(trial.state) - cut.roundingAt(trial.state),
          cuts.optimality(trial.group).valueAt(trial.state, scan))) {
        cuts.add(new CutStore.Entry(trial.group.id(), cut));
      }
    }
  }

  private void addFeasibilityCut(Trial trial, Evaluation infeasible) {
    double steepest = Arrays.stream(infeasible.slope()).map(Math::abs).max().orElse(0);
    // The steepest slope becomes 1, unless the parent could then no longer see a real violation.
    double visible = Math.max(infeasible.value() * SPREAD, steepest / SPREAD);
    double norm =
        steepest > 1e-11 * Math.min(1, infeasible.value())
            ? Math.min(steepest, Math.max(1, visible))
            : infeasible.value();
    double[] slope = Arrays.stream(infeasible.slope()).map(entry -> entry / norm).toArray();
    double value = infeasible.value() / norm;
    Cut cut = Cut.safelyBelow(trial.state, value, value, slope, true);
    double violation = cut.valueAt(trial.state) - cut.roundingAt(trial.state);
    if (violation > 0
        && cuts.feasibility(trial.group).valueAt(trial.state, scan) < 0.99 * violation) {
      cuts.add(new CutStore.Entry(trial.group.id(), cut));
    }
  }

  @Override
  public void close() {
    try {
      dispatcher.close();
    } finally {
      context.solvers().close();
    }
  }
}
