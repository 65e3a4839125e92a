package org.coppice.benders.method;

import org.coppice.benders.node.Effort;
import org.coppice.benders.node.NodeJob;
import org.coppice.benders.pass.GiveUp;
import org.coppice.benders.pass.Plan;
import org.coppice.benders.strategy.Technique;
import org.coppice.benders.tuning.ChoiceTuning;
import org.coppice.extensive.ExtensiveForm;
import org.coppice.extensive.ExtensiveSolver;
import org.coppice.internal.Deadline;
import org.coppice.internal.Scaling;
import org.coppice.model.Sense;
import org.coppice.model.StochasticProgram;
import org.coppice.solver.Cancellation;
import org.coppice.solver.NodeSolution;
import org.coppice.solver.Result;
import org.coppice.solver.SolveOptions;
import org.coppice.solver.Status;
import org.coppice.solver.UnsupportedProgramException;
import org.jspecify.annotations.Nullable;

/** The deterministic equivalent as a part of a solve by decomposition. */
public final class Equivalent {

  private final Run run;
  private final StochasticProgram program;

  private @Nullable NodeSolution solution;

  public Equivalent(Run run) {
    this.run = run;
    program = run.program();
  }

  /** Returns the equivalent's {@link #items}; infinity if it is not to be used. */
  public static double size(NodeJob job) {
    StochasticProgram program = job.scaled().program();
    if (program.cycle().isPresent() || !job.uses(Technique.EXTENSIVE_HANDOVER)) {
      return Double.POSITIVE_INFINITY;
    }
    double size = items(program);
    return size <= ChoiceTuning.LARGEST_EQUIVALENT ? size : Double.POSITIVE_INFINITY;
  }

  /** Returns the rows, columns and entries of a program without a cycle. */
  public static double items(StochasticProgram program) {
    ExtensiveForm form = ExtensiveForm.of(program);
    return form.rowCount() + form.columnCount() + form.entryCount();
  }

  /** Returns the decisions of the last solve, if they were the best so far. */
  public @Nullable NodeSolution solution() {
    return solution;
  }

  /** Solves, and merges the bounds into the run's. Gives up if the memory does not suffice. */
  public Termination solve() {
    Deadline deadline = run.clock().deadline();
    SolveOptions options = run.engine().settings().options();
    Result result;
    try {
      result =
          ExtensiveSolver.create(options.withCancellation(Cancellation.when(deadline)))
              .solve(program);
    } catch (UnsupportedProgramException e) {
      throw new GiveUp("the deterministic equivalent does not fit in memory");
    }
    return merge(result);
  }

  /** Merges the result of a solve of the equivalent into the run's bounds. */
  public Termination merge(Result result) {
    Deadline deadline = run.clock().deadline();
    Bounds bounds = run.bounds();
    Scaling scaling = run.engine().job().scaled().scaling();
    boolean minimize = program.sense() == Sense.MINIMIZE;
    bounds.raiseLower(scaling.cost() * (minimize ? result.lowerBound() : result.upperBound()));
    if (result.solution().isPresent() && scaling.cost() * result.objective() < bounds.upper()) {
      solution = result.solution().get();
      double[] primal =
          program.stage(0).variables().stream()
              .mapToDouble(variable -> result.value(variable) / scaling.column(variable))
              .toArray();
      bounds.offerUpper(scaling.cost() * result.objective(), primal, Plan.NONE);
    }
    run.progress().add(new Effort(result.lpSolves(), 0, 0));
    run.progress().report(true, bounds.upper());
    Status status = result.status() == Status.INTERRUPTED ? deadline.status() : result.status();
    boolean stopped = status == Status.TIME_LIMIT || status == Status.INTERRUPTED;
    status = stopped && bounds.proveOptimality() ? Status.OPTIMAL : status;
    return bounds.contradict()
        ? Termination.because(Status.NUMERICAL_FAILURE, "rounding errors made a cut invalid")
        : Termination.of(status, result.diagnosis().orElse(null));
  }
}
