package org.coppice.extensive.tree;

import com.google.common.base.Stopwatch;
import java.time.Duration;
import java.util.BitSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CancellationException;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.BooleanSupplier;
import org.coppice.internal.Confirmation;
import org.coppice.internal.Deadline;
import org.coppice.internal.Diagnoses;
import org.coppice.internal.Elastic;
import org.coppice.internal.LooseLimits;
import org.coppice.internal.Rays;
import org.coppice.internal.Rounding;
import org.coppice.internal.ScaledCurve;
import org.coppice.internal.ScaledProgram;
import org.coppice.internal.Scaling;
import org.coppice.internal.SmallConflict;
import org.coppice.internal.Subtree;
import org.coppice.internal.TangentSolver;
import org.coppice.internal.Tolerances;
import org.coppice.lp.LinearProgram;
import org.coppice.lp.LpMethod;
import org.coppice.lp.LpSolver;
import org.coppice.lp.LpStatus;
import org.coppice.model.StochasticProgram;
import org.coppice.solver.Diagnosis;
import org.coppice.solver.Result;
import org.coppice.solver.SolveOptions;
import org.coppice.solver.Status;
import org.coppice.support.SearchObserver;
import org.jspecify.annotations.Nullable;

/** One solve of a deterministic equivalent. */
public final class ExtensiveRun {
  /** How long a stopped solve is waited for. Only a back end that cannot stop needs it. */
  public static final Duration GRACE = Duration.ofSeconds(10);

  private static final double DESCENT_TOLERANCE = 1e-9;

  /** The share of the gap that tangents may hide. The last digits would take half of the rounds. */
  private static final double CURVE_SHARE = 1.0 / 16;

  private final StochasticProgram program;
  private final SolveOptions options;
  private final LpMethod method;
  private final Deadline deadline;
  private final BooleanSupplier stop;
  private final Set<RiskLp.Envelope> envelopes = new LinkedHashSet<>();
  private final AtomicInteger solves = new AtomicInteger();

  private @Nullable SearchObserver observer;
  private double integerGap;

  /** Its own lock, because a stopped solve reads it while the back end may still be running. */
  private final Stopwatch lpTime = Stopwatch.createUnstarted();

  /** Prepares a solve that ends soon after {@code stop} says so. */
  public ExtensiveRun(
      StochasticProgram program,
      SolveOptions options,
      LpMethod method,
      Deadline deadline,
      BooleanSupplier stop) {
    this.program = program;
    this.options = options;
    this.method = method;
    this.deadline = deadline;
    this.stop = stop;
  }

  /**
   * Has an observer hear of a risk-neutral search, if the back end can tell of it. Bounds and costs
   * are in the program's sense and units, and points hold the first stage alone.
   */
  public void observe(SearchObserver value) {
    observer = value;
  }

  /** Solves on the calling thread. */
  public Result.Builder solve() {
    Optional<Scaling> ofCosts = Scaling.ofCostsAlone(program);
    Scaling scaling = ofCosts.orElseGet(() -> Scaling.of(program));
    Result.Builder first = solve(scaling, ofCosts.isPresent());
    Result.Builder last =
        Optional.of(first.build())
            .filter(ExtensiveRun::hasFailed)
            .flatMap(scaling::alternative)
            .map(other -> solve(other, false))
            .filter(again -> !hasFailed(again.build()))
            .orElse(first);
    return finish(last.warnings(scaling.warnings()));
  }

  private static boolean hasFailed(Result result) {
    return result.status() == Status.NUMERICAL_FAILURE;
  }

  private Result.Builder solve(Scaling scaling, boolean tame) {
    envelopes.clear();
    try (LpSolver lp = options.backend().open()) {
      TreeLp original = form(scaling, ScaledProgram.Form.ORIGINAL, tame);
      if (observer != null
          && program.isLinear()
          && original instanceof ExpectationLp expectation
          && lp instanceof SearchObserver.Subject subject) {
        subject.observe(expectation.translating(observer));
      }
      // The back end's gap leaves out the constant, so beside one only a full search is safe.
      integerGap = original.tree.block().constant == 0 ? options.gap() / 2 : 0;
      LpStatus status = solve(original, lp);
      if (status == LpStatus.UNBOUNDED) {
        status = settleUnbounded(original, lp);
      }
      return switch (status) {
        case OPTIMAL -> optimal(original);
        case UNBOUNDED -> unbounded();
        case STOPPED -> bestSoFar(original);
        case INFEASIBLE, FAILED -> infeasible(original, lp, status == LpStatus.INFEASIBLE);
      };
    } catch (CancellationException e) {
      return Result.builder(program, deadline.status());
    }
  }

  /** Returns the result of a solve that has not heeded its stop. Any thread may ask. */
  public Result.Builder stopped() {
    return finish(Result.builder(program, deadline.status()));
  }

  /** The ray may be an artefact of missing risk rows, and the program may be infeasible as well. */
  private LpStatus settleUnbounded(TreeLp original, LpSolver lp) {
    Scaling scaling = original.scaled.scaling();
    if (!program.isRiskNeutral()) {
      TreeLp recession = form(scaling, ScaledProgram.Form.RECESSION, false);
      LpStatus status = solve(recession, lp);
      if (status == LpStatus.OPTIMAL && recession.objective() > -DESCENT_TOLERANCE) {
        status = solve(original, lp);
        return status == LpStatus.UNBOUNDED ? LpStatus.FAILED : status;
      }
      if (status != LpStatus.OPTIMAL) {
        return status == LpStatus.STOPPED ? status : LpStatus.FAILED;
      }
    }
    LpStatus status =
        solve(
            new ExpectationLp(
                new ScaledProgram(program, scaling, ScaledProgram.Form.FEASIBILITY), false, stop),
            lp);
    return status == LpStatus.OPTIMAL
        ? LpStatus.UNBOUNDED
        : status == LpStatus.UNBOUNDED ? LpStatus.INFEASIBLE : status;
  }

