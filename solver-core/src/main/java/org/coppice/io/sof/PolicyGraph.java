package org.coppice.io.sof;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.coppice.io.common.Budget;
import org.coppice.io.common.Json;
import org.coppice.io.common.Place;
import org.coppice.io.common.ProbabilityRule;
import org.coppice.io.common.UniqueNames;
import org.jspecify.annotations.Nullable;

/**
 * A file's nodes, laid out in stages. A node's stage is its longest distance from the root. An edge
 * that skips stages goes through nodes that only hold the state, and probability that no edge takes
 * goes to a node that does nothing. In a graph with a cycle that probability is a discount instead,
 * and the nodes that recur have a stage for each of their {@link Seasons}.
 */
final class PolicyGraph {
  /** Probabilities that fall short of 1 by less than this are taken to be rounded. */
  private static final double ROUNDING = 1e-6;

  record Realization(double probability, double[] support, Place place) {}

  record Edge(Vertex target, double probability) {}

  /** A node of the file, or one that was put in. */
  static final class Vertex {
    final String name;
    final Subproblem subproblem;
    final Place place;
    final List<Realization> realizations = new ArrayList<>();
    final List<Edge> edges = new ArrayList<>();
    int stage;

    /** The node of the stage before that leads only here, if there is one. */
    @Nullable Vertex holder;

    private boolean reached;
    private int unplacedSources;

    Vertex(String name, Subproblem subproblem, Place place) {
      this.name = name;
      this.subproblem = subproblem;
      this.place = place;
    }

    private double onward() {
      return edges.stream().mapToDouble(Edge::probability).sum();
    }
  }

  final List<List<Vertex>> stages = new ArrayList<>();
  final Map<String, Double> initialState = new LinkedHashMap<>();

  /** The stage to which the last one leads back; 0 if there is no cycle. */
  int cycleStart;

  /** The factor by which all that follows a stage is discounted, where that is not 1. */
  final Map<Integer, Double> discounts = new HashMap<>();

  final boolean ownFile;

  private final Map<String, Vertex> byName = new LinkedHashMap<>();
  final Map<Integer, Vertex> ends = new HashMap<>();
  private final UniqueNames names = new UniqueNames();
  private final ProbabilityRule rule;
  private final Budget budget;
  private final Subproblem nothing;
  private final Subproblem passing;

  PolicyGraph(Json document, ProbabilityRule rule, Budget budget) {
    this.rule = rule;
    this.budget = budget;
    ownFile = OwnFiles.isOne(document);
    Json root = document.get("root").allowing("state_variables", "successors");
    root.get("state_variables").members().forEach((name, x) -> initialState.put(name, x.finite()));
    nothing = new Subproblem(root.place());
    passing = Subproblem.passing(initialState.keySet(), root.place());
    Map<String, Json> nodes = document.get("nodes").members();
    readNodes(nodes, document.get("subproblems"));
    nodes.forEach((name, node) -> readEdges(vertex(name, node), node));
    Vertex start = new Vertex(names.reserve(nodes.keySet()).claim("root"), nothing, root.place());
    readEdges(start, root);
    if (start.edges.isEmpty()) {
      throw root.error("the root has no successor");
    }
    Edge first = start.edges.get(0);
    boolean certain =
        start.edges.size() == 1 && first.probability == 1 && first.target.realizations.size() == 1;
    // A state that comes round again must be a variable before the cycle starts.
    if (reachesCycle(start) && !(certain && opensCycle(first.target))) {
      Vertex holding = new Vertex(start.name, passing, start.place);
      holding.edges.addAll(start.edges);
      start = holding;
      certain = false;
    }
    // The first stage cannot be random, so the root stays as an empty one unless it is not needed.
    start.realizations.add(new Realization(1, new double[0], root.place()));
    layOut(certain ? first.target : start);
  }

  /** Returns whether the first stage is the file's root, which decides nothing. */
  boolean startsEmpty() {
    return !byName.containsKey(stages.get(0).get(0).name);
  }

