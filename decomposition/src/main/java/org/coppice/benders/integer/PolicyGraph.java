package org.coppice.benders.integer;

import it.unimi.dsi.fastutil.longs.Long2IntMap;
import it.unimi.dsi.fastutil.longs.Long2IntOpenHashMap;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CancellationException;
import java.util.function.BooleanSupplier;
import org.coppice.benders.layout.Future;
import org.coppice.benders.layout.Group;
import org.coppice.benders.node.Evaluation;
import org.coppice.benders.node.Scope;
import org.coppice.benders.pass.GroupRisk;
import org.coppice.benders.pass.Trial;
import org.coppice.benders.pass.Visit;
import org.coppice.internal.Tolerances;

/**
 * The decisions of a policy on a cycle, at each pair of group and state that it reaches. Once every
 * decision leads to such a pair, they make a finite Markov chain, whose cost is an upper bound.
 */
final class PolicyGraph {
  private final List<Trial> trials = new ArrayList<>();
  private final Long2IntMap positions = new Long2IntOpenHashMap();

  /** Returns the trials that some visits' decisions lead to, and that the graph lacks. */
  List<Map.Entry<Long, Trial>> beyond(List<Visit> visits) {
    Map<Long, Trial> found = new LinkedHashMap<>();
    for (Visit visit : visits) {
      for (Evaluation.Exit exit : visit.result().exits()) {
        for (Group group : visit.branch.future().groups()) {
          if (!positions.containsKey(exit.key() + group.id())) {
            found.computeIfAbsent(
                exit.key() + group.id(),
                unused -> Trial.at(group, exit.state(), exit.cell(), Scope.ALL));
          }
        }
      }
    }
    return new ArrayList<>(found.entrySet());
  }

  void add(Map.Entry<Long, Trial> entry) {
    positions.put(entry.getKey().longValue(), trials.size());
    trials.add(entry.getValue());
  }

  int size() {
    return trials.size();
  }

  /**
   * Returns an upper bound on the cost of following a graph that lacks nothing, from a decision;
   * infinity if it reaches an infeasible state.
   *
   * <p>Each step is charged a little extra, and values are iterated until none rises by as much.
   * They then exceed what one true step makes of them, and so exceed the true values.
   */
  double cost(Visit root, GroupRisk risk, double extra, BooleanSupplier stop) {
    if (!trials.stream().allMatch(Trial::isFeasible)) {
      return Double.POSITIVE_INFINITY;
    }
    double[] values =
        trials.stream().mapToDouble(trial -> trial.value(trial.weights(risk))).toArray();
    double[] next = values.clone();
    double size = Arrays.stream(values).map(Math::abs).max().orElse(0);
    double charge = Math.max(extra, Tolerances.WIDE_ROUNDING * size);
    for (double change = Double.POSITIVE_INFINITY; change > charge; ) {
      if (stop.getAsBoolean()) {
        throw new CancellationException();
      }
      System.arraycopy(next, 0, values, 0, values.length);
      change = 0;
      for (int t = 0; t < values.length; t++) {
        Trial trial = trials.get(t);
        double[] costs =
            trial.visits().stream().mapToDouble(visit -> cost(visit, values)).toArray();
        next[t] = risk.weigh(trial.group, costs).value(costs) + charge;
        change = Math.max(change, Math.abs(next[t] - values[t]));
      }
    }
    return cost(root, values);
  }

  private double cost(Visit visit, double[] values) {
    Future future = visit.branch.future();
    Evaluation.Exit[] exits = visit.result().exits();
    double cost = visit.result().cost();
    for (int k = 0; k < exits.length; k++) {
      for (int g = 0; g < future.groups().length; g++) {
        double value = values[positions.get(exits[k].key() + future.groups()[g].id())];
        cost += visit.branch.weights()[k] * future.weights()[g] * value;
      }
    }
    return cost;
  }
}
