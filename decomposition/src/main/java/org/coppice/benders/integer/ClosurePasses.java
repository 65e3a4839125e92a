package org.coppice.benders.integer;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Random;
import org.coppice.benders.layout.Group;
import org.coppice.benders.method.Run;
import org.coppice.benders.method.Stopping;
import org.coppice.benders.method.Termination;
import org.coppice.benders.pass.GiveUp;
import org.coppice.benders.pass.GroupRisk;
import org.coppice.benders.pass.PassResult;
import org.coppice.benders.pass.Passes;
import org.coppice.benders.pass.Plan;
import org.coppice.benders.pass.RootSolution;
import org.coppice.benders.pass.Trial;
import org.coppice.benders.pass.Visit;
import org.coppice.benders.tuning.IntegerTuning;
import org.coppice.internal.Cycles;
import org.coppice.solver.Status;
import org.jspecify.annotations.Nullable;

/**
 * The passes of SDDiP on a cycle. A pass follows the cuts' decisions until they lead to no new
 * state, prices that {@link PolicyGraph}, and cuts on the way back. Where a step leads to too many
 * new states it follows a sample of them, and gives no upper bound.
 */
final class ClosurePasses implements Passes, Stopping {
  private final Run run;
  private final Knowledge knowledge;
  private final IntegerSeparator separator;
  private final RoundSweep sweep;
  private final WorkShare sweeping = new WorkShare(IntegerTuning.SWEEP_SHARE);
  private final Random random;
  private final Stagnation stagnation = new Stagnation(IntegerTuning.IDLE_INTEGER_PASSES);
  private final long mostStates;
  private final int longestPath;

  /** The most new states that one step follows. */
  private int width = 1;

  private long followed;
  private int version;
  private boolean closed;
  private boolean overBudget;

  ClosurePasses(Run run, Knowledge knowledge, IntegerSeparator separator) {
    this.run = run;
    this.knowledge = knowledge;
    this.separator = separator;
    sweep = new RoundSweep(run, knowledge, separator);
    random = new Random(run.seed());
    int outcomes =
        run.engine().job().layout().groups().stream().mapToInt(Group::outcomes).max().orElse(1);
    longestPath = Cycles.fullLength(run.program());
    mostStates =
        Math.max(
            longestPath,
            run.engine().settings().exactBudget() / IntegerTuning.WEIGHT_OF_A_NODE / outcomes);
  }

  @Override
  public PassResult run(RootSolution root) {
    long before = separator.work();
    version = knowledge.values.version();
    PolicyGraph graph = new PolicyGraph();
    List<List<Trial>> steps = follow(root.visit(), graph);
    PassResult pass = PassResult.sampled(root);
    if (closed) {
      GroupRisk risk = run.engine().subproblems().risk();
      double cost = graph.cost(root.visit(), risk, knowledge.tolerance(run) / 2, run.clock());
      run.bounds().offerUpper(cost, root.primal(), Plan.NONE);
      pass.setEstimate(cost);
    }
    // Further cuts could only change the policy that has just been proved.
    for (int k = steps.size() - 1; k >= 0 && !run.bounds().proveOptimality(); k--) {
      separator.solve(Trial.visitsOf(steps.get(k)).stream().filter(separator::isStale).toList());
      pass.cut(steps.get(k), separator);
    }
    // Continuous states may never close, so there a pass stays a small share of all the work.
    boolean cheap = separator.work() - before <= IntegerTuning.OPEN_PASS_SHARE * separator.work();
    if (!closed && !overBudget && (knowledge.isFinite() || cheap || pass.hasStalled())) {
      width *= 2;
    }
    sweepIfDue(graph.size());
    return pass;
  }

  /** A first sweep waits until the passes have solved as many states as it will. */
  private void sweepIfDue(int states) {
    followed += states;
    if (sweep.size() <= Math.min(followed, mostStates)
        && sweeping.isDue()
        && !run.bounds().proveOptimality()) {
      sweeping.spend(sweep::run);
    }
  }

  /** Returns the new states of each step, which are all of one stage, with their decisions. */
  private List<List<Trial>> follow(Visit root, PolicyGraph graph) {
    closed = true;
    List<List<Trial>> steps = new ArrayList<>();
    List<Map.Entry<Long, Trial>> found = graph.beyond(List.of(root));
    // A wide pass may also run long, since finitely many states can lie on one long path.
    while (!found.isEmpty()
        && graph.size() < mostStates
        && steps.size() < (long) longestPath + width) {
      if (found.size() > width) {
        closed = false;
        Collections.shuffle(found, random);
        found = found.subList(0, width);
      }
      found.forEach(graph::add);
      List<Trial> step = found.stream().map(Map.Entry::getValue).toList();
      steps.add(step);
      separator.solve(Trial.visitsOf(step));
      found = graph.beyond(Trial.visitsOf(step));
    }
    closed &= found.isEmpty();
    overBudget = !closed && graph.size() >= mostStates;
    return steps;
  }

  @Override
  public @Nullable Termination check(PassResult pass, RootSolution root) {
    boolean idle = stagnation.record(run.bounds()) && (overBudget || !knowledge.isFinite());
    boolean stuck = idle || (knowledge.values.version() == version && (closed || overBudget));
    if ((stuck || separator.hasSpentBudget())
        && !run.engine().settings().proving()
        && run.isWithinStatisticalGap(run.bounds().upper())) {
      return Termination.of(Status.CONVERGED);
    }
    if (stuck) {
      throw new GiveUp(
          Double.isFinite(run.bounds().upper())
              ? "the cuts cannot close the gap"
              : "the policy reaches more states than the exact budget lets a pass follow");
    }
    return null;
  }
}
