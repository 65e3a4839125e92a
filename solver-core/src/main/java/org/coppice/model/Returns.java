package org.coppice.model;

import static com.google.common.base.Preconditions.checkArgument;

import java.io.Serializable;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Deque;
import java.util.List;

/**
 * The transitions that close a cycle. They are kept by node index, so that serialization does not
 * recurse around the cycle.
 */
record Returns(Cycle cycle, List<Arc> arcs) implements Serializable {
  /** Probabilities that miss 1 by less than this are rounded, and not discounted. */
  static final double ROUNDING = 1e-9;

  record Arc(int source, int target, double probability) implements Serializable {}

  /** Gives the nodes of the last stage their transitions. */
  void attachTo(List<Node> nodes) {
    int next = 0;
    while (next < arcs.size()) {
      int source = arcs.get(next).source;
      List<Transition> own = new ArrayList<>();
      for (; next < arcs.size() && arcs.get(next).source == source; next++) {
        own.add(new Transition(nodes.get(arcs.get(next).target), arcs.get(next).probability));
      }
      nodes.get(source).leadBack(own);
    }
  }

  /** Refuses a graph with a node from which no path meets a discount or an end. */
  static void checkDiscounted(List<Node> nodes) {
    List<List<Node>> sources = new ArrayList<>();
    nodes.forEach(node -> sources.add(new ArrayList<>()));
    Deque<Node> open = new ArrayDeque<>();
    BitSet fading = new BitSet();
    for (Node node : nodes) {
      node.transitions().forEach(arc -> sources.get(arc.target().index()).add(node));
      if (node.transitions().stream().mapToDouble(Transition::probability).sum() < 1 - ROUNDING) {
        fading.set(node.index());
        open.add(node);
      }
    }
    while (!open.isEmpty()) {
      for (Node source : sources.get(open.remove().index())) {
        if (!fading.get(source.index())) {
          fading.set(source.index());
          open.add(source);
        }
      }
    }
    int last = fading.previousClearBit(nodes.size() - 1);
    checkArgument(
        last < 0,
        "the cycle after node %s has no discount, so its costs would add up for ever; let the"
            + " probabilities of some node's transitions add up to less than 1",
        nodes.get(Math.max(0, last)));
  }
}
