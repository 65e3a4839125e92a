package org.coppice.io.smps;

import static java.util.Objects.requireNonNull;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.coppice.io.common.Budget;
import org.coppice.io.common.Place;
import org.coppice.io.common.ProbabilityRule;
import org.coppice.io.common.Warnings;
import org.coppice.io.smps.Stoch.Change;
import org.coppice.io.smps.Stoch.Scenario;
import org.coppice.model.Outcome;
import org.coppice.model.Parameter;
import org.jspecify.annotations.Nullable;

/**
 * Grows the tree of a SCENARIOS section. A scenario shares its parent's nodes before its period,
 * and from there on has nodes of its own, which start from the parent's values or the core's.
 */
final class ScenarioTree {
  private static final class TreeNode {
    final @Nullable TreeNode parent;
    final Branch branch;
    double weight;

    TreeNode(@Nullable TreeNode parent, String name, Outcome data) {
      this.parent = parent;
      this.branch = new Branch(name, data);
    }
  }

  /**
   * The nodes that one scenario adds, and a scenario that has the earlier ones.
   *
   * @param opening what the scenario takes the first stage to be
   */
  private record Path(int first, TreeNode[] own, @Nullable Path earlier, Outcome opening) {
    Path ownerOf(int stage) {
      Path path = this;
      while (stage < path.first) {
        path = requireNonNull(path.earlier);
      }
      return path;
    }

    TreeNode node(int stage) {
      Path owner = ownerOf(stage);
      return owner.own[stage - owner.first];
    }

    Outcome data(int stage) {
      return stage == 0 ? opening : node(stage).branch.data;
    }
  }

  private final Map<String, Scenario> scenarios;
  private final List<String> periods;
  private final Omitted omitted;
  private final Warnings warnings;
  private final Budget budget;
  private final Map<Parameter, Element> elements = new HashMap<>();
  private final Map<String, Path> paths = new HashMap<>();
  private final List<TreeNode> nodes = new ArrayList<>();
  private final Path core;
  private @Nullable Outcome opening;

  ScenarioTree(
      Map<String, Scenario> scenarios,
      List<String> periods,
      Omitted omitted,
      Warnings warnings,
      Budget budget) {
    this.omitted = omitted;
    this.warnings = warnings;
    this.scenarios = scenarios;
    this.periods = periods;
    this.budget = budget;
    TreeNode[] own = new TreeNode[periods.size()];
    for (int stage = 0; stage < own.length; stage++) {
      own[stage] = new TreeNode(stage == 0 ? null : own[stage - 1], "ROOT", Outcome.none());
      nodes.add(own[stage]);
    }
    core = new Path(0, own, null, Outcome.none());
  }

  /** Returns the root. */
  Branch grow(ProbabilityRule rule) {
    scenarios.values().forEach(this::addWithAncestors);
    for (int k = nodes.size() - 1; k > 0; k--) {
      requireNonNull(nodes.get(k).parent).weight += nodes.get(k).weight;
    }
    TreeNode root = nodes.get(0);
    Place start = scenarios.values().iterator().next().realization().place();
    root.weight = rule.divisor(root.weight, start, "the scenarios");
    for (TreeNode node : nodes) {
      if (node.parent != null && node.weight > 0) {
        node.parent.branch.then(node.branch, node.weight / node.parent.weight);
      }
    }
    Branch first = new Branch("ROOT", requireNonNull(opening));
    first.arcs.addAll(root.branch.arcs);
    return first;
  }

  private void addWithAncestors(Scenario youngest) {
    Deque<Scenario> waiting = new ArrayDeque<>();
    Set<String> seen = new HashSet<>();
    Scenario scenario = youngest;
    while (!paths.containsKey(scenario.name())) {
      Place place = scenario.realization().place();
      if (!seen.add(scenario.name())) {
        throw place.error("the scenario " + scenario.name() + " is its own ancestor: a cycle");
      }
      waiting.push(scenario);
      String parent = scenario.parent();
      if (parent == null) {
        break;
      }
      scenario = scenarios.get(parent);
      if (scenario == null) {
        throw place.error("unknown parent scenario " + parent);
      }
    }
    waiting.forEach(this::add);
  }

