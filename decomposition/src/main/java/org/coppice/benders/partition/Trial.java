package org.coppice.benders.partition;

import java.util.ArrayList;
import java.util.List;
import org.coppice.benders.partition.Task.Visit;

/** A state in which a pass enters a stage. */
final class Trial {
  final double[] state;

  /** The probability that it stands for. */
  final double weight;

  /** What the cuts said of it on the way down; NaN if it is the root's. */
  final double known;

  /** The outcomes that were solved from it, each with the cuts that its optimum rested on. */
  final List<Visit> visits = new ArrayList<>(1);

  Trial(double[] state, double weight, double known) {
    this.state = state;
    this.weight = weight;
    this.known = known;
  }
}
