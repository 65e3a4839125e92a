package org.coppice.model;

import com.google.common.collect.ImmutableMap;
import com.google.common.collect.Maps;
import java.io.Serializable;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;

/**
 * Which measure weighs the children of each node. The maps, by index, hold only what differs from
 * the measure that would otherwise apply.
 */
record Risks(
    RiskMeasure general, Map<Integer, RiskMeasure> ofStage, Map<Integer, RiskMeasure> ofNode)
    implements Serializable {
  static Risks everywhere(RiskMeasure measure) {
    return new Risks(measure, Map.of(), Map.of());
  }

  RiskMeasure after(Node node) {
    return ofNode.getOrDefault(node.index(), afterStage(node.stage()));
  }

  RiskMeasure afterStage(int stage) {
    return ofStage.getOrDefault(stage, general);
  }

  boolean isNeutral() {
    return general.equals(RiskMeasure.expectation()) && ofStage.isEmpty() && ofNode.isEmpty();
  }

  /** Replaces the measures of some stages, and leaves those of nodes to {@link #withNodes}. */
  Risks withStages(Map<Integer, RiskMeasure> measures) {
    Map<Integer, RiskMeasure> all = new HashMap<>(ofStage);
    all.putAll(measures);
    return new Risks(
        general,
        ImmutableMap.copyOf(Maps.filterValues(all, own -> !own.equals(general))),
        Map.of());
  }

  Risks withNodes(List<Node> nodes, Function<Node, RiskMeasure> measures) {
    ImmutableMap.Builder<Integer, RiskMeasure> own = ImmutableMap.builder();
    for (Node node : nodes) {
      RiskMeasure measure = measures.apply(node);
      if (!measure.equals(afterStage(node.stage()))) {
        own.put(node.index(), measure);
      }
    }
    return new Risks(general, ofStage, own.buildOrThrow());
  }
}
