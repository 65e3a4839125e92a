package org.coppice.benders.integer;

import java.util.Arrays;
import java.util.List;
import java.util.concurrent.CancellationException;
import java.util.function.Consumer;
import java.util.function.DoublePredicate;
import java.util.function.Predicate;
import org.coppice.benders.integer.race.Race;
import org.coppice.benders.integer.race.SmallEquivalents;
import org.coppice.benders.integer.tree.NodeModel;
import org.coppice.benders.method.Bounds;
import org.coppice.benders.method.Ended;
import org.coppice.benders.method.Engine;
import org.coppice.benders.method.Equivalent;
import org.coppice.benders.method.FinalEvaluation;
import org.coppice.benders.method.FutureBounds;
import org.coppice.benders.method.MultistagePasses;
import org.coppice.benders.method.Run;
import org.coppice.benders.method.Settings;
import org.coppice.benders.method.StatisticalTest;
import org.coppice.benders.method.Stopping;
import org.coppice.benders.method.Termination;
import org.coppice.benders.method.Variant;
import org.coppice.benders.node.Effort;
import org.coppice.benders.pass.GiveUp;
import org.coppice.benders.pass.RootSolution;
import org.coppice.benders.strategy.CutGeneration;
import org.coppice.benders.tuning.IntegerTuning;
import org.coppice.benders.tuning.Tuning;
import org.coppice.internal.Block;
import org.coppice.internal.States;
import org.coppice.lp.LpSolver;
import org.coppice.model.Outcome;
import org.coppice.solver.NodeSolution;
import org.coppice.solver.SolveOptions;
import org.coppice.solver.Status;
import org.jspecify.annotations.Nullable;

/**
 * The parts of the main loop for one solve of an integer program. Each starts on the relaxation.
 */
public final class IntegerParts implements AutoCloseable {

  private final Run run;
  private final Knowledge knowledge;
  private final boolean linearRecourse;
  private final Relaxation relaxation;
  private final LpSolver solver;
  private final LpSolver spare;
  private final NodeModel model;
  private final Equivalent equivalent;
  private @Nullable Race race;

  IntegerParts(Run run, Knowledge knowledge) {
    this.run = run;
    this.knowledge = knowledge;
    equivalent = new Equivalent(run);
    Engine engine = run.engine();
    linearRecourse = !States.hasIntegerRecourse(run.program());
    if (!linearRecourse && Double.isFinite(engine.statedBound())) {
      FutureBounds.add(run);
      knowledge.takeOrdinaryCuts();
    }
    relaxation = new Relaxation(run, knowledge, relaxed(engine.settings()));
    solver = engine.context().solvers().borrow();
    spare = engine.context().solvers().borrow();
    Block first = engine.job().scaled().block(0, run.program().root().outcome(0));
    model =
        new NodeModel(
            knowledge.values, 0, first, engine.job().layout().root(), solver, run.clock());
  }

  /** What the user states of an integer recourse need not hold for its relaxation. */
  private Settings relaxed(Settings settings) {
    double gap = settings.options().gap();
    if (linearRecourse) {
      return settings.forRelaxation(gap / 4, settings.futureBound());
    }
    int sign = run.program().sense().sign();
    CutGeneration noHigher =
        trial -> {
          double[] state = trial.state();
          double most = sign * trial.bendersCut().valueAt(state);
          return settings.cutGeneration().cuts(trial).stream()
              .filter(cut -> sign * cut.valueAt(state) <= most)
              .toList();
        };
    return settings
        .forRelaxation(Math.max(gap, IntegerTuning.RELAXED_GAP), Double.NaN)
        .withCutGeneration(noHigher);
  }

  /**
   * Gives a policy a few cuts, before the equivalent or the tenders do the solving.
   *
   * @return how the solve ends if the relaxation is infeasible; otherwise null
   */
  public @Nullable Termination warmUp() {
    int passes =
        Math.min(run.engine().settings().iterationLimit() / 2, IntegerTuning.WARM_UP_PASSES);
    Termination end =
        relaxation.solve(Outcome.none(), own -> run.progress().iterations() >= passes).end();
    return end.status() == Status.INFEASIBLE ? end : null;
  }

