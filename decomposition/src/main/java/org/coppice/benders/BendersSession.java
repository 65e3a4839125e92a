package org.coppice.benders;

import static com.google.common.base.Preconditions.checkState;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.coppice.benders.integer.IntegerMethod;
import org.coppice.benders.method.Bounds;
import org.coppice.benders.method.Engine;
import org.coppice.benders.method.Equivalent;
import org.coppice.benders.method.Run;
import org.coppice.benders.method.Setting;
import org.coppice.benders.method.Settings;
import org.coppice.benders.method.Termination;
import org.coppice.benders.node.Effort;
import org.coppice.benders.node.NodeJob;
import org.coppice.benders.pass.GiveUp;
import org.coppice.benders.policy.CutLimits;
import org.coppice.benders.policy.OwnCuts;
import org.coppice.benders.policy.PolicyTree;
import org.coppice.benders.policy.TrainedCuts;
import org.coppice.benders.strategy.AffineCut;
import org.coppice.benders.tuning.Tuning;
import org.coppice.internal.Confirmation;
import org.coppice.internal.Deadline;
import org.coppice.internal.Scaling;
import org.coppice.model.Outcome;
import org.coppice.model.Parameter;
import org.coppice.model.Stage;
import org.coppice.model.StochasticProgram;
import org.coppice.reformulation.Reformulation;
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
  private final Reformulation reformulation;
  private final StochasticProgram program;
  private final NodeJob job;
  private final Engine engine;
  private final Methods methods;
  private final Cascade cascade;
  private final CutLimits limits;

  /** The policy of the last solve, if the program is reformulated. */
  private @Nullable Policy latest;

  private boolean hasOwnCuts;
  private boolean closed;

  BendersSession(BendersSolver solver, StochasticProgram program) {
    this(solver, Reformulation.forCuts(program), null);
  }

  /** Opens a session with a given scaling, or else with the one that suits. */
  private BendersSession(
      BendersSolver solver, Reformulation reformulation, @Nullable Scaling scaling) {
    this.solver = solver;
    this.reformulation = reformulation;
    program = reformulation.program();

    TrainedCuts start = solver.start == null ? null : solver.start.cuts.adaptedTo(program);
    start = start == null || scaling == null ? start : start.withScaling(scaling);
    if (start != null && !start.shape().blocks().isEmpty() && !Methods.allowsBlocks(solver)) {
      start = OwnCuts.add(start, program.root(), List.of());
    }
    limits = start == null ? new CutLimits() : CutLimits.of(start);
    methods = new Methods(solver, reformulation, start, scaling);
    job = methods.job;
    hasOwnCuts = start != null;
    engine =
        new Engine(
            solver.given.contains(Setting.CUT_GENERATION)
                ? watched(methods.settings)
                : methods.settings,
            job);
    if (start != null) {
      start.addTo(job, engine.cuts());
    }
    cascade = new Cascade(methods, engine, start);
  }

  /** Returns settings that note whether any cut is the user's own. */
  private Settings watched(Settings settings) {
    return settings.withCutGeneration(
        trial -> {
          List<AffineCut> cuts = settings.cutGeneration().cuts(trial);
          hasOwnCuts = hasOwnCuts || !cuts.stream().allMatch(trial.bendersCut()::equals);
          return cuts;
        });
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
    Reformulation posed =
        firstStage.size() == 0
            ? reformulation
            : Reformulation.forCuts(reformulation.original().withFirstStage(firstStage));
    if (firstStage.size() > 0 && (!posed.isIdentity() || addsAnEntry(firstStage))) {
      return solveAfresh(posed, deadline);
    }
    limits.check(posed.program());
    List<String> warnings = new ArrayList<>(Tuning.changes());
    Attempt first = decompose(posed, deadline);
    warnings.addAll(job.scaled().scaling().warnings());
    Attempt last = first.failed() ? recover(posed, first, deadline, warnings) : first;
    BendersResult result = last.finish(warnings, deadline.elapsed(), solver.options().gap());
    latest = posed.isIdentity() ? null : result.policy();
    return result;
  }

  /** The session's LPs have no place for a coefficient that its program lacks. */
  private boolean addsAnEntry(Outcome changes) {
    return IntStream.range(0, changes.size())
        .mapToObj(changes::parameter)
        .anyMatch(
            changed ->
                changed.kind() == Parameter.Kind.COEFFICIENT
                    && !changed.constraint().terms().containsKey(changed.variable())
                    && !program.stage(0).randomParameters().contains(changed));
  }

  /**
   * A reformulation rests on the first stage, so the last cuts carry over only if they still fit.
   */
  private BendersResult solveAfresh(Reformulation posed, Deadline deadline) {
    Policy known = latest != null ? latest : solver.start;
    BendersSolver.Builder next = solver.toBuilder();
    next.start = known != null && known.cuts.fits(posed.program()) ? known : null;
    try (BendersSession fresh = new BendersSession(next.build(), posed, null)) {
      BendersResult result = fresh.solve(Outcome.none(), deadline);
      latest = result.policy();
      return result;
    }
  }

  /**
   * Tries other scaling, and the deterministic equivalent. A program that has failed once is not to
   * be trusted, so a second decomposition counts only if the equivalent does not contradict it.
   */
  private Attempt recover(
      Reformulation posed, Attempt failed, Deadline deadline, List<String> warnings) {
    Result failure = failed.result().build();
    Attempt last = failed;
    Scaling other = job.scaled().scaling().alternative(failure).orElse(null);
    if (other != null) {
      try (BendersSession fresh = new BendersSession(solver, posed, other)) {
        last = last.followedBy(fresh.decompose(posed, deadline));
      }
      warnings.add("rounding errors stopped the solve, so it began again with other scaling");
    }
    Attempt whole = mayHandOver(last) ? solveWhole(posed, deadline) : null;
    if (whole == null || whole.failed() || (!last.failed() && last.agreesWith(whole))) {
      return last;
    }
    warnings.add(
        "rounding errors stopped the decomposition, so the result is that of the deterministic"
            + " equivalent. The policy is not fully trained");
    return last.followedBy(whole);
  }

  private Attempt decompose(Reformulation posed, Deadline deadline) {
    Run run =
        engine.start(
            posed.program(), deadline, solver.listener != null ? solver.listener : unused -> {});
    Checkpoints checkpoints =
        new Checkpoints(
            solver.checkpoint, solver.checkpointInterval, () -> new Policy(snapshot(run), posed));
    run.progress().alsoTell(unused -> checkpoints.writeIfDue());
    Cascade.Ending ending = cascade.solve(run);
    checkpoints.write();
    return conclude(posed, run, ending);
  }

  /** A failure that the user's own cuts may have caused must not be covered up. */
  private boolean mayHandOver(Attempt last) {
    return !hasOwnCuts
        && last.strategy().method != Method.DETERMINISTIC_EQUIVALENT
        && Double.isFinite(Equivalent.size(job));
  }

  /** Solves the deterministic equivalent, or returns null if it is too large. */
  private @Nullable Attempt solveWhole(Reformulation posed, Deadline deadline) {
    Run run = engine.start(posed.program(), deadline, unused -> {});
    Strategy strategy =
        methods.explain(
            new Methods.Choice(
                Method.DETERMINISTIC_EQUIVALENT, "rounding errors stopped the decomposition"));
    try {
      return conclude(posed, run, Cascade.solveWhole(run, strategy));
    } catch (GiveUp e) {
      return null;
    }
  }

  /** Gathers what a run has found. */
  private Attempt conclude(Reformulation posed, Run run, Cascade.Ending ending) {
    Termination end = ending.termination();
    NodeSolution whole = ending.whole();
    TrainedCuts cuts = snapshot(run);
    Effort effort = run.progress().effort();
    Result.Builder result = describe(end, run.bounds(), cuts, whole);
    return new Attempt(
        end.status() == Status.OPTIMAL && whole == null
            ? confirmed(result, run.bounds(), effort)
            : result,
        new Policy(cuts, posed),
        engine.pools().trialStates(),
        run.progress().iterations(),
        effort,
        ending.strategy(),
        List.copyOf(run.warnings()));
  }

  /**
   * Checks an optimum in the user's units. Later nodes must be solved again for that, which is
   * needless if their LPs' own checks were as strict.
   */
  private Result.Builder confirmed(Result.Builder result, Bounds bounds, Effort effort) {
    boolean replays =
        (bounds.plans().length > 0 || (IntegerMethod.suits(program) && !solver.settings.proving()))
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
      engine.close();
    }
  }

  private TrainedCuts snapshot(Run run) {
    TrainedCuts cuts =
        TrainedCuts.of(run.program(), job, engine.cuts(), solver.options().backend());
    return cascade.withSections(limits.attachTo(cuts), run.bounds());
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
    boolean planned = end.interval() == null && Double.isFinite(bounds.upper());
    if (end.interval() != null) {
      result.confidenceInterval(bounds.unscale(end.interval()));
    } else if (planned) {
      result.objective(bounds.upper() / unit);
    }
    if (!bounds.contradict()) {
      result.provedBound(Math.min(bounds.lower(), bounds.upper()) / unit);
    }
    return result.solution(whole != null ? whole : PolicyTree.of(cuts, job, bounds, planned));
  }
}
