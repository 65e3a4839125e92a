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
import org.coppice.benders.pass.Workers;
import org.coppice.internal.ScaledProgram;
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

  private @Nullable Status limit;

  private int shared;
  private DoubleConsumer pace = bound -> {};

  Relaxation(Run run, Knowledge knowledge, Settings settings) {
    this.run = run;
    this.knowledge = knowledge;
    program = run.program().relaxed();
    engine =
        new Engine(settings, run.engine().job().withForm(program, ScaledProgram.Form.ORIGINAL));
    run.engine().cuts().since(0).forEach(engine.cuts()::add);
    shared = engine.cuts().version();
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
