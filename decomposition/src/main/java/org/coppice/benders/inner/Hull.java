package org.coppice.benders.inner;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import org.coppice.benders.cuts.AffineTable;

/**
 * An inner approximation of a convex function: the least value of any convex combination of its
 * vertices, plus any multiples of its rays. Several threads may read it while none writes.
 */
final class Hull {
  /** A vertex and a value there, or a ray and the most that the function rises along it. */
  record Point(double[] state, double value) implements Serializable {}

  final List<Point> vertices = new ArrayList<>();
  final List<Point> rays = new ArrayList<>();

  /**
   * Each vertex as a function of the prices of a state: what it is worth at them, less its value.
   */
  final AffineTable profits = new AffineTable();

  /** How many of the leading vertices were placed to span the states. */
  final int corners;

  /** How often a vertex has been set. */
  int version;

  Hull(List<Point> vertices, List<Point> rays, int corners) {
    vertices.forEach(vertex -> set(this.vertices.size(), vertex));
    this.rays.addAll(rays);
    this.corners = corners;
  }

  static Hull empty() {
    return new Hull(List.of(), List.of(), 0);
  }

  /** Replaces a vertex, or adds one if {@code position} is their number. */
  void set(int position, Point vertex) {
    version++;
    profits.set(position, -vertex.value, vertex.state);
    if (position == vertices.size()) {
      vertices.add(vertex);
    } else {
      vertices.set(position, vertex);
    }
  }
}
