package org.coppice.benders.integer;

import java.util.List;
import java.util.concurrent.CancellationException;
import java.util.function.LongSupplier;
import java.util.function.Predicate;
import org.coppice.benders.integer.tree.Candidate;
import org.coppice.benders.integer.tree.Minimum;
import org.coppice.benders.integer.tree.NodeModel;
import org.coppice.benders.integer.tree.SearchFailure;
import org.coppice.benders.integer.tree.TreeSearch;
import org.coppice.benders.method.Bounds;
import org.coppice.benders.method.Method;
import org.coppice.benders.method.Run;
import org.coppice.benders.method.Settings;
import org.coppice.benders.method.Termination;
import org.coppice.benders.node.Effort;
import org.coppice.benders.node.NodeJob;
import org.coppice.benders.strategy.Algorithm;
import org.coppice.internal.Diagnoses;
import org.coppice.internal.States;
import org.coppice.lp.LinearProgram;
import org.coppice.lp.LpSolver;
import org.coppice.model.Outcome;
import org.coppice.model.StochasticProgram;
import org.coppice.solver.Diagnosis;
import org.coppice.solver.Status;
import org.jspecify.annotations.Nullable;

/**
 * One solve of an integer program: its relaxation, then a search, and what follows if that fails.
 */
final class IntegerSolve {
  /** The relaxation only supplies first cuts to an integer recourse, so it need not be exact. */
  private static final double RELAXED_GAP = 1e-3;

  /** The iterations without progress after which each part gives up. */
  private static final int IDLE_RELAXED_PASSES = 3;

  private static final int IDLE_RELAXED_BATCHES = 20;

  private static final int IDLE_PASSES = 40;
  private static final int IDLE_POINTS = 300;

  /** The passes that give a policy some cuts, where the equivalent is going to do the solving. */
  private static final int FEW_PASSES = 10;

  /** The LPs spent on finding a first stage to report, after a limit has been reached. */
  private static final int LAST_SEARCH = 2000;

  final Equivalent equivalent;
  Algorithm algorithm;

  private final Run run;
  private final Bounds bounds;
  private final StochasticProgram program;
  private final Knowledge knowledge;
  private final NodeModel root;
  private final Method linear;
  private final boolean proving;
  private final boolean linearRecourse;
  private @Nullable IntegerRecourse secondStage;
  private @Nullable Sddip passes;

  IntegerSolve(Run run, Knowledge knowledge, LpSolver solver, Method linear, boolean proving) {
    this.linear = linear;
    this.proving = proving;
    this.run = run;
    this.knowledge = knowledge;
    bounds = run.bounds();
    program = run.program();
    equivalent = new Equivalent(run);
    linearRecourse = !States.hasIntegerRecourse(program);
    algorithm =
        linearRecourse || run.engine().master().isTwoStage()
            ? Algorithm.BRANCH_AND_CUT
            : Algorithm.SDDIP;
    NodeJob job = run.engine().job();
    root =
        new NodeModel(
            knowledge.values,
            0,
            job.scaled().block(0, program.root().outcome(0)),
            job.layout().root(),
            solver,
            run.clock());
  }

  Termination solve() {
    try (Refiner refiner = linearRecourse ? null : new Refiner(run, knowledge)) {
      boolean twoStages = algorithm == Algorithm.BRANCH_AND_CUT;
      secondStage = refiner != null && twoStages ? new IntegerRecourse(run, refiner) : null;
      try {
        return decompose(refiner);
      } catch (Stopped e) {
        return cutShort(e.status);
      } catch (CancellationException e) {
        return cutShort(run.clock().status());
      } catch (SearchFailure e) {
        return fallBack(String.valueOf(e.getMessage()));
      }
    } finally {
      run.clock().reserve(false);
      run.progress().add(new Effort(root.solves(), 0, 0));
    }
  }

  private Termination decompose(@Nullable Refiner refiner) {
    Settings settings = run.engine().settings();
    double gap = settings.options().gap();
    boolean handOver = equivalent.isBetter(knowledge);
    try (Relaxation relaxation =
        new Relaxation(
            run,
            knowledge,
            linearRecourse
                ? settings.withGap(gap / 4)
                : settings.forSideQuestion(Math.max(gap, RELAXED_GAP)))) {
      Termination relaxed = relaxation.solve(Outcome.none(), relaxedEnough(handOver)).end();
      if (relaxed.status() == Status.INFEASIBLE) {
        return relaxed;
      }
      relaxation.checkLimits();
      Termination whole = handOver ? solveEquivalent() : null;
      if (whole != null) {
        return whole;
      }
      if (relaxed.status() == Status.UNBOUNDED) {
        throw new SearchFailure("the linear relaxation is unbounded");
      }
      if (refiner == null) {
        if (relaxed.status() != Status.OPTIMAL) {
          throw new SearchFailure("the linear relaxation could not be solved exactly");
        }
        return branchAndCut(new LinearRecourse(run, relaxation), () -> {});
      }
    }
    if (secondStage != null) {
      run.clock().reserve(true);
      return branchAndCut(secondStage, watch(IDLE_POINTS, refiner::work));
    }
    passes = new Sddip(run, knowledge, refiner, root, proving);
    Termination end = passes.solve(watch(IDLE_PASSES, refiner::work));
    return end == null ? infeasible() : checked(end);
  }

