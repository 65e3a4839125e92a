package org.coppice.io.msp;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.coppice.io.common.Json;
import org.coppice.io.common.ProbabilityRule;

/** A lattice file: Markov states by stage, of which those of stage 0 are equally likely. */
final class Lattice {
  /** A Markov state, with the values that it gives to the random names. */
  record Point(
      String name, int stage, Map<String, Json> values, Map<String, Double> next, Json source) {}

  /** The states that can be reached, by stage. */
  final List<List<Point>> stages = new ArrayList<>();

  /** Every name that some state gives a value. */
  final Set<String> names = new HashSet<>();

  private final Map<String, Point> points = new HashMap<>();

  Lattice(Json document, ProbabilityRule rule) {
    List<Point> current = new ArrayList<>();
    document
        .members()
        .forEach(
            (name, source) -> {
              Point point = read(name, source, rule);
              points.put(name, point);
              names.addAll(point.values.keySet());
              if (point.stage == 0) {
                current.add(point);
              }
            });
    if (current.isEmpty()) {
      throw document.error("the lattice has no node in stage 0");
    }
    for (List<Point> stage = current; !stage.isEmpty(); stage = successors(stage)) {
      stages.add(stage);
    }
  }

  /** Returns the stage of a node, variable or term, counted from 0. */
  static int stageOf(Json item) {
    double stage = item.get("stage").number();
    if (stage < 0 || stage > Integer.MAX_VALUE || stage != Math.rint(stage)) {
      throw item.get("stage").error("a stage is a whole number from 0");
    }
    return (int) stage;
  }

  /** Returns whether all states of a stage lead on alike, so that none needs remembering. */
  boolean leadsOnAlike(int stage) {
    List<Point> all = stages.get(stage);
    return all.stream().allMatch(point -> point.next.equals(all.get(0).next));
  }

  private static Point read(String name, Json source, ProbabilityRule rule) {
    Map<String, Json> given = source.get("successors").members();
    Map<String, Double> next = new LinkedHashMap<>();
    if (!given.isEmpty()) {
      double sum = given.values().stream().mapToDouble(Json::probability).sum();
      double divisor = rule.divisor(sum, source.place(), "the successors of node " + name);
      given.forEach((target, probability) -> next.put(target, probability.number() / divisor));
      next.values().removeIf(probability -> probability == 0);
    }
    return new Point(name, stageOf(source), source.get("state").members(), next, source);
  }

  private List<Point> successors(List<Point> sources) {
    Set<String> reached = new LinkedHashSet<>();
    for (Point source : sources) {
      for (String name : source.next.keySet()) {
        Point target = points.get(name);
        if (target == null || target.stage != source.stage + 1) {
          throw source
              .source
              .get("successors")
              .get(name)
              .error("the successor \"" + name + "\" is not a node of stage " + (source.stage + 1));
        }
        reached.add(name);
      }
    }
    return reached.stream().map(name -> requireNonNull(points.get(name))).toList();
  }
}
