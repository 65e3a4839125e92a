package org.coppice.benders.integer;

import org.coppice.benders.integer.space.Domain;
import org.coppice.benders.method.Bounds;
import org.coppice.benders.method.Run;
import org.coppice.benders.method.Termination;
import org.coppice.benders.node.Effort;
import org.coppice.benders.pass.Plan;
import org.coppice.benders.strategy.Technique;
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

/**
 * The deterministic equivalent as a part of a solve by decomposition, and the rules for using it.
 */
public final class Equivalent {
  /** Rows, columns and entries beyond which a search of the whole has no prospect. */
  private static final double LARGEST = 1e6;

  /** Up to this size the back end's presolve and cutting planes outdo Benders cuts at the root. */
  private static final double SMALL = 10_000;

  /** From this many binary digits on, a state has too many values to be told apart by cuts. */
  private static final double MANY_DIGITS = 40;

  /** The LP solves that decomposition may spend on each item of the equivalent, and in any case. */
  private static final double WORK_PER_ITEM = 200;

  private static final double LEAST_WORK = 200_000;

  private final Run run;
  private final StochasticProgram program;
  private final double size;
  private @Nullable NodeSolution solution;

  public Equivalent(Run run) {
    this.run = run;
    program = run.program();
    ExtensiveForm form = ExtensiveForm.of(program);
    size = form.rowCount() + form.columnCount() + form.entryCount();
  }

  public boolean fits() {
    return size <= LARGEST && run.engine().job().uses(Technique.EXTENSIVE_HANDOVER);
  }

  /** Returns whether it should be preferred to decomposition. */
  boolean isBetter(Knowledge knowledge) {
    if (!fits() || program.stages().size() > 2) {
      return false;
    }
    if (program.stages().size() == 1 || !program.stage(1).hasIntegers()) {
      return program.stages().size() == 1 || size <= SMALL;
    }
    Domain domain = knowledge.domain(1);
    double digits = Math.log(domain.size()) / Math.log(2);
    return digits > Math.max(MANY_DIGITS, program.treeNodeCounts()[1]);
  }

  /** Returns whether decomposition has had its chance. */
  boolean isDue(long work) {
    return fits() && work > LEAST_WORK + WORK_PER_ITEM * size;
  }

  /** Returns the decisions of the last solve, if they were the best so far. */
  public @Nullable NodeSolution solution() {
    return solution;
  }

  /** Solves, and merges the bounds into the run's. Returns null if the memory does not suffice. */
  public @Nullable Termination solve() {
    Deadline deadline = run.clock().deadline();
    SolveOptions options = run.engine().settings().options();
    Result result;
    try {
      result =
          ExtensiveSolver.create(options.withCancellation(Cancellation.when(deadline)))
              .solve(program);
    } catch (UnsupportedProgramException e) {
      return null;
    }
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
    return new Termination(status, new double[0], result.diagnosis().orElse(null));
  }
}
