package org.coppice.benders.integer;

import java.nio.ByteBuffer;
import org.coppice.benders.method.Engine;
import org.coppice.benders.method.Method;
import org.coppice.benders.method.Run;
import org.coppice.benders.method.Termination;
import org.coppice.benders.node.SolverPool;
import org.coppice.benders.strategy.Algorithm;
import org.coppice.lp.LpSolver;
import org.coppice.model.Stage;
import org.coppice.model.StochasticProgram;
import org.coppice.solver.NodeSolution;
import org.jspecify.annotations.Nullable;

/** Solves programs with integer variables, and keeps what it learns for a session's next solve. */
public final class IntegerMethod {
  private final Engine engine;
  private Knowledge knowledge;
  private @Nullable Run run;
  private @Nullable IntegerSolve solve;

  /**
   * Starts from the cuts of an engine.
   *
   * @param stored the {@link IntegerPolicy} of an earlier solve of the same program
   */
  public IntegerMethod(Engine engine, @Nullable ByteBuffer stored) {
    this.engine = engine;
    knowledge = new Knowledge(engine.job(), engine.cuts(), engine.job().scaled().program());
    if (stored != null) {
      IntegerPolicy.decode(stored, engine.job()).findings().forEach(knowledge::add);
    }
  }

  /** Returns whether a program has integer variables and an end. */
  public static boolean suits(StochasticProgram program) {
    return program.cycle().isEmpty() && program.stages().stream().anyMatch(Stage::hasIntegers);
  }

  /**
   * Solves, as a {@link Method} does.
   *
   * @param passes takes over if only the first stage is integer and its search does not succeed
   * @param proving whether an estimate of the policy's cost will not do
   */
  public Termination solve(Run current, Method passes, boolean proving) {
    run = current;
    StochasticProgram program = current.program();
    knowledge = knowledge.adaptedTo(engine.job(), program);
    knowledge.takeOrdinaryCuts();
    SolverPool solvers = engine.context().solvers();
    LpSolver solver = solvers.borrow();
    try {
      solve = new IntegerSolve(current, knowledge, solver, passes, proving);
      Termination end = solve.solve();
      double[] primal = current.bounds().rootPrimal();
      if (primal != null && solve.algorithm != Algorithm.NESTED_BENDERS) {
        IntegerDecider decider = new IntegerDecider(engine.job(), knowledge.values, solvers);
        current.bounds().adoptDuals(decider.repeat(program.root().outcome(0), primal).duals());
      }
      return end;
    } finally {
      solvers.giveBack(solver);
    }
  }

  /** Returns what the last solve ended with. */
  public Algorithm algorithm() {
    return solve == null ? Algorithm.BRANCH_AND_CUT : solve.algorithm;
  }

  /** Returns the last solve's decisions, if they are the deterministic equivalent's. */
  public @Nullable NodeSolution solution() {
    return solve == null ? null : solve.equivalent.solution();
  }

  /** Returns what a policy needs beyond the ordinary cuts, as it stands now. */
  public byte[] policy() {
    boolean planned = run != null && Double.isFinite(run.bounds().upper());
    double[] best = run != null && planned ? run.bounds().rootPrimal() : null;
    return new IntegerPolicy(knowledge.findings, best).encode(engine.job());
  }
}
