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
 * its recipe costs. So following the recipes attains the values, and they are upper bounds.
 */
final class Vertices {
  private final Survey survey;
  private final List<List<Vertex>> vertices = new ArrayList<>();
  private final List<List<Vertex>> rays = new ArrayList<>();
  private final Long2ObjectOpenHashMap<Vertex> byState = new Long2ObjectOpenHashMap<>();

  /** The number of the next sweep. */
  int sweep = 1;

  Vertices(Survey survey) {
    this.survey = survey;
    survey.forks.all.forEach(unused -> vertices.add(new ArrayList<>()));
    survey.forks.all.forEach(unused -> rays.add(new ArrayList<>()));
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
    return survey.forks.backward.stream()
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

  @Nullable Recipe recipe(Vertex vertex, Probe.Finding finding) {
    return Recipe.of(vertex, finding.above(), vertex.isRay ? this::raysOf : this::of);
  }

  /** Takes a finding's decisions if they are the best for a vertex, and returns if it has any. */
  boolean improve(Vertex vertex, Probe.Finding finding) {
    Recipe recipe = recipe(vertex, finding);
    if (!contains(vertex)) {
      if (recipe == null) {
        return false;
      }
      vertex.value = Double.POSITIVE_INFINITY;
      add(vertex);
    }
    double before = vertex.value;
    vertex.reprice();
    double cost = recipe == null ? Double.POSITIVE_INFINITY : recipe.cost();
    if (cost <= vertex.value) {
      vertex.value = cost;
      vertex.recipe = recipe;
    }
    if (vertex.value < before && !vertex.isRay) {
      survey.apply(new Approximations.NewVertex(vertex.fork.id(), vertex.position, vertex.point()));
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
    survey.apply(
        new Approximations.NewHull(
            fork.id(),
            of(fork.id()).stream().map(Vertex::point).toList(),
            raysOf(fork.id()).stream().map(Vertex::point).toList(),
            (int) of(fork.id()).stream().filter(vertex -> vertex.isCorner).count()));
  }

  void publishAll() {
    survey.forks.all.forEach(fork -> publish(fork, unused -> false));
  }

  /**
   * Ends a sweep. Keeps the given vertices, the corners, those that were of use since the last
   * sweep, and all that their recipes lead to.
   */
  void prune(Collection<Vertex> needed) {
    Deque<Vertex> open = new ArrayDeque<>(needed);
    backward(false).stream().filter(one -> one.isCorner || one.lastUse >= sweep).forEach(open::add);
    Set<Vertex> kept = new HashSet<>(open);
    while (!open.isEmpty()) {
      Recipe recipe = open.remove().recipe;
      for (Vertex target : recipe == null ? new Vertex[0] : recipe.targets) {
        if (kept.add(target)) {
          open.add(target);
        }
      }
    }
    sweep++;
    survey.forks.all.forEach(fork -> publish(fork, one -> !one.isRay && !kept.contains(one)));
  }

  /**
   * Prices recipes again and again, as on a cycle each feeds on the others. Every value on the way
   * is an upper bound.
   *
   * @param effort limits the multiplications
   * @param tolerance a fall that is not worth another round
   */
  static void descend(List<Vertex> backward, double effort, double tolerance) {
    double each = 1;
    for (Vertex vertex : backward) {
      each += vertex.recipe == null ? 1 : vertex.recipe.effort();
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
