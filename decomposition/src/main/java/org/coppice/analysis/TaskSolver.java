package org.coppice.analysis;

import java.util.concurrent.CancellationException;
import java.util.function.BooleanSupplier;
import org.coppice.benders.BendersSolver;
import org.coppice.extensive.ExtensiveSolver;
import org.coppice.model.StochasticProgram;
import org.coppice.solver.Cancellation;
import org.coppice.solver.Result;
import org.coppice.solver.SolveOptions;
import org.coppice.solver.Solver;
import org.coppice.solver.Status;

/** The solves inside one task: single-threaded, silent, and ended by the job's stop flag. */
final class TaskSolver {

  private final BendersSolver benders;
  private final BooleanSupplier stop;

  TaskSolver(BendersSolver template, BooleanSupplier stop) {
    this.stop = stop;

    SolveOptions outer = template.options();
    SolveOptions inner =
        SolveOptions.defaults()
            .withGap(outer.gap())
            .withSeed(outer.seed())
            .withBackend(outer.backend())
            .withThreads(1)
            .withCancellation(Cancellation.when(stop));
    benders = template.toBuilder().options(inner).listener(iteration -> {}).noCheckpoint().build();
  }

  Result solve(StochasticProgram program) {
    return run(benders, program);
  }

  /** Solves a program to the end, whatever limits the user set on training. */
  Result evaluate(StochasticProgram program) {
    return run(BendersSolver.create(benders.options()), program);
  }

  /** Solves a program without randomness, which gains nothing from decomposition. */
  Result solveWhole(StochasticProgram program) {
    return run(ExtensiveSolver.create(benders.options()), program);
  }

  BooleanSupplier stop() {
    return stop;
  }

  private Result run(Solver solver, StochasticProgram program) {
    Result result = stop.getAsBoolean() ? null : solver.solve(program);
    if (result == null || result.status() == Status.INTERRUPTED) {
      throw new CancellationException();
    }
    return result;
  }
}
