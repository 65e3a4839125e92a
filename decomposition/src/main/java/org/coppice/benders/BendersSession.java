package org.coppice.benders;

import static com.google.common.base.Preconditions.checkState;

import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import org.coppice.benders.inner.InnerPolicy;
import org.coppice.benders.inner.Proof;
import org.coppice.benders.integer.Equivalent;
import org.coppice.benders.integer.IntegerMethod;
import org.coppice.benders.integer.IntegerPolicy;
import org.coppice.benders.layout.Shape;
import org.coppice.benders.method.Bounds;
import org.coppice.benders.method.Engine;
import org.coppice.benders.method.Method;
import org.coppice.benders.method.Run;
import org.coppice.benders.method.Termination;
import org.coppice.benders.node.Effort;
import org.coppice.benders.node.NodeJob;
import org.coppice.benders.policy.CutLimits;
import org.coppice.benders.policy.PolicyTree;
import org.coppice.benders.policy.TrainedCuts;
import org.coppice.benders.strategy.Algorithm;
import org.coppice.benders.strategy.CutGeneration;
import org.coppice.benders.strategy.Iteration;
import org.coppice.benders.strategy.IterationListener;
import org.coppice.benders.strategy.Technique;
import org.coppice.internal.Confirmation;
import org.coppice.internal.Cycles;
import org.coppice.internal.Deadline;
import org.coppice.internal.ScaledProgram;
import org.coppice.internal.Scaling;
import org.coppice.internal.States;
import org.coppice.model.Outcome;
import org.coppice.model.Stage;
import org.coppice.model.StochasticProgram;
import org.coppice.solver.ConfidenceInterval;
import org.coppice.solver.NodeSolution;
import org.coppice.solver.Result;
import org.coppice.solver.Status;
import org.jspecify.annotations.Nullable;

/**
 * Solves of one program that differ only in the first stage, such as in the initial stocks. Cuts,
 * bases and proved values carry over, so each solve after the first is cheap. It serves one thread,
 * and must be closed.
 */
public final class BendersSession implements AutoCloseable {
  /** Confirming an optimum may solve this many rows and columns again, and this share of nodes. */
  private static final int CONFIRMED_SIZE = 5000;

  private static final double CONFIRMED_SHARE = 0.002;

  private final BendersSolver solver;
  private final StochasticProgram program;
  private final NodeJob job;
  private final Engine engine;
  private final @Nullable IntegerMethod integers;
  private final Proof proof;
  private final CutLimits limits;
  private boolean closed;

  BendersSession(BendersSolver solver, StochasticProgram program) {
    this(solver, program, null);
  }

  /** Opens a session with a given scaling, or else with the one that suits. */
  private BendersSession(
      BendersSolver solver, StochasticProgram program, @Nullable Scaling scaling) {
    this.solver = solver;
    this.program = program;
    if (States.hasIntegerRecourse(program)) {
      Cycles.refuse(program, "its later stages cannot have integer variables; relax them");
    }
    TrainedCuts start = solver.start == null ? null : solver.start.cuts.adaptedTo(program);
    start = start == null || scaling == null ? start : start.withScaling(scaling);
    limits = start == null ? new CutLimits() : CutLimits.of(start);
    proof = new Proof(solver.proving, start == null ? null : start.inner());
    Shape shape = start != null ? start.shape() : Methods.shape(solver, program, proof);
    job =
        new NodeJob(
            program,
            scaling != null ? scaling : start != null ? start.scaling() : Scaling.of(program),
            ScaledProgram.Form.ORIGINAL,
            shape,
            techniques(solver, program),
            solver.selection,
            solver.options().backend());
    engine = new Engine(solver.settings, job);
    if (start != null) {
      start.addTo(job, engine.cuts());
    }
    integers =
        IntegerMethod.suits(program)
            ? new IntegerMethod(
                engine, start == null ? null : start.section(IntegerPolicy.SECTION).orElse(null))
            : null;
  }

  /**
   * Solves the program with changes to its first stage. Each solve has the full time limit.
   *
   * @param firstStage the changes, which replace those of any earlier call
   */
  public BendersResult solve(Outcome firstStage) {
    return solve(firstStage, new Deadline(solver.options()));
  }

  BendersResult solve(Outcome firstStage, Deadline deadline) {
    checkState(!closed, "this session is closed");
    StochasticProgram changed =
        firstStage.size() == 0 ? program : program.withFirstStage(firstStage);
    limits.check(changed);
    Attempt first = decompose(changed, deadline);
    List<String> warnings = new ArrayList<>(job.scaled().scaling().warnings());
    Attempt last = first.failed() ? recover(first, deadline, warnings) : first;
    return last.finish(warnings, deadline.elapsed());
  }

  /**
   * Tries other scaling, and the deterministic equivalent. A program that has failed once is not to
   * be trusted, so a second decomposition counts only if the equivalent does not contradict it.
   */
  private Attempt recover(Attempt failed, Deadline deadline, List<String> warnings) {
    Result failure = failed.result().build();
    Attempt last = failed;
    Scaling other = job.scaled().scaling().alternative(failure).orElse(null);
    if (other != null) {
      try (BendersSession fresh = new BendersSession(solver, failure.program(), other)) {
        last = last.followedBy(fresh.decompose(failure.program(), deadline));
      }
      warnings.add("rounding errors stopped the solve, so it began again with other scaling");
    }
    Attempt whole = mayHandOver(last) ? solveWhole(failure.program(), deadline) : null;
    if (whole == null || whole.failed() || (!last.failed() && last.agreesWith(whole))) {
      return last;
    }
    warnings.add(
        "rounding errors stopped the decomposition, so the result is that of the deterministic"
            + " equivalent. The policy is not fully trained");
    return last.followedBy(whole);
  }