  /** Returns a node that has a place in the stages. */
  Vertex reachable(Json name) {
    Vertex vertex = vertex(name.text(), name);
    if (!vertex.reached) {
      throw name.error("the node " + vertex.name + " cannot be reached from the root");
    }
    return vertex;
  }

  private Vertex vertex(String name, Json mention) {
    Vertex vertex = byName.get(name);
    if (vertex == null) {
      throw mention.error("unknown node \"" + name + "\"");
    }
    return vertex;
  }

  private void readNodes(Map<String, Json> nodes, Json definitions) {
    Map<String, Subproblem> subproblems = new HashMap<>();
    definitions
        .members()
        .forEach(
            (name, source) ->
                subproblems.put(name, SubproblemParser.parse(source, initialState.keySet())));
    nodes.forEach(
        (name, node) -> {
          Json used = node.allowing("subproblem", "realizations", "successors").get("subproblem");
          Subproblem subproblem = subproblems.get(used.text());
          if (subproblem == null) {
            throw used.error("unknown subproblem \"" + used.text() + "\"");
          }
          Vertex vertex = new Vertex(name, subproblem, node.place());
          readRealizations(vertex, node.itemsOf("realizations"));
          byName.put(name, vertex);
        });
  }

  private void readRealizations(Vertex vertex, List<Json> given) {
    if (given.isEmpty()) {
      if (!vertex.subproblem.randomVariables.isEmpty()) {
        throw vertex.place.error(
            "the node " + vertex.name + " has random variables but no realizations");
      }
      vertex.realizations.add(new Realization(1, new double[0], vertex.place));
      return;
    }
    double sum = given.stream().mapToDouble(one -> one.get("probability").probability()).sum();
    double divisor = rule.divisor(sum, vertex.place, "the realizations of node " + vertex.name);
    for (Json one : given) {
      double[] support = vertex.subproblem.support(one.allowing("probability", "support"));
      double probability = one.get("probability").number() / divisor;
      if (probability > 0) {
        vertex.realizations.add(new Realization(probability, support, one.place()));
      }
    }
  }

  private void readEdges(Vertex source, Json node) {
    Map<String, Json> successors = node.membersOf("successors");
    double sum = successors.values().stream().mapToDouble(Json::probability).sum();
    double divisor =
        sum > 1 ? rule.divisor(sum, node.place(), "the successors of " + source.name) : 1;
    successors.forEach(
        (name, probability) -> {
          Vertex target = vertex(name, probability);
          if (probability.number() > 0) {
            source.edges.add(new Edge(target, probability.number() / divisor));
          }
          for (String state : target.subproblem.states.keySet()) {
            if (byName.containsKey(source.name) && !source.subproblem.states.containsKey(state)) {
              throw probability.error(
                  name + " needs the state " + state + ", which " + source.name + " does not have");
            }
          }
        });
  }

  private void layOut(Vertex first) {
    List<Vertex> reached = new ArrayList<>(List.of(first));
    first.reached = true;
    for (int k = 0; k < reached.size(); k++) {
      for (Edge edge : reached.get(k).edges) {
        edge.target.unplacedSources++;
        if (!edge.target.reached) {
          edge.target.reached = true;
          reached.add(edge.target);
        }
      }
    }
    Deque<Vertex> ready = new ArrayDeque<>(first.unplacedSources == 0 ? List.of(first) : List.of());
    while (!ready.isEmpty()) {
      Vertex vertex = ready.remove();
      place(vertex, vertex.stage);
      for (Edge edge : vertex.edges) {
        edge.target.stage = Math.max(edge.target.stage, vertex.stage + 1);
        if (--edge.target.unplacedSources == 0) {
          ready.add(edge.target);
        }
      }
    }
    List<Vertex> recurring = reached.stream().filter(vertex -> vertex.unplacedSources > 0).toList();
    if (!recurring.isEmpty()) {
      placeCycle(recurring);
    }
    for (Vertex source : reached) {
      source.edges.replaceAll(
          edge -> new Edge(approach(edge.target, source.stage + 1), edge.probability));
    }
    if (ownFile && cycleStart == 0) {
      stages.forEach(this::takeDiscount);
    }
    reached.forEach(this::addEnd);
    for (Vertex vertex : byName.values()) {
      if (!vertex.reached) {
        rule.warnings()
            .add("unreachable", vertex.place, "the node " + vertex.name + " is never reached");
      }
    }
  }

