package org.coppice.cli.report;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/** Labelled nodes on a grid, with arrows between them. */
public final class Diagram extends Chart {
  /** How a node is drawn. */
  public enum Shape {
    BOX,
    CIRCLE,
    TRIANGLE
  }

  private final List<Map<String, Object>> nodes = new ArrayList<>();
  private final List<Map<String, Object>> arrows = new ArrayList<>();

  /** Starts a diagram. */
  public Diagram(String title) {
    super("diagram", title);
    data().putAll(Map.of("nodes", nodes, "arrows", arrows));
  }

  /**
   * Adds a node, and returns its number. Columns run to the right and rows down, in steps of one.
   * Nodes of one group share a colour.
   */
  public int node(String label, Shape shape, String group, double column, double row) {
    nodes.add(Map.of("label", label, "shape", shape, "group", group, "x", column, "y", row));
    return nodes.size() - 1;
  }

  /** Adds an arrow between two nodes. Its label may be empty. */
  public Diagram arrow(int from, int to, String label) {
    arrows.add(Map.of("from", from, "to", to, "label", label));
    return this;
  }
}
