package org.coppice.benders.inner;

import static java.util.Objects.requireNonNull;

import it.unimi.dsi.fastutil.objects.Object2DoubleOpenHashMap;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import org.coppice.benders.tuning.HullTuning;
import org.jspecify.annotations.Nullable;

/**
 * Adds vertices or rays to the hulls, which on a cycle may only be valid together.
 *
 * <p>All are entered with a guessed value. Those from which some child cannot reach the next hull
 * are struck out, until the rest are closed. Their decisions then make a policy that goes on for
 * ever, and their values are raised until they cover its cost.
 */
final class Admission {

  /** A policy whose states do not fade within this many horizons is taken to let them explode. */
  private static final int PATIENCE = 20;

  private final HullOracle oracle;
  private final Vertices vertices;
  private final double horizon;

  Admission(HullOracle oracle, Vertices vertices, double horizon) {
    this.oracle = oracle;
    this.vertices = vertices;
    this.horizon = horizon;
  }

  /**
   * Admits what it can of candidates that are all vertices or all rays, and have guessed values.
   */
  void admit(List<Vertex> candidates) {
    Set<Vertex> unproved = new HashSet<>(candidates);
    Map<Integer, List<Vertex>> byFork =
        candidates.stream().collect(Collectors.groupingBy(vertex -> vertex.fork.id()));
    try {
      candidates.forEach(vertices::add);
      vertices.publishAll();
      boolean closed = candidates.isEmpty();
      while (!closed) {
        boolean struck = false;
        for (List<Fork> stage : oracle.forks.backward) {
          struck |= solve(stage, byFork);
        }
        closed = !oracle.forks.isCyclic() || (!struck && settle(candidates));
      }
      unproved.clear();
    } finally {
      // A solve that is stopped halfway must not leave a guess behind.
      oracle.forks.all.forEach(fork -> vertices.publish(fork, unproved::contains));
    }
  }

  /**
   * Finds decisions for the candidates of one stage, and returns whether any had to be struck out.
   */
  private boolean solve(List<Fork> stage, Map<Integer, List<Vertex>> byFork) {
    List<Vertex> batch = new ArrayList<>();
    stage.forEach(fork -> batch.addAll(byFork.getOrDefault(fork.id(), List.of())));
    batch.removeIf(vertex -> !vertices.contains(vertex));
    if (batch.isEmpty()) {
      return false;
    }
    List<InnerLp.@Nullable Move[]> moves = vertices.solve(batch);
    Set<Vertex> struck = new HashSet<>();
    for (int k = 0; k < batch.size(); k++) {
      Vertex vertex = batch.get(k);
      vertex.decisions = vertices.decisions(vertex, moves.get(k));
      if (vertex.decisions == null) {
        struck.add(vertex);
      } else if (!oracle.forks.isCyclic()) {
        vertex.value = vertex.decisions.cost();
      }
    }
    stage.forEach(fork -> vertices.publish(fork, struck::contains));
    return !struck.isEmpty();
  }

  /**
   * Makes the values of closed candidates true, or strikes out rays that grow faster than the
   * discount shrinks them and returns false.
   *
   * <p>Let h be at least 1 plus the response of each vertex to h. If no vertex costs more than its
   * value plus e, then none costs more than its value once e times h is added to all.
   */
  private boolean settle(List<Vertex> candidates) {
    Set<Vertex> entered = new HashSet<>(candidates);
    List<Vertex> left =
        vertices.backward(candidates.get(0).isRay).stream().filter(entered::contains).toList();
    Object2DoubleOpenHashMap<Vertex> steps = new Object2DoubleOpenHashMap<>();
    Set<Vertex> growing = new HashSet<>(left);
    for (int round = 0; !growing.isEmpty() && round < PATIENCE * (horizon + 5); round++) {
      for (Vertex vertex : left) {
        steps.put(
            vertex,
            Math.min(1e30, 1 + requireNonNull(vertex.decisions).response(steps::getDouble)));
      }
      growing.clear();
      for (Vertex vertex : left) {
        double own = steps.getDouble(vertex);
        if (own > 1e12 || requireNonNull(vertex.decisions).response(steps::getDouble) > own - 0.5) {
          growing.add(vertex);
        }
      }
    }
    if (!growing.isEmpty()) {
      oracle.forks.all.forEach(fork -> vertices.publish(fork, growing::contains));
      return false;
    }
    left.forEach(vertex -> vertex.value = vertex.isRay ? 0 : vertex.value);
    double excess =
        left.stream()
            .mapToDouble(vertex -> requireNonNull(vertex.decisions).cost() - vertex.value)
            .reduce(0, Math::max);
    // Twice the steps make such an h; the rest is for rounding.
    left.forEach(vertex -> vertex.value += 2.001 * excess * steps.getDouble(vertex));
    Vertices.descend(left, HullTuning.FIRST_EFFORT, 0);
    return true;
  }
}
