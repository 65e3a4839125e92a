package org.coppice.io.scenarios;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import org.coppice.io.common.Budget;
import org.coppice.io.common.Json;
import org.coppice.io.common.Place;
import org.coppice.io.files.TextFiles;
import org.jspecify.annotations.Nullable;

/**
 * What a {@code NAME_nonants.json} says of its scenario.
 *
 * @param probability empty if all scenarios are equally likely
 * @param nodes from the root on, without the leaf
 */
record Nonants(Place place, OptionalDouble probability, List<Node> nodes) {
  private static final String ROOT = "ROOT";

  record Node(String name, Place place, @Nullable Json conditional, List<Json> variables) {}

  static Nonants read(Path file) {
    Json whole = Json.parse(file, TextFiles.read(file), new Budget());
    if (whole.find("scenarioData") != null || whole.find("treeData") != null) {
      Json nodes = whole.get("treeData").get("nodes");
      return of(whole.get("scenarioData"), nodes, nodes.members());
    }
    // Earlier releases put the nodes beside the probability.
    Map<String, Json> nodes = new LinkedHashMap<>(whole.members());
    nodes.values().removeIf(member -> !member.isObject() && !member.isArray());
    return of(whole, whole, nodes);
  }

  private static Nonants of(Json scenario, Json tree, Map<String, Json> nodes) {
    Json stated = scenario.get("scenProb");
    boolean uniform =
        scenario.find("scenProb") == null || (stated.isText() && stated.text().equals("uniform"));
    return new Nonants(
        stated.place(),
        uniform ? OptionalDouble.empty() : OptionalDouble.of(stated.probability()),
        path(tree, nodes));
  }

  /** A node's name is its parent's and a number, so the order of the keys does not matter. */
  private static List<Node> path(Json tree, Map<String, Json> nodes) {
    if (!nodes.containsKey(ROOT)) {
      throw tree.error("there is no node " + ROOT);
    }
    List<Node> path = new ArrayList<>();
    nodes.forEach(
        (name, node) ->
            path.add(
                new Node(name, node.place(), node.find("condProb"), node.get("nonAnts").items())));
    path.sort(Comparator.comparingInt(node -> node.name.equals(ROOT) ? -1 : node.name.length()));
    for (int t = 1; t < path.size(); t++) {
      String parent = path.get(t - 1).name;
      Node node = path.get(t);
      if (!node.name.startsWith(parent + "_") || node.name.lastIndexOf('_') != parent.length()) {
        throw node.place.error(
            "the node " + node.name + " cannot follow " + parent + ", as " + parent + "_0 could");
      }
    }
    return path;
  }
}
