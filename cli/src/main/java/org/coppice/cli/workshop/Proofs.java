package org.coppice.cli.workshop;

import java.util.concurrent.CancellationException;
import org.coppice.benders.BendersSolver;
import org.coppice.cli.report.Text;
import org.coppice.flowcontrol.Workshop;
import org.coppice.flowcontrol.WorkshopProgram;
import org.coppice.flowcontrol.policy.HedgingPoint;
import org.coppice.flowcontrol.policy.UnsolvedException;
import org.coppice.model.StochasticProgram;
import org.coppice.solver.Result;
import org.coppice.solver.Status;

/** Lets only proved results through, since verdicts on the paper rest on them. */
final class Proofs {
  private Proofs() {}

  static Result solve(BendersSolver solver, Workshop workshop) {
    return solve(solver, WorkshopProgram.of(workshop).program());
  }

  static Result solve(BendersSolver solver, StochasticProgram program) {
    Result result = solver.solve(program);
    require(result.status());
    return result;
  }

  static HedgingPoint require(HedgingPoint point) {
    require(point.status());
    return point;
  }

  static void require(Status status) {
    if (status == Status.INTERRUPTED) {
      throw new CancellationException();
    }
    if (status != Status.OPTIMAL) {
      throw new UnsolvedException(
          status == Status.CONVERGED ? Status.ITERATION_LIMIT : status,
          "a solve ended with the status " + Text.name(status) + ", so no report was written");
    }
  }
}
