package org.coppice.flowcontrol.policy;

import java.io.Serializable;
import java.util.concurrent.CancellationException;
import org.coppice.benders.BendersSession;
import org.coppice.benders.BendersSolver;
import org.coppice.flowcontrol.Formulation;
import org.coppice.flowcontrol.Workshop;
import org.coppice.flowcontrol.WorkshopProgram;
import org.coppice.model.StochasticProgram;
import org.coppice.sampling.Sampler;
import org.coppice.solver.BoundKind;
import org.coppice.solver.Result;
import org.coppice.solver.Status;

/** A solver, and the number of paths to sample from each program; 0 for the whole tree. */
record Engine(BendersSolver solver, int paths) implements Serializable {
  /** The cost is flat near its minimum, so levels and slopes need a finer gap than costs do. */
  private static final double SHARPENING = 1e-3;

  Engine sharpened() {
    double finer = solver.options().gap() * SHARPENING;
    return new Engine(solver.toBuilder().options(solver.options().withGap(finer)).build(), paths);
  }

  /** Returns the status of a sharpened solve, by the gap that was asked for. */
  Status judge(Result result) {
    boolean met = result.boundKind() == BoundKind.EXACT && result.gap() <= solver.options().gap();
    return met ? Status.OPTIMAL : result.status();
  }

  WorkshopProgram model(Workshop workshop) {
    return paths == 0
        ? WorkshopProgram.of(workshop, Formulation.suitedTo(workshop))
        : WorkshopProgram.of(workshop);
  }

  BendersSession open(WorkshopProgram model) {
    // Left to itself, the solve of a cycle would settle for the statistical gap.
    return (model.workshop().isStationary() ? solver.toBuilder().prove().build() : solver)
        .open(tree(model));
  }

  private StochasticProgram tree(WorkshopProgram model) {
    return paths == 0
        ? model.program()
        : Sampler.monteCarlo(solver.options().seed()).tree(model.program(), paths);
  }

  static Result uncancelled(Result result) {
    if (result.status() == Status.INTERRUPTED) {
      throw new CancellationException();
    }
    return result;
  }

  /** Returns a result that has a policy, or throws. */
  static Result solved(Result result) {
    if (uncancelled(result).solution().isEmpty()) {
      throw new UnsolvedException(result.status());
    }
    return result;
  }
}