  /** Returns whether a node decides every state, and is never returned to. */
  private boolean opensCycle(Vertex first) {
    return first.subproblem.states.size() == initialState.size()
        && byName.values().stream()
            .flatMap(one -> one.edges.stream())
            .noneMatch(edge -> edge.target.equals(first));
  }

  /** Returns whether a search in depth from a node meets a node on its own path. */
  private static boolean reachesCycle(Vertex first) {
    Map<Vertex, Integer> edgesTaken = new HashMap<>(Map.of(first, 0));
    Set<Vertex> onPath = new HashSet<>(List.of(first));
    Deque<Vertex> path = new ArrayDeque<>(onPath);
    while (!path.isEmpty()) {
      Vertex vertex = path.element();
      int next = edgesTaken.merge(vertex, 1, Integer::sum) - 1;
      if (next == vertex.edges.size()) {
        onPath.remove(path.pop());
        continue;
      }
      Vertex target = vertex.edges.get(next).target;
      if (onPath.contains(target)) {
        return true;
      }
      if (edgesTaken.putIfAbsent(target, 0) == null) {
        onPath.add(target);
        path.push(target);
      }
    }
    return false;
  }

  /** Places the nodes on and after cycles, behind all others. */
  private void placeCycle(List<Vertex> recurring) {
    cycleStart = stages.size();
    Seasons seasons = new Seasons(recurring);
    recurring.stream()
        .sorted(Comparator.comparingInt(seasons::of))
        .forEachOrdered(vertex -> place(vertex, cycleStart + seasons.of(vertex)));
  }

  /** What the successors of all nodes of a stage lack is a discount. */
  private void takeDiscount(List<Vertex> stage) {
    double factor = stage.stream().mapToDouble(Vertex::onward).max().orElseThrow();
    if (factor > 0 && factor < 1 - 1e-12) {
      discounts.put(stage.get(0).stage, factor);
      for (Vertex source : stage) {
        source.edges.replaceAll(edge -> new Edge(edge.target, edge.probability / factor));
      }
    }
  }

  private void addEnd(Vertex source) {
    double rest = 1 - source.onward();
    if (cycleStart == 0 && !source.edges.isEmpty() && rest > ROUNDING) {
      Vertex end =
          ends.computeIfAbsent(source.stage + 1, stage -> insert("end", nothing, stage, source));
      source.edges.add(new Edge(end, rest));
    }
  }

  /** Returns the node of a stage that is the target, or that holds the state on the way to it. */
  private Vertex approach(Vertex target, int stage) {
    Vertex vertex = target;
    while (vertex.stage > stage) {
      if (vertex.holder == null) {
        vertex.holder = insert("before " + target.name, passing, vertex.stage - 1, target);
        vertex.holder.edges.add(new Edge(vertex, 1));
      }
      vertex = vertex.holder;
    }
    return vertex;
  }

  private Vertex insert(String name, Subproblem subproblem, int stage, Vertex cause) {
    Vertex vertex = new Vertex(names.claim(name), subproblem, cause.place);
    vertex.realizations.add(new Realization(1, new double[0], cause.place));
    place(vertex, stage);
    return vertex;
  }

  private void place(Vertex vertex, int stage) {
    budget.spendNodes(1, vertex.place);
    vertex.stage = stage;
    if (stage == stages.size()) {
      stages.add(new ArrayList<>());
    }
    stages.get(stage).add(vertex);
  }
}
