package org.coppice.benders.integer;

import java.util.function.DoubleConsumer;
import java.util.function.Predicate;
import org.coppice.benders.cuts.CutStore;
import org.coppice.benders.inner.InnerApproximation;
import org.coppice.benders.method.Bounds;
import org.coppice.benders.method.Ended;
import org.coppice.benders.method.Engine;
import org.coppice.benders.method.FinalEvaluation;
import org.coppice.benders.method.NestedBenders;
import org.coppice.benders.method.Run;
import org.coppice.benders.method.Settings;
import org.coppice.benders.method.Stopping;
import org.coppice.benders.method.Termination;
import org.coppice.benders.method.Variant;
import org.coppice.benders.pass.GiveUp;
import org.coppice.benders.pass.Workers;
import org.coppice.benders.strategy.CutGeneration;
import org.coppice.benders.tuning.IntegerTuning;
import org.coppice.internal.ScaledProgram;
import org.coppice.internal.States;
import org.coppice.model.Outcome;
import org.coppice.model.StochasticProgram;
import org.coppice.solver.Status;
import org.jspecify.annotations.Nullable;

/** Nested Benders on the linear relaxation. Its passes count as the integer solve's iterations. */
final class Relaxation implements AutoCloseable {
  /** How a solve of the relaxation ended. */
  record Solved(Termination end, Bounds bounds) {}

  private final Run run;
  private final Knowledge knowledge;
  private final StochasticProgram program;
  private final Engine engine;
  private final boolean linearRecourse;

  private @Nullable Status limit;

  private int shared;
  private DoubleConsumer pace = bound -> {};

  Relaxation(Run run, Knowledge knowledge) {
    this.run = run;
    this.knowledge = knowledge;
    linearRecourse = !States.hasIntegerRecourse(run.program());
    program = run.program().relaxed();
    Settings settings = relaxed(run.engine().settings());
    engine =
        new Engine(settings, run.engine().job().withForm(program, ScaledProgram.Form.ORIGINAL));
    run.engine().cuts().since(0).forEach(engine.cuts()::add);
    shared = engine.cuts().version();
  }

  /** What the user states of an integer recourse need not hold for its relaxation. */
  private Settings relaxed(Settings settings) {
    double gap = settings.options().gap();
    if (linearRecourse) {
      return settings.forRelaxation(gap / 4, settings.futureBound());
    }
    int sign = run.program().sense().sign();
    CutGeneration noHigher =
        trial -> {
          double[] state = trial.state();
          double most = sign * trial.bendersCut().valueAt(state);
          return settings.cutGeneration().cuts(trial).stream()
              .filter(cut -> sign * cut.valueAt(state) <= most)
              .toList();
        };
    return settings
        .forRelaxation(Math.max(gap, IntegerTuning.RELAXED_GAP), Double.NaN)
        .withCutGeneration(noHigher);
  }

  /**
   * Gives a policy a few cuts, before the equivalent or the tenders do the solving.
   *
   * @return how the solve ends if the relaxation is infeasible; otherwise null
   */
  @Nullable Termination warmUp() {
    int passes =
        Math.min(run.engine().settings().iterationLimit() / 2, IntegerTuning.WARM_UP_PASSES);
    Termination end = solve(Outcome.none(), own -> run.progress().iterations() >= passes).end();
    return end.status() == Status.INFEASIBLE ? end : null;
  }

  /** Solves with at most half of any limit, since this finds no integer point. */
  Status solveFully(int idle) {
    Stagnation stagnation = new Stagnation(idle);
    int half = run.engine().settings().iterationLimit() / 2;
    Predicate<Bounds> enough =
        own ->
            Double.isFinite(own.lower())
                && (run.progress().iterations() >= half
                    || run.clock().deadline().share() >= 0.5
                    || (!linearRecourse && stagnation.record(own)));
    Termination end = solve(Outcome.none(), enough).end();
    Status status = end.status();
    if (status == Status.INFEASIBLE) {
      throw new Ended(end);
    }
    if (run.bounds().proveOptimality()) {
      throw new Ended(Termination.of(Status.OPTIMAL));
    }
    checkLimits();
    if (status == Status.UNBOUNDED) {
      throw new GiveUp("the linear relaxation is unbounded");
    }
    return status;
  }

  /**
   * Solves until the bounds meet or a test says that they are good enough.
   *
   * @param restriction changes to the first stage. Without any, the lower bound is the program's.
   */
  Solved solve(Outcome restriction, Predicate<Bounds> test) {
    boolean restricted = restriction.size() > 0;
    Run side =
        engine.start(
            restricted ? program.withFirstStage(restriction) : program,
            run.clock().deadline(),
            iteration -> {});
    Variant linear =
        program.cycle().isPresent()
            ? new InnerApproximation(engine, null).variant(side)
            : Variant.linear(side);
    Stopping enough =
        (pass, root) ->
            limit != null || run.bounds().proveOptimality() || test.test(side.bounds())
                ? Termination.of(Status.ITERATION_LIMIT)
                : null;
    side.progress().alsoTell(iteration -> report(restricted ? null : side.bounds()));
    // Only a point of the integer program is worth pricing when a limit cuts its solve short.
    FinalEvaluation evaluation =
        status ->
            restricted && (limit != null || status == Status.TIME_LIMIT)
                ? linear.evaluation().evaluate(status)
                : Termination.of(status);
    Termination end;
    try {
      end = NestedBenders.solve(side, linear.until(enough, evaluation));
    } finally {
      shareCuts();
      run.progress().add(side.progress().effort());
    }
    if (end.status() == Status.TIME_LIMIT || end.status() == Status.INTERRUPTED) {
      limit = end.status();
    }
    return new Solved(end, side.bounds());
  }

  /** Sets what lets work beside this catch up, after each pass. */
  void paceBy(DoubleConsumer value) {
    pace = value;
  }

  Workers workers() {
    return engine.workers();
  }

  boolean hasReachedLimit() {
    return limit != null;
  }

  /** Throws if the last solve ran into one of the user's limits. */
  void checkLimits() {
    if (limit != null) {
      throw new Ended(Termination.of(limit));
    }
  }

  /**
   * Ends an iteration of the integer solve, whose lower bound may rise to that of {@code whole}.
   */
  private void report(@Nullable Bounds whole) {
    shareCuts();
    double bound = whole == null || whole.contradict() ? Double.NEGATIVE_INFINITY : whole.lower();
    run.bounds().raiseLower(bound);
    run.progress().report(false, Double.NaN);
    pace.accept(bound);
    limit = run.progress().limitReached();
  }

  private void shareCuts() {
    for (CutStore.Entry entry : engine.cuts().since(shared)) {
      knowledge.addOrdinary(entry);
    }
    shared = engine.cuts().version();
  }

  @Override
  public void close() {
    engine.close();
  }
}