  private void add(Scenario scenario) {
    Path parent = scenario.parent() == null ? core : requireNonNull(paths.get(scenario.parent()));
    Place place = scenario.realization().place();
    // There is one first stage, so scenarios that name it part ways in the second.
    int first = Math.max(scenario.period(), 1);
    budget.spendNodes(periods.size() - first, place);
    Map<Integer, Outcome.Builder> differences = differences(scenario, parent);
    if (omitted != Omitted.FROM_PARENT && !scenario.isFromCore()) {
      treatOmitted(scenario, parent, first, differences);
    }
    TreeNode[] own = new TreeNode[periods.size() - first];
    TreeNode node = parent.node(first - 1);
    for (int stage = first; stage < periods.size(); stage++) {
      node = new TreeNode(node, scenario.name(), inherit(parent, stage, differences, place));
      own[stage - first] = node;
      nodes.add(node);
    }
    node.weight += scenario.realization().probability();
    Outcome ownOpening = inherit(parent, 0, differences, place);
    if (opening != null && !opening.equals(ownOpening)) {
      throw place.error(
          "the scenario "
              + scenario.name()
              + " differs from the others in the first period, which cannot be random");
    }
    opening = ownOpening;
    paths.put(scenario.name(), new Path(first, own, parent.ownerOf(first - 1), ownOpening));
  }

  /** Finds the parent's values that are not the core's, and that a scenario does not list. */
  private void treatOmitted(
      Scenario scenario, Path parent, int first, Map<Integer, Outcome.Builder> differences) {
    Set<Parameter> listed = new HashSet<>();
    scenario.realization().changes().forEach(change -> listed.add(change.element().parameter));
    for (int stage = first; stage < periods.size(); stage++) {
      Outcome inherited = parent.data(stage);
      for (int k = 0; k < inherited.size(); k++) {
        Parameter parameter = inherited.parameter(k);
        if (listed.contains(parameter)) {
          continue;
        }
        double base = requireNonNull(elements.get(parameter)).base();
        if (inherited.value(k) == base) {
          continue;
        }
        if (omitted == Omitted.UNSTATED) {
          warnings.add(
              "omitted value",
              scenario.realization().place(),
              "the scenario "
                  + scenario.name()
                  + " omits "
                  + parameter
                  + " and gets its parent's value, where COIN Smi would take the core's;"
                  + " choose with --omitted-from parent or core");
          return;
        }
        differences.computeIfAbsent(stage, unused -> Outcome.builder()).set(parameter, base);
      }
    }
  }

  private Outcome inherit(
      Path parent, int stage, Map<Integer, Outcome.Builder> differences, Place place) {
    Outcome.Builder changes = differences.get(stage);
    if (changes == null) {
      return parent.data(stage);
    }
    Outcome data = parent.data(stage).and(changes.build());
    budget.spendValues(data.size(), place);
    return data;
  }

  /** Returns, by stage, the changes that do not merely repeat the parent's values. */
  private Map<Integer, Outcome.Builder> differences(Scenario scenario, Path parent) {
    Map<Integer, Outcome.Builder> byStage = new HashMap<>();
    for (Change change : scenario.realization().changes()) {
      Element element = change.element();
      int stage = change.stage();
      if (change.value() == parent.data(stage).valueOr(element.parameter, element.base())) {
        continue;
      }
      if (stage < scenario.period()) {
        throw new Place(scenario.realization().place().file(), change.line())
            .error(
                "the scenario "
                    + scenario.name()
                    + " branches in period "
                    + periods.get(scenario.period())
                    + ", but changes "
                    + element.parameter
                    + " in the earlier period "
                    + periods.get(stage));
      }
      elements.put(element.parameter, element);
      byStage
          .computeIfAbsent(stage, unused -> Outcome.builder())
          .set(element.parameter, change.value());
    }
    return byStage;
  }
}
