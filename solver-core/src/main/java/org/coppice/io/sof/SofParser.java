package org.coppice.io.sof;

import static java.util.Objects.requireNonNull;

import com.google.common.collect.Lists;
import com.google.common.collect.Maps;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.coppice.internal.Cycles;
import org.coppice.io.common.Budget;
import org.coppice.io.common.Json;
import org.coppice.io.common.Place;
import org.coppice.io.common.ProbabilityRule;
import org.coppice.io.common.UniqueNames;
import org.coppice.io.sof.PolicyGraph.Realization;
import org.coppice.io.sof.PolicyGraph.Vertex;
import org.coppice.model.Distribution;
import org.coppice.model.Expression;
import org.coppice.model.Node;
import org.coppice.model.NodeBuilder;
import org.coppice.model.NotConvexException;
import org.coppice.model.Outcome;
import org.coppice.model.ProgramBuilder;
import org.coppice.model.Sense;
import org.coppice.model.StageBuilder;
import org.coppice.model.StochasticProgram;
import org.coppice.model.Variable;

/** Takes a StochOptFormat file to a program and its validation scenarios. */
public final class SofParser {
  private static final Set<String> KEYS =
      Set.of(
          "version",
          "name",
          "author",
          "date",
          "description",
          "root",
          "nodes",
          "subproblems",
          "validation_scenarios");

  private final Budget budget = new Budget();
  private final List<MergedStage> stages = new ArrayList<>();
  private final Map<Vertex, String> nodeNames = new HashMap<>();
  private final Map<Vertex, Node> nodes = new HashMap<>();
  private final Json document;
  private final PolicyGraph graph;
  private final StochasticProgram program;

  /** Reads the text of a file. */
  public SofParser(Path file, String text, ProbabilityRule rule) {
    document = OlderVersions.upgrade(Json.parse(file, text, budget));
    document
        .members()
        .forEach(
            (key, value) -> {
              if (!KEYS.contains(key)) {
                rule.warnings().add("key", value.place(), "the key \"" + key + "\" is ignored");
              }
            });
    graph = new PolicyGraph(document, rule, budget);
    Json name = document.find("name");
    try {
      program = build(name != null ? name.text() : String.valueOf(file.getFileName()));
    } catch (IllegalArgumentException e) {
      // Finite numbers can still add up to one that is not.
      throw new Place(file, 0).error(String.valueOf(e.getMessage()));
    }
    for (List<Vertex> vertices : graph.stages) {
      Map<String, Node> byName = Maps.uniqueIndex(program.nodes(vertices.get(0).stage), Node::name);
      for (Vertex vertex : vertices) {
        Node node = byName.get(nodeNames.get(vertex));
        if (node != null) {
          nodes.put(vertex, node);
        }
      }
    }
  }

  /** Returns the program. */
  public StochasticProgram program() {
    return program;
  }

  /** Returns the validation scenarios, each with one step for every stage up to its last. */
  public List<List<ValidationStep>> validationScenarios() {
    return document.itemsOf("validation_scenarios").stream().map(this::steps).toList();
  }

  /** Returns the description, which may be empty. */
  public String description() {
    return OwnFiles.description(document);
  }

  /** Returns what the file says about the program's nodes. */
  public NodeMeanings meanings() {
    Map<Subproblem, Map<Integer, RandomVariables>> shared = new HashMap<>();
    Map<Node, RandomVariables> random = new HashMap<>();
    nodes.forEach(
        (vertex, node) ->
            random.put(
                node,
                shared
                    .computeIfAbsent(vertex.subproblem, unused -> new HashMap<>())
                    .computeIfAbsent(vertex.stage, unused -> embedding(vertex).randomVariables())));
    Set<Node> ends = new HashSet<>();
    graph.ends.values().forEach(end -> ends.add(node(end)));
    return new NodeMeanings(random, ends, graph.startsEmpty());
  }

  private Node node(Vertex vertex) {
    return requireNonNull(nodes.get(vertex));
  }

