package org.coppice.io.sof;

import static java.util.Objects.requireNonNull;

import com.google.common.math.IntMath;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.coppice.io.sof.PolicyGraph.Edge;
import org.coppice.io.sof.PolicyGraph.Vertex;

/**
 * Splits the nodes on and after a graph's cycles into as many seasons as possible, so that every
 * edge leads to the next season, or from the last to the first. One season always does.
 */
final class Seasons {
  private record Link(Vertex other, int step) {}

  private final Map<Vertex, Integer> distance = new HashMap<>();
  private int count;

  /** Takes the nodes in the order they are reached. Their edges must stay among them. */
  Seasons(List<Vertex> vertices) {
    Map<Vertex, List<Link>> links = new HashMap<>();
    vertices.forEach(vertex -> links.put(vertex, new ArrayList<>()));
    for (Vertex vertex : vertices) {
      for (Edge edge : vertex.edges) {
        requireNonNull(links.get(vertex)).add(new Link(edge.target(), 1));
        requireNonNull(links.get(edge.target())).add(new Link(vertex, -1));
      }
    }
    Deque<Vertex> open = new ArrayDeque<>();
    for (Vertex start : vertices) {
      if (distance.putIfAbsent(start, 0) == null) {
        open.add(start);
      }
      while (!open.isEmpty()) {
        Vertex vertex = open.remove();
        for (Link link : requireNonNull(links.get(vertex))) {
          int expected = requireNonNull(distance.get(vertex)) + link.step;
          Integer known = distance.putIfAbsent(link.other, expected);
          if (known == null) {
            open.add(link.other);
          } else {
            count = IntMath.gcd(count, Math.abs(expected - known));
          }
        }
      }
    }
  }

  /** Returns a node's season, from 0. */
  int of(Vertex vertex) {
    return Math.floorMod(requireNonNull(distance.get(vertex)), count);
  }
}
