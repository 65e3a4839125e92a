package org.coppice.model;

import static com.google.common.base.Preconditions.checkArgument;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * A node under construction. Nodes that cannot be reached with positive probability are dropped.
 */
public final class NodeBuilder {
  final StageBuilder stage;
  final String name;
  final List<Distribution> distributions = new ArrayList<>(0);
  final Map<NodeBuilder, Double> transitions = new LinkedHashMap<>(2);
  Outcome data;
  @Nullable RiskMeasure risk;

  NodeBuilder(StageBuilder stage, String name, Outcome data) {
    this.stage = stage;
    this.name = name;
    this.data = data;
  }

  /** Adds a node to the next stage, which must exist, and a transition to it. */
  public NodeBuilder addChild(String childName, double probability, Outcome childData) {
    NodeBuilder child = stage.program.stage(stage.index + 1).addNode(childName, childData);
    addTransition(child, probability);
    return child;
  }

  /**
   * Adds a transition to a node of the next stage, which after the last is the one given to {@link
   * ProgramBuilder#repeatFrom}. Repeated transitions add up.
   */
  public NodeBuilder addTransition(NodeBuilder target, double probability) {
    checkArgument(
        target.stage.program == stage.program && target.stage.index == stage.program.after(stage),
        "%s is not in the stage after %s",
        target.name,
        name);
    Probabilities.checkWeight(probability);
    transitions.put(target, transitions.getOrDefault(target, 0.0) + probability);
    return this;
  }

  /** Sets the measure with which this node weighs its children, in place of its stage's. */
  public NodeBuilder riskAfter(RiskMeasure measure) {
    risk = measure;
    return this;
  }

  /** Adds randomness that is drawn at this node only. */
  public NodeBuilder addRandom(Distribution distribution) {
    distribution.parameters().forEach(stage::declareRandom);
    distributions.add(distribution);
    return this;
  }
}
