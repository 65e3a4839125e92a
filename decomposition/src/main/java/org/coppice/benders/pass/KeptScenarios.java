package org.coppice.benders.pass;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;
import org.coppice.benders.layout.Branch;
import org.coppice.benders.layout.Future;
import org.coppice.benders.layout.Group;
import org.coppice.benders.node.Effort;
import org.coppice.benders.node.Evaluation;
import org.coppice.benders.node.Neighbourhood;
import org.coppice.benders.node.NodeContext;
import org.coppice.benders.node.Scope;
import org.coppice.benders.node.StateKeys;
import org.coppice.benders.tuning.TwoStageTuning;
import org.coppice.internal.Block;
import org.coppice.lp.LpMethod;
import org.jspecify.annotations.Nullable;

/**
 * Starts a two-stage program with large nodes from one LP that keeps a few scenarios beside the
 * first stage. Its decision is feasible for those, which saves many costly feasibility cuts. If all
 * scenarios fit, that LP is the deterministic equivalent, and its duals give the cuts that prove
 * it.
 */
public final class KeptScenarios implements Start {

  /** One outcome of the second stage, and where it lies in the LP. */
  private record Kept(Branch branch, int outcome, JoinedLp.Part part) {}

  private final NodeContext context;
  private final Master master;
  private final Subproblems subproblems;
  private final List<Kept> kept = new ArrayList<>();
  private final JoinedLp lp = new JoinedLp();
  private Effort effort = Effort.NONE;

  public KeptScenarios(NodeContext context, Master master, Subproblems subproblems) {
    this.context = context;
    this.master = master;
    this.subproblems = subproblems;
  }

  @Override
  public @Nullable PassResult run(RootSolution proposal, Passes others) {
    boolean tight = isTightlyLinked(context.scaled().template(1));
    if (tight && isFeasibleForSome(proposal)) {
      return null;
    }
    JoinedLp.Part first = lp.add(master.block(), 1, null);
    int fitting =
        TwoStageTuning.MOST_KEPT_ROWS / context.scaled().program().stage(1).constraints().size();
    int outcomes = master.future().distinctOutcomes();
    // A dense LP takes far longer with each further scenario.
    choose(first, fitting >= outcomes ? outcomes : tight ? 1 : Math.max(1, fitting));
    effort = new Effort(1, 0, 0);
    if (!lp.solve(context, LpMethod.SIMPLEX)) {
      return null;
    }
    double[] state = lp.outgoing(first);
    RootSolution root = master.solve(Neighbourhood.of(state));
    if (!root.isFeasible()) {
      return null;
    }
    boolean whole =
        kept.size() == master.future().outcomes()
            && StateKeys.same(state, root.state())
            && kept.stream().allMatch(one -> one.part.weight() >= JoinedLp.LEAST_WEIGHT);
    PassResult pass = whole ? readPass(root) : others.run(root);
    pass.markInconclusive();
    return pass;
  }

  @Override
  public Effort effort() {
    return effort;
  }

  /**
   * A state that is in most rows makes every pivot of the joined LP dense, but none of a node's.
   */
  private static boolean isTightlyLinked(Block block) {
    return 2 * IntStream.range(0, block.rows()).filter(block::hasState).count() > block.rows();
  }

  /** Where the proposal is feasible, cuts alone get on well enough. */
  private boolean isFeasibleForSome(RootSolution proposal) {
    SecondStage scouts = new SecondStage(subproblems, proposal, Scope.CUT);
    scouts.solve(0, Math.min(TwoStageTuning.SCOUTS, master.future().groups().length));
    return scouts.isFeasible();
  }

  /** Takes outcomes at even steps, the same in each block. */
  private void choose(JoinedLp.Part first, int count) {
    Future future = master.future();
    int outcomes = future.distinctOutcomes();
    long position = 0;
    for (int g = 0; g < future.groups().length; g++) {
      Group group = future.groups()[g];
      for (int b = 0; b < group.branches().length; b++) {
        Branch branch = group.branches()[b];
        for (int k = 0; k < branch.size(); k++) {
          if (position++ * count % outcomes < count) {
            Block block = context.of(branch).scaled().block(1, branch.outcome(k));
            double probability = future.weights()[g] * group.weights()[b] * branch.weights()[k];
            kept.add(
                new Kept(
                    branch,
                    k,
                    lp.add(block, count == outcomes ? probability : 1.0 / count, first)));
          }
        }
      }
    }
  }

  /** Each scenario's part of the optimum is optimal for it, so it stands in for a solve. */
  private PassResult readPass(RootSolution root) {
    SecondStage stage = new SecondStage(subproblems, root, Scope.CUT);
    stage.solve(
        0,
        master.future().groups().length,
        visits -> visits.forEach(visit -> visit.setResult(read(visit), 0)));
    return stage.finish();
  }

  private Evaluation read(Visit visit) {
    double value = 0;
    double[] slope = new double[visit.state.length];
    BitSet seen = new BitSet();
    for (Kept one : kept) {
      if (one.branch.id() == visit.branch.id() && !seen.get(one.outcome)) {
        seen.set(one.outcome);
        double weight = one.branch.weights()[one.outcome];
        value += weight * lp.cost(one.part);
        lp.addSlope(one.part, one.part.block(), weight, slope);
      }
    }
    return Evaluation.ofCut(value, slope, value);
  }
}
