package org.coppice.io.smps;

import java.util.ArrayList;
import java.util.List;
import org.coppice.model.Outcome;

/** A node of one source of randomness that spans stages: the scenario tree, or a single block. */
final class Branch {
  record Arc(Branch target, double probability) {}

  final String name;
  final Outcome data;
  final List<Arc> arcs = new ArrayList<>(1);

  Branch(String name, Outcome data) {
    this.name = name;
    this.data = data;
  }

  /** Adds an arc, and returns its target. */
  Branch then(Branch target, double probability) {
    arcs.add(new Arc(target, probability));
    return target;
  }
}