  /** Returns the parts of one search of the first stage. */
  public Variant branchAndCut() {
    if (linearRecourse) {
      Runnable start =
          () -> {
            Status status = relaxFully(IntegerTuning.IDLE_RELAXED_BATCHES);
            // With two stages, the search can go on from any cuts.
            boolean cutShort =
                status == Status.ITERATION_LIMIT && run.program().stages().size() == 2;
            if (status != Status.OPTIMAL && !cutShort) {
              throw new GiveUp("the linear relaxation could not be solved exactly");
            }
          };
      IntegerRoot root = new BranchAndCut(run, knowledge, model);
      accompany(root, root::priceByLps);
      FinalEvaluation atLimit =
          atLimit(
              () -> {
                throw new GiveUp("the search had found no point when it reached a limit");
              },
              Termination::of);
      return new Variant(
          start, root, new LinearRecourse(run, root, relaxation), (pass, next) -> null, atLimit);
    }
    IntegerSeparator separator = new IntegerSeparator(run, knowledge);
    IntegerRecourse secondStage = new IntegerRecourse(run, knowledge, separator);
    IntegerRoot root = new BranchAndCut(run, knowledge, model);
    Runnable start =
        () -> {
          relaxFully(IntegerTuning.IDLE_RELAXED_BATCHES);
          run.clock().reserve(true);
        };
    return new Variant(
        start,
        root,
        secondStage,
        watch(IntegerTuning.IDLE_POINTS, separator),
        atLimit(() -> settle(root, secondStage::price), Termination::of));
  }

  /** Returns the parts of one search of the first stage and the tenders. */
  public Variant branchOnTenders() {
    BranchOnTenders search = new BranchOnTenders(run, knowledge, model, spare);
    accompany(search, search::run);
    Runnable start =
        () -> {
          Termination infeasible = warmUp();
          if (infeasible != null) {
            throw new Ended(infeasible);
          }
          relaxation.checkLimits();
        };
    return new Variant(
        start,
        search,
        search,
        (pass, next) -> null,
        atLimit(() -> settle(search, search::run), Termination::of));
  }

  /**
   * Returns the parts of stochastic dual dynamic integer programming (Zou, Ahmed and Sun, 2019):
   * the usual passes, with integer decisions on the way down and integer cuts on the way back.
   */
  public Variant sddip() {
    Engine engine = run.engine();
    IntegerSeparator separator = new IntegerSeparator(run, knowledge);
    IntegerRoot root = new IntegerRoot(run, knowledge, model);
    if (run.program().cycle().isPresent()) {
      ClosurePasses passes = new ClosurePasses(run, knowledge, separator);
      return new Variant(
          () -> relaxFully(IntegerTuning.IDLE_RELAXED_PASSES),
          root,
          passes,
          passes,
          atLimit(() -> settle(root, unused -> {}), Termination::of));
    }
    long budget = engine.settings().exactBudget() / IntegerTuning.WEIGHT_OF_A_NODE;
    boolean small =
        Arrays.stream(run.program().treeNodeCounts()).sum() <= IntegerTuning.SMALL_INTEGER_TREE
            || separator.listsAllStates();
    DoublePredicate suffices = cost -> maySettle(separator) && run.isWithinStatisticalGap(cost);
    MultistagePasses passes =
        new MultistagePasses(
            run,
            engine.newTreePasses(engine.subproblems().with(separator, separator), budget, suffices),
            small && budget > 0
                ? MultistagePasses.FirstExactPass.AT_ONCE
                : MultistagePasses.FirstExactPass.ONCE_A_SAMPLE_LOOKS_GOOD);
    separator.neglectSmallGapsWhile(
        () -> passes.mayNeedEstimate() && passes.hasSampled() && !engine.settings().proving());
    StatisticalTest test = new StatisticalTest(run, root, passes, budget);

    return new Variant(
        () -> relaxFully(IntegerTuning.IDLE_RELAXED_PASSES),
        root,
        passes,
        new SddipStopping(run, passes, suffices, test)
            .or(watch(IntegerTuning.IDLE_INTEGER_PASSES, separator)),
        atLimit(() -> settle(root, unused -> {}), test));
  }

