package org.coppice.benders.partition;

import java.util.ArrayList;
import java.util.List;

/** A state in which a pass enters a stage. */
final class Particle {
  final double[] state;

  /** The probability that it stands for. */
  final double weight;

  /** What the cuts said of it on the way down. */
  final double known;

  /** The outcomes that were solved from it, each with the cuts that its optimum rested on. */
  final List<Draw> draws = new ArrayList<>(1);

  Particle(double[] state, double weight, double known) {
    this.state = state;
    this.weight = weight;
    this.known = known;
  }
}
