package org.coppice.benders.inner;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import org.coppice.benders.layout.Branch;
import org.coppice.benders.layout.Future;
import org.coppice.benders.layout.Group;
import org.coppice.benders.layout.Layout;
import org.coppice.internal.Risk;
import org.coppice.internal.ScaledProgram;
import org.coppice.internal.Scaling;
import org.coppice.model.Node;
import org.coppice.model.Outcome;
import org.coppice.model.Parameter;
import org.coppice.model.RiskMeasure;
import org.coppice.model.StochasticProgram;

/** The forks of a layout that shares its futures and has no whole subtrees, in stage order. */
final class Forks {
  final ScaledProgram scaled;
  final List<Fork> all = new ArrayList<>();

  /** The forks of each stage that has any, the last stage first. */
  final List<List<Fork>> backward = new ArrayList<>();

  private final List<Node> parents = new ArrayList<>();
  private final List<List<Fork>> siblings = new ArrayList<>();
  private final Map<Map<Parameter, Double>, Integer> farKinds = new HashMap<>();
  private final int[] afterNode;

  Forks(ScaledProgram scaled, Layout layout) {
    this.scaled = scaled;
    StochasticProgram program = scaled.program();
    IdentityHashMap<Future, Integer> ids = new IdentityHashMap<>();
    afterNode = new int[program.nodes().size()];
    for (Node node : program.nodes()) {
      Future future = layout.futureOf(node);
      if (!future.isEnd() && ids.putIfAbsent(future, ids.size()) == null) {
        parents.add(node);
      }
      afterNode[node.index()] = ids.getOrDefault(future, Fork.END);
    }
    ScaledProgram far = new ScaledProgram(program, scaled.scaling(), ScaledProgram.Form.RECESSION);
    int stage = -1;
    for (Node parent : parents) {
      if (parent.stage() > stage) {
        stage = parent.stage();
        backward.add(new ArrayList<>());
      }
      Future future = layout.futureOf(parent);
      RiskMeasure measure = future.groups()[0].risk();
      Fork.Child[] children = childrenOf(future, Risk.ignoresOrder(measure));
      Fork fork =
          new Fork(
              all.size(),
              future,
              future.groups()[0].stage(),
              scaled.template(stage).outgoing.length,
              children,
              Arrays.stream(children).mapToDouble(Fork.Child::probability).toArray(),
              measure.equals(RiskMeasure.expectation()),
              Risk.of(scaled, measure),
              Risk.of(far, measure));
      all.add(fork);
      siblings.add(backward.get(backward.size() - 1));
      backward.get(backward.size() - 1).add(fork);
    }
    Collections.reverse(backward);
  }

  Fork get(int id) {
    return all.get(id);
  }

  /** Returns the id of the fork that follows a node. */
  int after(Node node) {
    return afterNode[node.index()];
  }

  /** Returns the forks that follow the same stage as one, itself included. */
  List<Fork> siblingsOf(Fork fork) {
    return siblings.get(fork.id());
  }

  /** Returns the first node that a fork follows. */
  Node parentOf(Fork fork) {
    return parents.get(fork.id());
  }

  boolean isCyclic() {
    return scaled.program().cycle().isPresent();
  }

  /** If sorted, like outcomes follow each other, so that a systematic sample spreads over them. */
  private Fork.Child[] childrenOf(Future future, boolean sorted) {
    record Ranked(Fork.Child child, double total) {}
    List<Ranked> children = new ArrayList<>();
    for (int g = 0; g < future.groups().length; g++) {
      Group group = future.groups()[g];
      for (int b = 0; b < group.branches().length; b++) {
        Branch branch = group.branches()[b];
        for (int k = 0; k < branch.size(); k++) {
          double probability = future.weights()[g] * group.weights()[b] * branch.weights()[k];

          children.add(
              new Ranked(
                  new Fork.Child(
                      branch,
                      k,
                      children.size(),
                      probability,
                      after(branch.nodes()[k]),
                      farKind(branch.outcome(k))),
                  totalRhs(branch.outcome(k))));
        }
      }
    }
    if (sorted) {
      children.sort(
          Comparator.<Ranked>comparingInt(one -> one.child.next())
              .thenComparingDouble(Ranked::total));
    }
    return children.stream().map(Ranked::child).toArray(Fork.Child[]::new);
  }

  /** Far along a ray, all that counts of a limit is whether there is one. */
  private int farKind(Outcome outcome) {
    Map<Parameter, Double> numbers = new HashMap<>();
    for (int k = 0; k < outcome.size(); k++) {
      Parameter.Kind kind = outcome.parameter(k).kind();
      double value = outcome.value(k);
      boolean counts =
          kind == Parameter.Kind.COST
              || kind == Parameter.Kind.COEFFICIENT
              || Math.abs(value) >= Scaling.INFINITE;
      numbers.put(outcome.parameter(k), counts ? value : 0);
    }
    return farKinds.computeIfAbsent(numbers, unused -> farKinds.size());
  }

  private static double totalRhs(Outcome outcome) {
    double total = 0;
    for (int k = 0; k < outcome.size(); k++) {
      total += outcome.parameter(k).kind() == Parameter.Kind.RHS ? outcome.value(k) : 0;
    }
    return total;
  }
}