  private StochasticProgram build(String name) {
    ProgramBuilder builder =
        sense() == Sense.MINIMIZE
            ? StochasticProgram.minimize(name)
            : StochasticProgram.maximize(name);
    Map<String, Expression> incoming = new HashMap<>();
    graph.initialState.forEach(
        (state, value) -> incoming.put(state, Expression.builder().add(value).build()));
    Map<Vertex, NodeBuilder> added = new HashMap<>();
    Map<String, Expression> opening = Map.of();
    for (List<Vertex> vertices : graph.stages) {
      opening = stages.size() == graph.cycleStart ? Map.copyOf(incoming) : opening;
      StageBuilder stage = builder.addStage("stage " + (stages.size() + 1));
      Set<Subproblem> subproblems = new LinkedHashSet<>();
      vertices.forEach(vertex -> subproblems.add(vertex.subproblem));
      MergedStage merged = new MergedStage(stage, subproblems, Map.copyOf(incoming), budget);
      stages.add(merged);
      incoming.putAll(merged.outgoing);
      UniqueNames names = new UniqueNames();
      for (Vertex vertex : vertices) {
        String own = names.claim(graph.ownFile ? OwnFiles.plainName(vertex.name) : vertex.name);
        nodeNames.put(vertex, own);
        added.put(vertex, addNode(stage, vertex, own));
      }
    }
    graph.discounts.forEach((stage, factor) -> builder.discountAfter(builder.stage(stage), factor));
    if (graph.cycleStart > 0) {
      Map<Variable, Variable> carried = new LinkedHashMap<>();
      for (String state : graph.initialState.keySet()) {
        carried.put(
            (Variable) requireNonNull(opening.get(state)),
            (Variable) requireNonNull(incoming.get(state)));
      }
      builder.repeatFrom(builder.stage(graph.cycleStart), carried);
    }
    added.forEach(
        (vertex, node) ->
            vertex.edges.forEach(
                edge ->
                    node.addTransition(
                        requireNonNull(added.get(edge.target())), edge.probability())));
    try {
      return builder.build();
    } catch (NotConvexException e) {
      throw graph.stages.get(e.stage()).stream()
          .map(vertex -> vertex.subproblem)
          .filter(subproblem -> !subproblem.objectiveForm.isEmpty())
          .findFirst()
          .orElseThrow()
          .place
          .error(String.valueOf(e.getMessage()));
    } catch (IllegalArgumentException e) {
      // All else is checked by now, so the cycle lacks a discount.
      throw graph.stages.get(graph.cycleStart).get(0).place.error(String.valueOf(e.getMessage()));
    }
  }

  private Sense sense() {
    Sense found = null;
    for (List<Vertex> vertices : graph.stages) {
      for (Vertex vertex : vertices) {
        Sense own = vertex.subproblem.sense;
        if (found != null && own != null && own != found) {
          throw vertex.subproblem.place.error("the subproblems mix min and max");
        }
        found = own != null ? own : found;
      }
    }
    return found != null ? found : Sense.MINIMIZE;
  }

  private NodeBuilder addNode(StageBuilder stage, Vertex vertex, String name) {
    Embedding embedding = embedding(vertex);
    List<Realization> realizations = vertex.realizations;
    budget.spendValues((double) realizations.size() * embedding.random().size(), vertex.place);
    List<Outcome> outcomes =
        realizations.stream().map(one -> embedding.drawn(one.support(), one.place())).toList();
    if (outcomes.size() == 1 && realizations.get(0).probability() == 1) {
      return stage.addNode(name, embedding.differences().and(outcomes.get(0)));
    }
    double[] probabilities = realizations.stream().mapToDouble(Realization::probability).toArray();
    return stage
        .addNode(name, embedding.differences())
        .addRandom(Distribution.discrete(outcomes, probabilities));
  }

  private Embedding embedding(Vertex vertex) {
    return stages.get(vertex.stage).embedding(vertex.subproblem);
  }

  private List<ValidationStep> steps(Json scenario) {
    List<ValidationStep> steps = new ArrayList<>();
    if (graph.startsEmpty()) {
      steps.add(filler(program.root()));
    }
    for (Json given : scenario.items()) {
      Vertex vertex = graph.reachable(given.allowing("node", "support").get("node"));
      List<ValidationStep> onTheWay = new ArrayList<>();
      Vertex earliest = vertex;
      int due = Cycles.stageAt(program, steps.size());
      while (earliest.stage > due && earliest.holder != null) {
        earliest = earliest.holder;
        onTheWay.add(filler(node(earliest)));
      }
      if (earliest.stage != due) {
        throw given.error("the policy graph does not lead to node " + vertex.name + " from here");
      }
      steps.addAll(Lists.reverse(onTheWay));
      double[] support =
          given.find("support") == null && vertex.realizations.size() == 1
              ? vertex.realizations.get(0).support()
              : vertex.subproblem.support(given);
      Embedding embedding = embedding(vertex);
      Node node = node(vertex);
      Outcome outcome = node.data().and(embedding.drawn(support, given.place()));
      budget.spendValues(
          outcome.size() + 4.0 * support.length + 2.0 * onTheWay.size(), given.place());
      steps.add(
          new ValidationStep(
              node,
              outcome,
              true,
              embedding.variables(),
              embedding.constraints(),
              embedding.named(support)));
    }
    return steps;
  }

  private static ValidationStep filler(Node node) {
    return new ValidationStep(node, node.data(), false, Map.of(), Map.of(), Map.of());
  }
}
