package org.coppice.benders.inner;

import it.unimi.dsi.fastutil.longs.Long2ObjectOpenHashMap;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.Deque;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Predicate;
import org.coppice.benders.node.StateKeys;
import org.jspecify.annotations.Nullable;

/**
 * The vertices and rays of all forks, as the coordinator keeps them. Each value is at least what
 * its decisions cost. So following the decisions attains the values, and they are upper bounds.
 */
final class Vertices {
  private final HullOracle oracle;
  private final List<List<Vertex>> vertices = new ArrayList<>();
  private final List<List<Vertex>> rays = new ArrayList<>();
  private final Long2ObjectOpenHashMap<Vertex> byState = new Long2ObjectOpenHashMap<>();

  /** The number of the next sweep. */
  int sweep = 1;

  Vertices(HullOracle oracle) {
    this.oracle = oracle;
    oracle.forks.all.forEach(unused -> vertices.add(new ArrayList<>()));
    oracle.forks.all.forEach(unused -> rays.add(new ArrayList<>()));
  }

  static long key(Fork fork, double[] state) {
    return StateKeys.at(StateKeys.of(state), fork.id());
  }

  List<Vertex> of(int fork) {
    return vertices.get(fork);
  }

  List<Vertex> raysOf(int fork) {
    return rays.get(fork);
  }

  /** Returns all vertices, or all rays, those of the last stage first. */
  List<Vertex> backward(boolean wantRays) {
    return oracle.forks.backward.stream()
        .flatMap(List::stream)
        .flatMap(fork -> (wantRays ? rays : vertices).get(fork.id()).stream())
        .toList();
  }

  /** Returns the vertex at a state, or else a new one that is in no hull yet. */
  Vertex at(Fork fork, double[] state) {
    Vertex known = byState.get(key(fork, state));
    Vertex vertex =
        known != null && known.fork.id() == fork.id() && StateKeys.same(known.state, state)
            ? known
            : new Vertex(fork, state, false);
    vertex.lastUse = sweep;
    return vertex;
  }

  boolean contains(Vertex vertex) {
    List<Vertex> hull = hullOf(vertex);
    return vertex.position < hull.size() && hull.get(vertex.position).equals(vertex);
  }

  /** Returns the moves of each vertex's children. The vertices are all rays, or none is. */
  List<InnerLp.@Nullable Move[]> solve(List<Vertex> batch) {
    return oracle.solve(
        batch.stream().map(Vertex::site).toList(), !batch.isEmpty() && batch.get(0).isRay);
  }

  /** Returns a fork's hull as it stands. */
  Hull hull(int fork) {
    HullWorker.NewHull whole = whole(fork);
    return new Hull(whole.vertices(), whole.rays(), whole.corners());
  }

  private HullWorker.NewHull whole(int fork) {
    return new HullWorker.NewHull(
        fork,
        of(fork).stream().map(Vertex::point).toList(),
        raysOf(fork).stream().map(Vertex::point).toList(),
        (int) of(fork).stream().filter(vertex -> vertex.isCorner).count());
  }

  @Nullable VertexDecisions decisions(Vertex vertex, InnerLp.@Nullable Move[] moves) {
    return VertexDecisions.of(vertex, moves, vertex.isRay ? this::raysOf : this::of);
  }

  /**
   * Takes some moves as its decisions if they are the best for a vertex, and returns if it has any.
   */
  boolean improve(Vertex vertex, InnerLp.@Nullable Move[] moves) {
    VertexDecisions decisions = decisions(vertex, moves);
    if (!contains(vertex)) {
      if (decisions == null) {
        return false;
      }
      vertex.value = Double.POSITIVE_INFINITY;
      add(vertex);
    }
    double before = vertex.value;
    vertex.reprice();
    double cost = decisions == null ? Double.POSITIVE_INFINITY : decisions.cost();
    if (cost <= vertex.value) {
      vertex.value = cost;
      vertex.decisions = decisions;
    }
    if (vertex.value < before && !vertex.isRay) {
      oracle.workers.tell(
          new HullWorker.NewVertex(vertex.fork.id(), vertex.position, vertex.point()));
    }
    return true;
  }

  /** Adds a vertex or a ray. The workers hear of it with the next {@link #publish}. */
  void add(Vertex vertex) {
    vertex.position = hullOf(vertex).size();
    hullOf(vertex).add(vertex);
    if (!vertex.isRay) {
      byState.put(key(vertex.fork, vertex.state), vertex);
    }
  }

  /** Drops some of a fork's vertices and rays, and gives the workers its whole hull. */
  void publish(Fork fork, Predicate<Vertex> dropped) {
    for (List<Vertex> hull : List.of(of(fork.id()), raysOf(fork.id()))) {
      hull.stream()
          .filter(dropped)
          .forEach(vertex -> byState.remove(key(fork, vertex.state), vertex));
      hull.removeIf(dropped);
      hull.sort(Comparator.comparing(vertex -> !vertex.isCorner));
      for (int position = 0; position < hull.size(); position++) {
        hull.get(position).position = position;
      }
    }
    oracle.workers.tell(whole(fork.id()));
  }

  void publishAll() {
    oracle.forks.all.forEach(fork -> publish(fork, unused -> false));
  }

  /**
   * Ends a sweep. Keeps the given vertices, the corners, those that were of use since the last
   * sweep, and all that their decisions lead to.
   */
  void prune(Collection<Vertex> needed) {
    Deque<Vertex> open = new ArrayDeque<>(needed);
    backward(false).stream().filter(one -> one.isCorner || one.lastUse >= sweep).forEach(open::add);
    Set<Vertex> kept = new HashSet<>(open);
    while (!open.isEmpty()) {
      VertexDecisions decisions = open.remove().decisions;
      for (Vertex target : decisions == null ? new Vertex[0] : decisions.targets) {
        if (kept.add(target)) {
          open.add(target);
        }
      }
    }
    sweep++;
    oracle.forks.all.forEach(fork -> publish(fork, one -> !one.isRay && !kept.contains(one)));
  }

  /**
   * Prices decisions again and again, as on a cycle each feeds on the others. Every value on the
   * way is an upper bound.
   *
   * @param effort limits the multiplications
   * @param tolerance a fall that is not worth another round
   */
  static void descend(List<Vertex> backward, double effort, double tolerance) {
    double each = 1;
    for (Vertex vertex : backward) {
      each += vertex.decisions == null ? 1 : vertex.decisions.effort();
    }
    double fall = Double.POSITIVE_INFINITY;
    for (double spent = 0; spent < effort && fall > tolerance; spent += each) {
      fall = 0;
      for (Vertex vertex : backward) {
        fall = Math.max(fall, vertex.reprice() - 1e-15 * Math.abs(vertex.value));
      }
    }
  }

  private List<Vertex> hullOf(Vertex vertex) {
    return (vertex.isRay ? rays : vertices).get(vertex.fork.id());
  }
}
