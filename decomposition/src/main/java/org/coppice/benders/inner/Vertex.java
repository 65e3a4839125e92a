package org.coppice.benders.inner;

import org.coppice.benders.pass.TrialPoint;
import org.jspecify.annotations.Nullable;

/** A vertex or a ray of a fork's hull, with the decisions that show its value to be attainable. */
final class Vertex {
  final Fork fork;
  final double[] state;
  final boolean isRay;
  double value;
  @Nullable VertexDecisions decisions;

  /** Its place in the hull. */
  int position;

  /** Whether it helps to span the states, and so is never dropped. */
  boolean isCorner;

  /** The last sweep before which it was of use. */
  int lastUse;

  Vertex(Fork fork, double[] state, boolean isRay) {
    this.fork = fork;
    this.state = state;
    this.isRay = isRay;
  }

  Hull.Point point() {
    return new Hull.Point(state, value);
  }

  TrialPoint trialPoint() {
    return new TrialPoint(fork.future(), state);
  }

  Site site() {
    return new Site(fork, state);
  }

  /** Lowers the value to what the decisions cost now, and returns by how much. */
  double reprice() {
    double before = value;
    value = decisions == null ? value : Math.min(value, decisions.cost());
    return before - value;
  }
}
