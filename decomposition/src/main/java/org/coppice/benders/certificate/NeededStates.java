package org.coppice.benders.certificate;

import com.google.common.collect.Lists;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.coppice.benders.cuts.AffineTable;
import org.coppice.benders.cuts.CutList;
import org.coppice.benders.cuts.CutPools.TrialStates;
import org.coppice.benders.layout.Future;
import org.coppice.benders.layout.Group;
import org.coppice.benders.layout.Layout;
import org.coppice.benders.node.Accuracy;
import org.coppice.benders.node.Multipliers;
import org.coppice.benders.node.NodeContext;
import org.coppice.benders.node.NodeLp;
import org.coppice.benders.policy.TrainedCuts;
import org.coppice.model.Node;

/**
 * Chooses where a finished policy's cuts are derived again: at one trial state for each cut, and
 * after the first stage only for the cuts that its optimum rests on.
 */
final class NeededStates {
  private NeededStates() {}

  /** Returns the states by group id, in a layout that lists at least what the policy's does. */
  static Map<Integer, List<double[]>> of(
      TrainedCuts trained, List<TrialStates> all, Layout target) {
    Map<Integer, List<double[]>> chosen = choose(trained, all);
    Map<Integer, List<double[]>> states = new HashMap<>();
    for (Node node : trained.program().nodes()) {
      Group[] old = trained.job().layout().futureOf(node).groups();
      Group[] groups = target.futureOf(node).groups();
      int copies = trained.shape().copies(node.index());
      for (int g = 0; g < groups.length && old.length == copies * groups.length; g++) {
        List<double[]> own = new ArrayList<>();
        for (int k = g; k < old.length; k += groups.length) {
          own.addAll(chosen.getOrDefault(old[k].id(), List.of()));
        }
        states.putIfAbsent(groups[g].id(), own);
      }
    }
    return states;
  }

  private static Map<Integer, List<double[]>> choose(TrainedCuts trained, List<TrialStates> all) {
    NodeContext context = trained.newContext();
    Layout layout = trained.job().layout();
    Set<Long> done = idleAtRoot(context, trained.program().root(), layout.root());
    Map<Integer, List<double[]>> chosen = new HashMap<>();
    AffineTable.Scan scan = new AffineTable.Scan();
    for (TrialStates trials : all) {
      Group group = layout.groups().get(trials.group());
      boolean feasibility = trials.feasibility();
      CutList cuts =
          feasibility ? context.cuts().feasibility(group) : context.cuts().optimality(group);
      for (double[] state : Lists.reverse(trials.states())) {
        cuts.valueAt(state, scan);
        if (done.add(Multipliers.keyOf(group.id(), cuts.positionOf(scan.best), feasibility))) {
          chosen.computeIfAbsent(group.id(), unused -> new ArrayList<>()).add(state);
        }
      }
    }
    chosen.values().forEach(Collections::reverse);
    return chosen;
  }

  /** Returns the keys, by group id, of the root's cuts that have no dual in its optimum. */
  private static Set<Long> idleAtRoot(NodeContext context, Node root, Future future) {
    Set<Long> idle = new HashSet<>();
    for (Group group : future.groups()) {
      for (int k = 0; k < context.cuts().optimality(group).size(); k++) {
        idle.add(Multipliers.keyOf(group.id(), k, false));
      }
    }
    NodeLp lp = NodeLp.ofStage(context, 0, root.outcome(0), future);
    try {
      lp.solve(new double[0], null, Accuracy.FULL);
      for (long key : lp.multipliers().keys()) {
        if (key < 0 && !Multipliers.isFeasibility(~key)) {
          int group = future.groups()[Multipliers.groupOf(~key)].id();
          idle.remove(Multipliers.keyOf(group, Multipliers.positionOf(~key), false));
        }
      }
    } finally {
      context.solvers().close();
    }
    return idle;
  }
}
