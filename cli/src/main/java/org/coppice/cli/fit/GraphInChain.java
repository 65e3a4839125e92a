package org.coppice.cli.fit;

import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.coppice.cli.fit.Chain.Link;
import org.coppice.fit.ScenarioGraph;
import org.coppice.fit.ScenarioGraph.Point;

/**
 * Replaces each node of a chain by the nodes of its period. Those of {@code N} are {@code N/1} on.
 */
record GraphInChain(Chain chain, ScenarioGraph graph) {
  void rewrite() {
    ObjectNode nodes = chain.document.objectNode();
    lead(chain.document.withObjectProperty("root"), -1, graph.start());
    Set<Integer> reached = graph.start().keySet();
    for (int position = 0; position < chain.links.size(); position++) {
      Link link = chain.links.get(position);
      if (!chain.isFed(position)) {
        ObjectNode node = link.node().deepCopy();
        lead(node, position, graph.start());
        nodes.set(link.name(), node);
        continue;
      }
      List<Point> points = graph.nodes(chain.period(graph, position));
      Set<Integer> next = new HashSet<>();
      for (int k = 0; k < points.size(); k++) {
        if (reached.contains(k) || (chain.repeats() && position >= chain.cycleStart)) {
          nodes.set(name(position, k), node(position, points.get(k)));
          next.addAll(points.get(k).successors().keySet());
        }
      }
      reached = next;
    }
    chain.document.set("nodes", nodes);
  }

  private ObjectNode node(int position, Point point) {
    Link link = chain.links.get(position);
    ObjectNode node = chain.document.objectNode().set("subproblem", link.node().get("subproblem"));
    Map<String, Double> support = new LinkedHashMap<>();
    link.series()
        .forEach(name -> support.put(name, point.values().get(graph.series().indexOf(name))));
    Chain.setRealizations(node, link, List.of(Map.entry(support, 1.0)));
    lead(node, position, point.successors());
    return node;
  }

  private void lead(ObjectNode node, int position, Map<Integer, Double> chances) {
    boolean back = position + 1 == chain.links.size();
    int next = back ? chain.cycleStart : position + 1;
    if (next >= 0) {
      double entry = back ? chain.returning : chain.links.get(next).entry();
      ObjectNode successors = node.putObject("successors");
      (chain.isFed(next) ? chances : Map.of(0, 1.0))
          .forEach((k, chance) -> successors.put(name(next, k), entry * chance));
    }
  }

  private String name(int position, int node) {
    return chain.links.get(position).name() + (chain.isFed(position) ? "/" + (node + 1) : "");
  }
}