  /** The relaxation finds no integer point, so it never gets more than half of a limit. */
  private Predicate<Bounds> relaxedEnough(boolean handOver) {
    Stagnation stagnation =
        new Stagnation(algorithm == Algorithm.SDDIP ? IDLE_RELAXED_PASSES : IDLE_RELAXED_BATCHES);
    int half = run.engine().settings().iterationLimit() / 2;
    return own -> {
      int passes = run.progress().iterations();
      if (handOver) {
        return passes >= Math.min(half, FEW_PASSES);
      }
      return Double.isFinite(own.lower())
          && (passes >= half
              || run.clock().deadline().share() >= 0.5
              || (!linearRecourse && stagnation.record(own)));
    };
  }

  /** With finitely many states a search must end. Otherwise it has to keep making progress. */
  private Runnable watch(int window, LongSupplier work) {
    Stagnation stagnation = new Stagnation(window);
    boolean finite = knowledge.isFinite();
    return () -> {
      if (!finite
          && !bounds.haveMet()
          && (stagnation.record(bounds) || equivalent.isDue(work.getAsLong()))) {
        throw new SearchFailure("the cuts cannot close the gap");
      }
    };
  }

  private Termination branchAndCut(Recourse recourse, Runnable watch) {
    if (!new BranchAndCut(run, root, recourse, watch).search()) {
      return infeasible();
    }
    run.progress().report(true, bounds.upper());
    if (!bounds.haveMet()) {
      throw new SearchFailure("the cuts cannot close the gap");
    }
    return checked(Termination.of(Status.OPTIMAL));
  }

  private Termination checked(Termination end) {
    return bounds.contradict() ? failure("rounding errors made a cut invalid") : end;
  }

  private Termination infeasible() {
    if (Double.isFinite(bounds.upper())) {
      return failure("rounding errors made a feasibility cut invalid");
    }
    return Termination.of(
        Status.INFEASIBLE,
        Diagnoses.infeasible(
            program.stage(0), List.of(program.root().name()), List.of(), firstStage()));
  }

  private Termination cutShort(Status status) {
    if (bounds.haveMet()) {
      return checked(Termination.of(Status.OPTIMAL));
    }
    run.clock().reserve(false);
    if (bounds.rootPrimal() == null && !run.clock().getAsBoolean()) {
      if (linearRecourse) {
        return byLinearPasses();
      }
      settleForAnyPoint();
    }
    return checked(passes == null ? Termination.of(status) : passes.conclude(status));
  }

  /** Takes the first stage that the cuts favour, and prices it if one stage follows. */
  private void settleForAnyPoint() {
    try {
      root.pose(new double[0]);
      Candidate first = Minimum.roughly(root, new TreeSearch(root), 0, LAST_SEARCH).best();
      if (first != null) {
        bounds.adopt(first.primal());
        if (secondStage != null) {
          secondStage.price(first);
        }
      }
    } catch (CancellationException | SearchFailure e) {
      // The bounds so far still hold.
    }
  }

  private Termination byLinearPasses() {
    algorithm = Algorithm.NESTED_BENDERS;
    return linear.solve(run);
  }

  /** Tries what is left after decomposition has given up. */
  private Termination fallBack(String reason) {
    run.clock().reserve(false);
    if (linearRecourse) {
      return byLinearPasses();
    }
    Termination whole = equivalent.fits() ? solveEquivalent() : null;
    if (whole != null) {
      return whole;
    }
    Termination end = cutShort(Status.ITERATION_LIMIT);
    String message =
        "not proved optimal: "
            + reason
            + ". The bounds hold. The deterministic equivalent, or states that are bounded"
            + " integers, would close the gap";
    return end.status() == Status.ITERATION_LIMIT
        ? new Termination(
            end.status(),
            end.pathCosts(),
            new Diagnosis(message, 0, List.of(program.root().name()), List.of(), null))
        : end;
  }

  private @Nullable Termination solveEquivalent() {
    Termination end = equivalent.solve();
    algorithm = end == null ? algorithm : Algorithm.DETERMINISTIC_EQUIVALENT;
    return end == null ? null : checked(end);
  }

  private Termination failure(String what) {
    return Termination.of(
        Status.NUMERICAL_FAILURE,
        Diagnoses.failure(what, program.stage(0), List.of(program.root().name()), firstStage()));
  }

  private LinearProgram firstStage() {
    return run.engine()
        .job()
        .scaled()
        .block(0, program.root().outcome(0))
        .toLinearProgram(new double[0], 1)
        .build();
  }
}
