package org.coppice.benchmarks.harness;

import java.util.function.ToDoubleFunction;

/** A scale on which runs are compared. Only time varies from one run to the next. */
enum Cost {
  SECONDS("Seconds", "seconds", Trace.Point::seconds),
  NODE_SOLVES("Node solves", "node_solves", Trace.Point::nodeSolves),
  WORK("Work", "work", Trace.Point::work);

  final String label;

  /** Its name in JSON and CSV. */
  final String key;

  @SuppressWarnings("ImmutableEnumChecker") // The functions are accessors.
  private final ToDoubleFunction<Trace.Point> ofPoint;

  Cost(String label, String key, ToDoubleFunction<Trace.Point> ofPoint) {
    this.label = label;
    this.key = key;
    this.ofPoint = ofPoint;
  }

  double of(Trace.Point point) {
    return ofPoint.applyAsDouble(point);
  }

  /** Returns what a run took to its goal, or else to its end; NaN if it did not say. */
  double of(Run run) {
    return this == SECONDS ? run.time() : run.number(key);
  }
}
