package org.coppice.benders.integer;

import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Deque;
import java.util.concurrent.CancellationException;
import java.util.function.Consumer;
import java.util.function.DoublePredicate;
import org.coppice.benders.integer.tree.NodeModel;
import org.coppice.benders.method.Ended;
import org.coppice.benders.method.Engine;
import org.coppice.benders.method.Equivalent;
import org.coppice.benders.method.FinalEvaluation;
import org.coppice.benders.method.FutureBounds;
import org.coppice.benders.method.MultistagePasses;
import org.coppice.benders.method.Run;
import org.coppice.benders.method.StatisticalTest;
import org.coppice.benders.method.Stopping;
import org.coppice.benders.method.Termination;
import org.coppice.benders.method.Variant;
import org.coppice.benders.node.Effort;
import org.coppice.benders.pass.GiveUp;
import org.coppice.benders.pass.RootSolution;
import org.coppice.benders.tuning.IntegerTuning;
import org.coppice.internal.Block;
import org.coppice.internal.States;
import org.coppice.lp.LpSolver;
import org.coppice.solver.Status;

/**
 * The parts of the main loop for one solve of an integer program. Each starts on the relaxation.
 */
public final class IntegerParts implements AutoCloseable {

  private final Run run;
  private final Knowledge knowledge;
  private final boolean linearRecourse;
  private final Relaxation relaxation;
  private final Deque<LpSolver> borrowed = new ArrayDeque<>();
  private final NodeModel model;
  private final Equivalents equivalents;

  IntegerParts(Run run, Knowledge knowledge) {
    this.run = run;
    this.knowledge = knowledge;
    Engine engine = run.engine();
    linearRecourse = !States.hasIntegerRecourse(run.program());
    if (!linearRecourse && Double.isFinite(engine.statedBound())) {
      FutureBounds.add(run);
      knowledge.takeOrdinaryCuts();
    }
    relaxation = new Relaxation(run, knowledge);
    equivalents = new Equivalents(run, relaxation);
    Block first = engine.job().scaled().block(0, run.program().root().outcome(0));
    model =
        new NodeModel(
            knowledge.values, 0, first, engine.job().layout().root(), borrow(), run.clock());
  }

  private LpSolver borrow() {
    borrowed.push(run.engine().context().solvers().borrow());
    return borrowed.element();
  }

  public Equivalents equivalents() {
    return equivalents;
  }

  /** Returns the parts of one search of the first stage. */
  public Variant branchAndCut() {
    if (linearRecourse) {
      Runnable start =
          () -> {
            Status status = relaxation.solveFully(IntegerTuning.IDLE_RELAXED_BATCHES);
            // With two stages, the search can go on from any cuts.
            boolean cutShort =
                status == Status.ITERATION_LIMIT && run.program().stages().size() == 2;
            if (status != Status.OPTIMAL && !cutShort) {
              throw new GiveUp("the linear relaxation could not be solved exactly");
            }
          };
      IntegerRoot root = new BranchAndCut(run, knowledge, model);
      equivalents.accompany(root, root::priceByLps);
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
          relaxation.solveFully(IntegerTuning.IDLE_RELAXED_BATCHES);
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
    BranchOnTenders search = new BranchOnTenders(run, knowledge, model, borrow());
    equivalents.accompany(search, search::run);
    Runnable start =
        () -> {
          Termination infeasible = relaxation.warmUp();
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
          () -> relaxation.solveFully(IntegerTuning.IDLE_RELAXED_PASSES),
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
        () -> relaxation.solveFully(IntegerTuning.IDLE_RELAXED_PASSES),
        root,
        passes,
        new SddipStopping(run, passes, suffices, test)
            .or(watch(IntegerTuning.IDLE_INTEGER_PASSES, separator)),
        atLimit(() -> settle(root, unused -> {}), test));
  }

  /** On a continuous state exact passes may never meet, so they get the exact budget in LPs. */
  private boolean maySettle(IntegerSeparator separator) {
    return !run.engine().settings().proving()
        && !knowledge.isFinite()
        && separator.hasSpentBudget();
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
    equivalents.close();
    run.progress().add(new Effort(model.effort().lpSolves(), 0, 0));
    borrowed.forEach(run.engine().context().solvers()::giveBack);
    relaxation.close();
  }
}