  private TreeLp form(Scaling scaling, ScaledProgram.Form form, boolean tame) {
    ScaledProgram scaled = new ScaledProgram(program, scaling, form);
    return program.isRiskNeutral()
        ? new ExpectationLp(scaled, tame, stop)
        : new RiskLp(scaled, envelopes, options.gap(), stop);
  }

  private LpStatus solve(TreeLp form, LpSolver backend) {
    List<ScaledCurve> curves = form.tree.block().curves;
    LpSolver lp =
        form instanceof ExpectationLp expectation
            ? TangentSolver.forWholeProgram(
                backend, curves, value -> CURVE_SHARE * options.gap() * expectation.sizeAt(value))
            : TangentSolver.around(backend, curves);
    lp.setIntegerGap(integerGap);
    return form.solve(lp, whole -> run(whole, lp));
  }

  private LpStatus run(LinearProgram whole, LpSolver lp) {
    return LooseLimits.solve(whole, lp, () -> run(lp));
  }

  private LpStatus run(LpSolver lp) {
    synchronized (lpTime) {
      lpTime.start();
    }
    LpStatus status = stop.getAsBoolean() ? LpStatus.STOPPED : lp.solve(method, stop);
    synchronized (lpTime) {
      lpTime.stop();
    }
    solves.incrementAndGet();
    return status;
  }

  private Result.Builder optimal(TreeLp form) {
    double scale = form.scaled.scaling().cost();
    double scaledObjective = form.objective();
    double objective = scaledObjective / scale;
    // Where costs tie, the solution may lie out at a loose bound, and its cost be mostly rounding.
    double scaledBound = form.bound - Rounding.narrowMargin(form.costSize());
    double bound = scaledBound / scale;
    boolean met =
        Result.relativeGap(Math.min(bound, objective), Math.max(bound, objective)) <= options.gap();
    Result.Builder result =
        met ? Result.builder(program, Status.OPTIMAL) : failure("the bounds did not meet", form);
    result
        .objective(objective)
        .provedBound(Math.min(scaledBound, scaledObjective) / scale)
        .solution(new TreeSolution(form, form.tree.members().get(0)));
    return Confirmation.of(result, options.gap(), Long.MAX_VALUE);
  }

  private Result.Builder bestSoFar(TreeLp form) {
    double scale = form.scaled.scaling().cost();
    Result.Builder result = Result.builder(program, deadline.status());
    if (!form.hasIncumbent) {
      return result.provedBound(form.bound / scale);
    }
    return result
        .objective(form.objective() / scale)
        .provedBound(Math.min(form.bound, form.objective()) / scale)
        .solution(new TreeSolution(form, form.tree.members().get(0)));
  }

  private Result.Builder unbounded() {
    Result.Builder result = Result.builder(program, Status.UNBOUNDED);
    Diagnosis ray = Rays.explain(program, options.backend(), stop);
    return ray == null ? result : result.diagnosis(ray);
  }

  /**
   * Stretches the rows. That confirms infeasibility, and finds it where the back end has failed.
   */
  private Result.Builder infeasible(TreeLp form, LpSolver backend, boolean claimed) {
    Subtree tree = form.tree;
    LpSolver lp = TangentSolver.forFeasibility(backend, tree.block().curves);
    LinearProgram whole = named(form);
    int crossed = Elastic.crossedColumn(whole);
    Set<String> rows = new LinkedHashSet<>();
    List<Subtree.Member> path = tree.members().subList(0, 1);
    if (crossed >= 0) {
      path = tree.blame(crossed, rows);
    } else if (run(Elastic.of(whole), lp) == LpStatus.OPTIMAL
        && lp.bound() > (claimed ? 0 : Tolerances.LARGEST_STRETCH)) {
      BitSet marked = SmallConflict.marked(lp.duals(), whole.rowCount());
      path = tree.blame(new SmallConflict(whole, lp, stop).within(marked), rows);
    } else if (stop.getAsBoolean()) {
      return Result.builder(program, deadline.status());
    } else if (!claimed) {
      return failure("the deterministic equivalent could not be solved", form);
    } else if (tree.block().integers.isEmpty()) {
      return failure("the back end's claim of infeasibility could not be confirmed", form);
    }
    List<String> scenario =
        path.stream().map(step -> Diagnoses.step(step.node, step.outcome)).toList();
    return Result.builder(program, Status.INFEASIBLE)
        .diagnosis(
            Diagnoses.infeasible(
                program.stage(path.size() - 1), scenario, List.copyOf(rows), whole));
  }

  private Result.Builder failure(String what, TreeLp form) {
    return Result.builder(program, Status.NUMERICAL_FAILURE)
        .diagnosis(
            Diagnoses.failure(what, program.stage(0), List.of(program.root().name()), named(form)));
  }

  private static LinearProgram named(TreeLp form) {
    return form.tree
        .block()
        .toLinearProgram(new double[0], 1)
        .names(form.tree.columnNames(), form.tree.rowNames())
        .build();
  }

  private Result.Builder finish(Result.Builder result) {
    return result.effort(solves.get(), solves.get(), deadline.elapsed());
  }

  /** Returns the time spent in the back end's solves. */
  public Duration lpTime() {
    synchronized (lpTime) {
      return lpTime.elapsed();
    }
  }
}
