package org.coppice.benders.inner;

import com.google.common.collect.Lists;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.coppice.benders.method.Engine;
import org.coppice.benders.node.Scope;
import org.coppice.benders.pass.NodeFailure;
import org.coppice.benders.pass.Subproblems;
import org.coppice.benders.pass.Trial;
import org.coppice.benders.tuning.HullTuning;
import org.coppice.model.Outcome;
import org.coppice.model.Variable;
import org.jspecify.annotations.Nullable;

/** Derives the first hulls from the model: rays along the axes, and the corners of a box. */
final class FirstHulls {
  /** How often corners are moved in answer to feasibility cuts. */
  private static final int MOST_MOVES = 30;

  private final HullOracle oracle;
  private final Vertices vertices;
  private final Engine engine;
  private final Admission admission;
  private final double horizon;
  private List<Corners> corners = List.of();
  private boolean hasRays;

  FirstHulls(
      HullOracle oracle, Vertices vertices, Engine engine, Admission admission, double horizon) {
    this.oracle = oracle;
    this.vertices = vertices;
    this.engine = engine;
    this.admission = admission;
    this.horizon = horizon;
  }

  /** Adds what spans the states that a first stage can lead to. Corners alone may do. */
  void span(Outcome firstStage) {
    Box[] boxes = Box.reachable(oracle.forks, firstStage);
    if (!Arrays.stream(boxes).allMatch(Corners::canSpan) || !addCorners(boxes)) {
      addRays();
      addCorners(boxes);
    }
  }

  /**
   * Finds out, for each component of each state and each direction, at what cost the later stages
   * can make up for a unit step from anywhere. Where they can, that is a Lipschitz constant.
   */
  void addRays() {
    if (hasRays) {
      return;
    }
    // A high guess makes the first decisions get rid of a step as soon as they can.
    double guess = 16 * horizon * Math.max(1, largestCost());
    List<Vertex> rays = new ArrayList<>();
    for (Fork fork : oracle.forks.all) {
      for (int k = 0; k < 2 * fork.dimension(); k++) {
        Vertex ray = new Vertex(fork, new double[fork.dimension()], true);
        ray.state[k / 2] = k % 2 == 0 ? 1 : -1;
        ray.value = guess;
        rays.add(ray);
      }
    }
    admission.admit(rays);
    hasRays = true;
    if (oracle.forks.isCyclic()) {
      rays = vertices.backward(true);
      List<InnerLp.@Nullable Move[]> moves = vertices.solve(rays);
      for (int k = 0; k < rays.size(); k++) {
        vertices.improve(rays.get(k), moves.get(k));
      }
      Vertices.descend(rays, HullTuning.FIRST_EFFORT, 0);
      vertices.publishAll();
    }
  }

  /** Adds the corners of some boxes, and returns whether every one stands where it belongs. */
  private boolean addCorners(Box[] boxes) {
    corners =
        oracle.forks.all.stream()
            .map(fork -> new Corners(fork, boxes[fork.id()], vertices.raysOf(fork.id())))
            .toList();
    List<Vertex> placed = new ArrayList<>();
    boolean moved = true;
    for (int move = 0; moved && move < MOST_MOVES; move++) {
      placed.clear();
      moved = false;
      for (List<Fork> stage : oracle.forks.backward) {
        List<Vertex> batch = place(stage);
        for (int attempt = 1; !areFeasible(batch) && attempt < MOST_MOVES; attempt++) {
          batch = place(stage);
          moved = oracle.forks.isCyclic();
        }
        placed.addAll(batch);
      }
    }
    placed.forEach(corner -> corner.isCorner = true);
    admit(placed);
    return placed.stream().allMatch(vertices::contains) && !engine.cuts().hasFeasibilityCuts();
  }

  /**
   * Admits those of some vertices that are in no hull yet, with the highest value known as guess.
   */
  void admit(List<Vertex> candidates) {
    double guess = vertices.backward(false).stream().mapToDouble(one -> one.value).max().orElse(0);
    List<Vertex> outside = candidates.stream().filter(one -> !vertices.contains(one)).toList();
    outside.forEach(vertex -> vertex.value = guess);
    admission.admit(outside);
  }

  /**
   * Returns the state variables that have neither a bound nor a Lipschitz constant on some side.
   */
  List<Variable> openVariables() {
    List<Variable> open = new ArrayList<>();
    for (Fork fork : oracle.forks.all) {
      IntStream.range(0, fork.dimension())
          .filter(corners.get(fork.id())::isOpen)
          .forEach(k -> open.add(oracle.forks.scaled.incomingState(fork.stage()).get(k)));
    }
    return open;
  }

  private List<Vertex> place(List<Fork> stage) {
    Map<Long, Vertex> distinct = new LinkedHashMap<>();
    for (Fork fork : stage) {
      for (double[] state : corners.get(fork.id()).place(engine.context())) {
        distinct.putIfAbsent(Vertices.key(fork, state), vertices.at(fork, state));
      }
    }
    return List.copyOf(distinct.values());
  }

  /** Makes the cuts at some vertices, and returns whether moving them would be of no use. */
  private boolean areFeasible(List<Vertex> batch) {
    Subproblems below = engine.subproblems();
    boolean settled = true;
    try {
      for (List<Trial> trials :
          below.solveAt(Lists.transform(batch, Vertex::trialPoint), Scope.CUT)) {
        settled &=
            below.cutMaker().addCuts(trials) == 0 || trials.stream().allMatch(Trial::isFeasible);
      }
    } catch (NodeFailure e) {
      // A corner may lie further out than an LP can follow, and no bound rests on its cut.
    }
    return settled;
  }

  private double largestCost() {
    return oracle.forks.all.stream()
        .flatMapToDouble(
            fork ->
                Arrays.stream(
                    oracle.forks.scaled.block(fork.stage(), fork.children()[0].outcome()).cost))
        .map(Math::abs)
        .max()
        .orElse(0);
  }
}
