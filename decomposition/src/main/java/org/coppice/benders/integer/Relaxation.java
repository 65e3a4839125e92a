package org.coppice.benders.integer;

import java.util.function.Predicate;
import org.coppice.benders.cuts.CutStore;
import org.coppice.benders.method.Bounds;
import org.coppice.benders.method.Engine;
import org.coppice.benders.method.NestedBenders;
import org.coppice.benders.method.Run;
import org.coppice.benders.method.Settings;
import org.coppice.benders.method.Termination;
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
  private Predicate<Bounds> enough = bounds -> false;
  private @Nullable Bounds latest;
  private @Nullable Status limit;
  private boolean restricted;
  private int shared;

  Relaxation(Run run, Knowledge knowledge, Settings settings) {
    this.run = run;
    this.knowledge = knowledge;
    program = run.program().relaxed();
    engine =
        new Engine(
            settings.stoppingBy(
                iteration ->
                    limit != null || (restricted && latest != null && enough.test(latest))),
            run.engine().job().withForm(program, ScaledProgram.Form.ORIGINAL));
    run.engine().cuts().since(0).forEach(engine.cuts()::add);
    shared = engine.cuts().version();
  }

  /**
   * Solves until the bounds meet or a test says that they are good enough.
   *
   * @param restriction changes to the first stage. Without any, the lower bound is the program's.
   */
  Solved solve(Outcome restriction, Predicate<Bounds> test) {
    restricted = restriction.size() > 0;
    enough = test;
    Run side =
        engine.start(
            restricted ? program.withFirstStage(restriction) : program,
            run.clock().deadline(),
            iteration -> report());
    latest = side.bounds();
    Termination end;
    try {
      end = new NestedBenders().solve(side);
    } catch (Stopped e) {
      end = Termination.of(e.status);
    }
    shareCuts();
    run.progress().add(side.progress().effort());
    if (end.status() == Status.TIME_LIMIT || end.status() == Status.INTERRUPTED) {
      limit = end.status();
    }
    return new Solved(end, side.bounds());
  }

  /** Throws if the last solve ran into one of the user's limits. */
  void checkLimits() {
    if (limit != null) {
      throw new Stopped(limit);
    }
  }

  private void report() {
    shareCuts();
    if (!restricted && latest != null && !latest.contradict()) {
      run.bounds().raiseLower(latest.lower());
    }
    run.progress().report(false, Double.NaN);
    limit = run.progress().limitReached();
    // Ended by its stopping rule, a solve would go on to simulate a policy that nobody wants.
    if (!restricted
        && latest != null
        && !latest.haveMet()
        && (limit != null || enough.test(latest))) {
      throw new Stopped(Status.ITERATION_LIMIT);
    }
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
