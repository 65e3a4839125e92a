package org.coppice.flowcontrol;

import java.util.List;

/** A broken rule, with the keys and indices that lead to the culprit in a workshop file. */
final class WorkshopFault extends IllegalArgumentException {
  private final String reason;
  private final List<Object> path;

  WorkshopFault(String reason, List<Object> path) {
    super(reason);
    this.reason = reason;
    this.path = List.copyOf(path);
  }

  String reason() {
    return reason;
  }

  List<Object> path() {
    return path;
  }
}
