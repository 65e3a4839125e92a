package org.coppice.io.sof;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.coppice.io.common.Json;

/**
 * Restates a document in the terms of version 1.0. Version 0.3 has the same shape, 0.2 wraps the
 * initial values in objects, and 0.1 also keeps subproblems in their nodes and edges in a list.
 */
final class OlderVersions {
  private static final List<String> SUBPROBLEM_KEYS =
      List.of("state_variables", "random_variables", "subproblem");

  private OlderVersions() {}

  static Json upgrade(Json document) {
    Json major = document.get("version").get("major");
    if (major.number() != 0 && major.number() != 1) {
      throw major.error("only versions 0 and 1 of StochOptFormat are supported");
    }
    Map<String, Json> top = new LinkedHashMap<>(document.members());
    Map<String, Json> root = new LinkedHashMap<>(document.get("root").members());
    // SDDP.jl still writes the name that only version 0.1 had a use for.
    root.remove("name");
    if (major.number() == 0) {
      Json states = document.get("root").get("state_variables");
      Map<String, Json> values = new LinkedHashMap<>(states.members());
      values.replaceAll((name, state) -> state.isObject() ? state.get("initial_value") : state);
      root.put("state_variables", states.with(values));
      if (document.find("subproblems") == null) {
        separateSubproblems(document, top, root);
      } else if (!document.itemsOf("edges").isEmpty()) {
        throw document.get("edges").error("a file with \"subproblems\" gives edges as successors");
      }
      gatherScenarios(document, top);
    }
    top.put("root", document.get("root").with(root));
    return document.with(top);
  }

  private static void separateSubproblems(
      Json document, Map<String, Json> top, Map<String, Json> root) {
    Map<String, Map<String, Json>> successors = successors(document);
    Map<String, Json> nodes = new LinkedHashMap<>();
    Map<String, Json> subproblems = new LinkedHashMap<>();
    document
        .get("nodes")
        .members()
        .forEach(
            (name, node) -> {
              node.allowing("state_variables", "random_variables", "subproblem", "realizations");
              Map<String, Json> model = new LinkedHashMap<>(node.members());
              model.keySet().retainAll(SUBPROBLEM_KEYS);
              subproblems.put(name, node.with(model));
              Map<String, Json> rest = new LinkedHashMap<>(node.members());
              rest.keySet().removeAll(SUBPROBLEM_KEYS);
              rest.put("subproblem", node.withText(name));
              rest.put("successors", node.with(successors.getOrDefault(name, Map.of())));
              nodes.put(name, node.with(rest));
            });
    Json start = document.get("root");
    root.put("successors", start.with(successors.getOrDefault(start.get("name").text(), Map.of())));
    top.put("nodes", document.get("nodes").with(nodes));
    top.put("subproblems", document.get("nodes").with(subproblems));
    top.remove("edges");
  }

  private static Map<String, Map<String, Json>> successors(Json document) {
    Json rootName = document.get("root").get("name");
    Map<String, Json> nodes = document.get("nodes").members();
    if (nodes.containsKey(rootName.text())) {
      throw rootName.error("the root and a node are both called " + rootName.text());
    }
    Map<String, Map<String, Json>> bySource = new LinkedHashMap<>();
    for (Json edge : document.get("edges").items()) {
      String from = edge.allowing("from", "to", "probability").get("from").text();
      String to = edge.get("to").text();
      if (!from.equals(rootName.text()) && !nodes.containsKey(from)) {
        throw edge.error("unknown node \"" + from + "\"");
      }
      Map<String, Json> targets = bySource.computeIfAbsent(from, unused -> new LinkedHashMap<>());
      if (targets.put(to, edge.get("probability")) != null) {
        throw edge.error("the edge from " + from + " to " + to + " is given twice");
      }
    }
    return bySource;
  }

  /** Test scenarios became validation scenarios, and lost their weights. */
  private static void gatherScenarios(Json document, Map<String, Json> top) {
    List<Json> scenarios = new ArrayList<>();
    for (String key : List.of("validation_scenarios", "test_scenarios")) {
      for (Json scenario : document.itemsOf(key)) {
        Json steps = scenario.isObject() ? scenario.get("scenario") : scenario;
        scenarios.add(steps.withItems(steps.items().stream().map(OlderVersions::step).toList()));
      }
      top.remove(key);
    }
    top.put("validation_scenarios", document.withItems(scenarios));
  }

  /** The earliest files give a step as a pair. */
  private static Json step(Json given) {
    if (given.isObject() || given.items().size() != 2) {
      return given;
    }
    return given.with(Map.of("node", given.items().get(0), "support", given.items().get(1)));
  }
}
