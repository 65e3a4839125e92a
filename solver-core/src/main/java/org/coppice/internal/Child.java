package org.coppice.internal;

import java.util.ArrayList;
import java.util.List;
import org.coppice.model.Node;
import org.coppice.model.Outcome;
import org.coppice.model.Transition;

/** One outcome of a node that follows another, with its probability given that one. */
public record Child(Node node, int number, double probability) {
  /** Returns a node's children in the program's order. */
  public static List<Child> listAfter(Node parent) {
    List<Child> children = new ArrayList<>();
    for (Transition arc : parent.transitions()) {
      Node target = arc.target();
      for (int k = 0; k < target.outcomeCount(); k++) {
        children.add(new Child(target, k, arc.probability() * target.probability(k)));
      }
    }
    return children;
  }

  /** Returns the number of outcomes that can follow a node, which may be too many to list. */
  public static double countAfter(Node parent) {
    double outcomes = 0;
    for (Transition arc : parent.transitions()) {
      outcomes += arc.target().outcomeCount();
    }
    return outcomes;
  }

  public Outcome outcome() {
    return node.outcome(number);
  }
}