  private Attempt decompose(StochasticProgram changed, Deadline deadline) {
    Checkpoints checkpoints =
        new Checkpoints(
            solver.checkpoint, solver.checkpointInterval, () -> new Policy(snapshot(changed)));
    Run run =
        engine.start(
            changed,
            deadline,
            new Relay(solver.listener != null ? solver.listener : unused -> {}, checkpoints));
    Method linear = Methods.choose(changed, solver.settings, proof);
    Termination end =
        integers == null ? linear.solve(run) : integers.solve(run, linear, solver.proving);
    checkpoints.write();
    return integers == null
        ? conclude(run, end, null, Algorithm.NESTED_BENDERS)
        : conclude(run, end, integers.solution(), integers.algorithm());
  }

  /** A failure that the user's own cuts may have caused must not be covered up. */
  private boolean mayHandOver(Attempt last) {
    return solver.start == null
        && solver.settings.cutGeneration().equals(CutGeneration.benders())
        && program.cycle().isEmpty()
        && last.algorithm() != Algorithm.DETERMINISTIC_EQUIVALENT;
  }

  /** Solves the deterministic equivalent, or returns null if it is too large. */
  private @Nullable Attempt solveWhole(StochasticProgram changed, Deadline deadline) {
    Run run = engine.start(changed, deadline, unused -> {});
    Equivalent equivalent = new Equivalent(run);
    Termination end = equivalent.fits() ? equivalent.solve() : null;
    return end == null
        ? null
        : conclude(run, end, equivalent.solution(), Algorithm.DETERMINISTIC_EQUIVALENT);
  }

  /** Gathers what a run has found. {@code whole} is its solution, if that is not the cuts'. */
  private Attempt conclude(
      Run run, Termination end, @Nullable NodeSolution whole, Algorithm algorithm) {
    TrainedCuts cuts = snapshot(run.program());
    Effort effort = run.progress().effort();
    Result.Builder result = describe(end, run.bounds(), cuts, whole);
    return new Attempt(
        end.status() == Status.OPTIMAL && whole == null
            ? confirmed(result, run.bounds(), effort)
            : result,
        new Policy(cuts),
        engine.pools().trialStates(),
        run.progress().iterations(),
        effort,
        algorithm);
  }

  /**
   * Checks an optimum in the user's units. Later nodes must be solved again for that, which is
   * needless if their LPs' own checks were as strict.
   */
  private Result.Builder confirmed(Result.Builder result, Bounds bounds, Effort effort) {
    boolean replays =
        (bounds.plans().length > 0 || (integers != null && !solver.proving))
            && !job.scaled().scaling().keepsTolerances();
    long nodes = 0;
    if (replays) {
      int size = 1;
      for (Stage stage : program.stages()) {
        size = Math.max(size, stage.variables().size() + stage.constraints().size());
      }
      nodes = CONFIRMED_SIZE / size + (long) (CONFIRMED_SHARE * effort.nodeSolves());
    }
    return Confirmation.of(result, solver.options().gap(), nodes);
  }

  @Override
  public void close() {
    if (!closed) {
      closed = true;
      try {
        proof.close();
      } finally {
        engine.close();
      }
    }
  }

  private TrainedCuts snapshot(StochasticProgram changed) {
    TrainedCuts cuts =
        limits.attachTo(TrainedCuts.of(changed, job, engine.cuts(), solver.options().backend()));
    cuts = integers == null ? cuts : cuts.withSection(IntegerPolicy.SECTION, integers.policy());
    byte[] hulls = proof.section();
    return hulls == null ? cuts : cuts.withSection(InnerPolicy.SECTION, hulls);
  }

  private Result.Builder describe(
      Termination end, Bounds bounds, TrainedCuts cuts, @Nullable NodeSolution whole) {
    Result.Builder result = Result.builder(cuts.program(), end.status());
    if (end.diagnosis() != null) {
      result.diagnosis(end.diagnosis());
    }

    if (end.status() == Status.INFEASIBLE || end.status() == Status.UNBOUNDED) {
      return result;
    }
    double unit = job.scaled().scaling().cost();
    if (bounds.rootPrimal() == null) {
      return result.provedBound(bounds.lower() / unit);
    }
    boolean estimated = end.pathCosts().length > 0;
    boolean planned = !estimated && Double.isFinite(bounds.upper());
    if (estimated) {
      result.confidenceInterval(
          ConfidenceInterval.ofMean(
              Arrays.stream(end.pathCosts()).map(cost -> cost / unit).toArray(),
              Termination.CONFIDENCE));
    } else if (planned) {
      result.objective(bounds.upper() / unit);
    }
    if (!bounds.contradict()) {
      result.provedBound(Math.min(bounds.lower(), bounds.upper()) / unit);
    }
    return result.solution(whole != null ? whole : PolicyTree.of(cuts, job, bounds, planned));
  }

  /** Integer stages share their cuts in any case, because a policy files them by node. */
  private static Set<Technique> techniques(BendersSolver solver, StochasticProgram program) {
    Set<Technique> techniques = EnumSet.noneOf(Technique.class);
    techniques.addAll(solver.techniques);
    if (States.hasIntegerRecourse(program)) {
      techniques.add(Technique.CUT_SHARING);
    }
    return techniques;
  }

  /** Passes a solve's news on to the user, and writes a checkpoint when one is due. */
  private record Relay(IterationListener user, Checkpoints checkpoints)
      implements IterationListener {
    @Override
    public void onIteration(Iteration iteration) {
      user.onIteration(iteration);
      checkpoints.writeIfDue();
    }

    @Override
    public void onLongPass(long nodeSolves, Duration elapsed) {
      user.onLongPass(nodeSolves, elapsed);
    }
  }
}
