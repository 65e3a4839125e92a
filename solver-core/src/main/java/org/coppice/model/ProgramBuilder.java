package org.coppice.model;

import static com.google.common.base.Preconditions.checkArgument;
import static com.google.common.base.Preconditions.checkState;
import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * A stochastic program under construction. Add the stages in order, then say what is uncertain:
 *
 * <ul>
 *   <li>independent stages, by {@link StageBuilder#addRandom};
 *   <li>a Markov chain, by {@link StageBuilder#addMarkovStates};
 *   <li>a tree, by {@link #root} and {@link NodeBuilder#addChild};
 *   <li>a tree from scenarios, by {@link #addScenario} or {@link #addObservedScenario}.
 * </ul>
 *
 * <p>Independent randomness combines with any of the others.
 */
public final class ProgramBuilder {
  final String name;
  final Sense sense;
  final List<StageBuilder> stages = new ArrayList<>();
  private final ScenarioMerger scenarios = new ScenarioMerger(this);
  private RiskMeasure risk = RiskMeasure.expectation();
  private boolean built;

  ProgramBuilder(String name, Sense sense) {
    this.name = name;
    this.sense = sense;
  }

  /** Adds a stage after those added so far. */
  public StageBuilder addStage(String stageName) {
    StageBuilder stage = new StageBuilder(this, stages.size(), stageName);
    stages.add(stage);
    return stage;
  }

  /** Returns the stage with this index, from 0. */
  public StageBuilder stage(int index) {
    checkArgument(index >= 0 && index < stages.size(), "there is no stage with index %s", index);
    return stages.get(index);
  }

  /** Returns the one node of the first stage. */
  public NodeBuilder root() {
    return stage(0).nodesOrDefault().get(0);
  }

  /**
   * Adds a scenario by its differences from the stage templates, which are the base case. Scenarios
   * share nodes for as long as their data agree. Those of probability zero are dropped.
   */
  public ProgramBuilder addScenario(String scenarioName, double probability, Outcome differences) {
    scenarios.add(scenarioName, probability, false, differences);
    return this;
  }

  /** Adds a scenario as {@link #addScenario} does, weighted by how often it was observed. */
  public ProgramBuilder addObservedScenario(
      String scenarioName, double frequency, Outcome differences) {
    scenarios.add(scenarioName, frequency, true, differences);
    return this;
  }

  /** Replaces the expectation by a nested risk measure. */
  public ProgramBuilder risk(RiskMeasure measure) {
    risk = measure;
    return this;
  }

  /** Returns the program. A builder builds once. */
  public StochasticProgram build() {
    checkState(!stages.isEmpty(), "a program needs at least one stage");
    checkState(!built, "this builder has already built its program");
    built = true;
    scenarios.growTree();
    stages.forEach(StageBuilder::nodesOrDefault);
    List<Stage> templates = new ArrayList<>();
    stages.forEach(stage -> templates.add(new Stage(stage)));
    return new StochasticProgram(name, sense, risk, templates, freeze(reachableNodes()));
  }

  private List<NodeBuilder> reachableNodes() {
    Set<NodeBuilder> reached = new HashSet<>(List.of(root()));
    List<NodeBuilder> ordered = new ArrayList<>();
    for (StageBuilder stage : stages) {
      int before = ordered.size();
      for (NodeBuilder node : stage.nodes.values()) {
        if (reached.contains(node)) {
          ordered.add(node);
          node.transitions.forEach(
              (target, probability) -> {
                if (probability > 0) {
                  reached.add(target);
                }
              });
        }
      }
      checkArgument(ordered.size() > before, "no transition leads to stage %s", stage.name);
    }
    return ordered;
  }

  private static List<Node> freeze(List<NodeBuilder> ordered) {
    Map<NodeBuilder, Node> frozen = new HashMap<>();
    List<Node> lastFirst = new ArrayList<>();
    for (int index = ordered.size() - 1; index >= 0; index--) {
      NodeBuilder source = ordered.get(index);
      List<Transition> transitions = new ArrayList<>();
      double sum = 0;
      for (Map.Entry<NodeBuilder, Double> arc : source.transitions.entrySet()) {
        if (arc.getValue() > 0) {
          transitions.add(new Transition(requireNonNull(frozen.get(arc.getKey())), arc.getValue()));
          sum += arc.getValue();
        }
      }
      if (!source.transitions.isEmpty()) {
        Probabilities.checkSum(sum, "the transitions from " + source.name);
      }
      Node node =
          new Node(
              index,
              source.stage.index,
              source.name,
              source.data,
              distributionsOf(source),
              transitions);
      checkArgument(
          index > 0 || node.outcomeCount() == 1,
          "the first stage cannot be random; put an empty stage before it");
      frozen.put(source, node);
      lastFirst.add(node);
    }
    return lastFirst;
  }

  private static List<Distribution> distributionsOf(NodeBuilder node) {
    List<Distribution> all = new ArrayList<>(node.stage.distributions);
    all.addAll(node.distributions);
    Set<Parameter> seen = new HashSet<>();
    for (Distribution distribution : all) {
      for (Parameter parameter : distribution.parameters()) {
        checkArgument(seen.add(parameter), "%s has two distributions", parameter);
      }
    }
    for (Distribution distribution : node.stage.distributions) {
      for (Parameter parameter : distribution.parameters()) {
        checkArgument(
            !node.data.sets(parameter) || !distribution.alwaysSets(parameter),
            "the stage's distribution would replace the value that node %s gives %s; give each"
                + " node a distribution of its own",
            node.name,
            parameter);
      }
    }
    return all;
  }
}
