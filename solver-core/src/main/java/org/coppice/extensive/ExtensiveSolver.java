package org.coppice.extensive;

import java.util.concurrent.atomic.AtomicBoolean;
import org.coppice.extensive.tree.ExtensiveRun;
import org.coppice.internal.Deadline;
import org.coppice.lp.LpMethod;
import org.coppice.model.StochasticProgram;
import org.coppice.reformulation.Reformulation;
import org.coppice.solver.Result;
import org.coppice.solver.SolveOptions;
import org.coppice.solver.Solver;
import org.coppice.support.Background;
import org.coppice.support.WorkMeter;

/**
 * Solves the deterministic equivalent. It takes integer variables in any stage, and its cost grows
 * faster than the scenario tree.
 */
public final class ExtensiveSolver implements Solver {
  private final SolveOptions options;
  private final LpMethod method;

  private ExtensiveSolver(SolveOptions options, LpMethod method) {
    this.options = options;
    this.method = method;
  }

  /** Returns a solver that uses simplex and the default options. */
  public static ExtensiveSolver create() {
    return create(SolveOptions.defaults());
  }

  /** Returns a solver that uses simplex. */
  public static ExtensiveSolver create(SolveOptions options) {
    return new ExtensiveSolver(options, LpMethod.SIMPLEX);
  }

  /** Returns a solver that uses another LP method. */
  public ExtensiveSolver withMethod(LpMethod lpMethod) {
    return new ExtensiveSolver(options, lpMethod);
  }

  @Override
  public ExtensiveResult solve(StochasticProgram program) {
    ExtensiveForm.of(program).checkSize();
    Deadline deadline = new Deadline(options);
    Reformulation plain = Reformulation.plain(program);
    AtomicBoolean stopped = new AtomicBoolean(deadline.getAsBoolean());
    ExtensiveRun run = new ExtensiveRun(plain.program(), options, method, deadline, stopped::get);
    Background<Result.Builder> solving = Background.start("coppice-extensive", run::solve);
    solving.await(deadline);
    stopped.set(true);
    // A run that is left behind ends at its next look at the flag, and frees its own memory.
    Result.Builder result = solving.await(ExtensiveRun.GRACE) ? solving.result() : run.stopped();
    WorkMeter.add(solving.metered());
    return new ExtensiveResult(plain.restore(result, options.gap()), run.lpTime());
  }
}