  /** Gives a search the help of the equivalent, and of those of samples, as far as they can run. */
  private void accompany(IntegerRoot root, Consumer<RootSolution> price) {
    Engine engine = run.engine();
    SolveOptions options = engine.settings().options();
    Consumer<double[]> pricer = primal -> root.offer(primal, price);
    if (Race.suits(engine.job(), options)) {
      race = new Race(run, equivalent, pricer, List.of(engine.workers(), relaxation.workers()));
      relaxation.paceBy(race::keepPace);
      root.atEachStep(race::keepPace);
    }
    if (SmallEquivalents.suits(run.program(), options)) {
      SmallEquivalents samples = new SmallEquivalents(run, pricer);
      root.atEachStep(bound -> samples.searchIfDue());
    }
  }

  /**
   * Leaves the solve to the equivalent, which may have been running all along. A limit that comes
   * first is left to the next method, which can still find a point.
   */
  public Termination handOver() {
    Termination end =
        race != null ? race.await() : relaxation.hasReachedLimit() ? null : equivalent.solve();
    if (end == null
        || (end.status() == Status.ITERATION_LIMIT && run.bounds().rootPrimal() == null)) {
      throw new GiveUp("a limit was reached before the equivalent was solved");
    }
    return end;
  }

  /** Returns how a solve ends once all that has been found beside its method is taken in. */
  public Termination conclude(Termination end) {
    return race != null ? race.conclude(end) : end;
  }

  /** Returns the equivalent's decisions, if they are the best. */
  public @Nullable NodeSolution wholeSolution() {
    return equivalent.solution();
  }

  /** On a continuous state exact passes may never meet, so they get the exact budget in LPs. */
  private boolean maySettle(IntegerSeparator separator) {
    Settings settings = run.engine().settings();
    return !settings.proving()
        && !knowledge.isFinite()
        && separator.work() > Math.max(settings.exactBudget(), Tuning.DEFAULT_BUDGET);
  }

  /** The relaxation finds no integer point, so it never gets more than half of a limit. */
  private Status relaxFully(int idle) {
    Stagnation stagnation = new Stagnation(idle);
    int half = run.engine().settings().iterationLimit() / 2;
    Predicate<Bounds> enough =
        own ->
            Double.isFinite(own.lower())
                && (run.progress().iterations() >= half
                    || run.clock().deadline().share() >= 0.5
                    || (!linearRecourse && stagnation.record(own)));
    Termination end = relaxation.solve(Outcome.none(), enough).end();
    Status status = end.status();
    if (status == Status.INFEASIBLE) {
      throw new Ended(end);
    }
    if (run.bounds().proveOptimality()) {
      throw new Ended(Termination.of(Status.OPTIMAL));
    }
    relaxation.checkLimits();
    if (status == Status.UNBOUNDED) {
      throw new GiveUp("the linear relaxation is unbounded");
    }
    return status;
  }

  /** With finitely many states a search must end. Otherwise it has to keep making progress. */
  private Stopping watch(int window, IntegerSeparator separator) {
    Stagnation stagnation = new Stagnation(window);
    boolean finite = knowledge.isFinite();
    double chance =
        IntegerTuning.LEAST_WORK
            + IntegerTuning.WORK_PER_ITEM * Equivalent.size(run.engine().job());
    return (pass, next) -> {
      if (!finite && (stagnation.record(run.bounds()) || separator.work() > chance)) {
        throw new GiveUp("the cuts cannot close the gap");
      }
      return null;
    };
  }

  /** Returns an evaluation that first sees to it that there is a first stage to report. */
  private FinalEvaluation atLimit(Runnable findPoint, FinalEvaluation otherwise) {
    return limit -> {
      if (run.bounds().rootPrimal() == null && !run.clock().getAsBoolean()) {
        findPoint.run();
      }
      return run.bounds().proveOptimality()
          ? Termination.of(Status.OPTIMAL)
          : otherwise.evaluate(limit);
    };
  }

  private void settle(IntegerRoot root, Consumer<RootSolution> price) {
    try {
      RootSolution point = root.anyPoint();
      if (point != null) {
        run.bounds().adopt(point.primal());
        price.accept(point);
      }
    } catch (CancellationException | GiveUp e) {
      // The bounds so far still hold.
    }
  }

  @Override
  public void close() {
    if (race != null) {
      race.close();
    }
    run.progress().add(new Effort(model.effort().lpSolves(), 0, 0));
    run.engine().context().solvers().giveBack(spare);
    run.engine().context().solvers().giveBack(solver);
    relaxation.close();
  }
}
