package org.coppice.benders.inner;

import java.util.Arrays;
import java.util.List;
import org.coppice.benders.layout.Branch;
import org.coppice.benders.layout.Layout;
import org.coppice.benders.method.Engine;
import org.coppice.benders.method.Method;
import org.coppice.benders.method.NestedBenders;
import org.coppice.benders.method.Run;
import org.coppice.benders.method.Settings;
import org.coppice.benders.method.Termination;
import org.coppice.benders.strategy.CutGeneration;
import org.coppice.benders.strategy.PathSampling;
import org.coppice.internal.States;
import org.coppice.model.StochasticProgram;
import org.coppice.solver.Status;
import org.jspecify.annotations.Nullable;

/**
 * Solves with two true bounds, by inner approximations or by the exact passes of {@link
 * NestedBenders}, whichever suits. Its hulls outlast a solve, so the next starts warm.
 */
public final class Proof implements Method, AutoCloseable {
  /** Beyond this many components of a state, hulls close in too slowly to be the first choice. */
  private static final int MOST_COMPONENTS = 8;

  /** Each hull costs dozens of solves to start, which a large explicit tree never repays. */
  private static final int MOST_UNSHARED = 1000;

  private final boolean insisted;
  private final @Nullable InnerPolicy stored;
  private @Nullable Prover prover;
  private @Nullable ProofRun current;

  /**
   * Prepares for the solves of one engine.
   *
   * @param insisted whether to go on until the bounds meet
   * @param stored the hulls of a policy to start from
   */
  public Proof(boolean insisted, @Nullable InnerPolicy stored) {
    this.insisted = insisted;
    this.stored = stored;
  }

  /** Returns whether a solve works with inner approximations from its start. */
  public boolean leads(StochasticProgram program, Settings settings) {
    if (program.cycle().isPresent()) {
      return true;
    }
    boolean byDefault =
        !program.isRiskNeutral()
            && settings.trialPoints().seeksProof()
            && settings.cutGeneration().equals(CutGeneration.benders())
            && settings.pathSampling().equals(PathSampling.monteCarlo());
    return (insisted || byDefault)
        && program.stages().size() > 2
        && 4 * Arrays.stream(program.treeNodeCounts()).sum() > settings.exactBudget()
        && States.of(program).stream()
            .mapToInt(List::size)
            .allMatch(size -> size <= MOST_COMPONENTS);
  }

  /** Returns whether this method has anything to do with a program. */
  public boolean applies(StochasticProgram program, Settings settings) {
    return insisted || leads(program, settings);
  }

  @Override
  public Termination solve(Run run) {
    current = null;
    Layout layout = run.engine().job().layout();
    boolean possible =
        !layout.root().isEnd()
            && layout.groups().stream().allMatch(group -> group.id() == group.origin())
            && layout.branches().stream().noneMatch(Branch::whole);
    boolean leading =
        possible
            && (!layout.sharesLittle() || layout.groups().size() <= MOST_UNSHARED)
            && leads(run.program(), run.engine().settings());
    Termination end = leading ? byHulls(run) : null;
    if (end != null) {
      return end;
    }
    end = new NestedBenders().solve(run);
    if (!insisted) {
      return end;
    }
    if (end.status() != Status.CONVERGED) {
      return new Termination(end.status(), new double[0], end.diagnosis());
    }
    end = possible ? byHulls(run) : null;
    return end != null ? end : Termination.of(Status.ITERATION_LIMIT);
  }

  /** Returns the hulls as a section of a policy, if they attain the last solve's upper bound. */
  public byte @Nullable [] section() {
    return prover != null && current != null && current.attainsUpperBound()
        ? InnerPolicy.write(prover.survey.forks, prover.vertices)
        : null;
  }

  private @Nullable Termination byHulls(Run run) {
    Engine engine = run.engine();
    prover = prover != null ? prover : new Prover(engine);
    current = new ProofRun(run, prover, insisted);
    return current.solve(stored);
  }

  @Override
  public void close() {
    if (prover != null) {
      prover.close();
    }
  }
}
