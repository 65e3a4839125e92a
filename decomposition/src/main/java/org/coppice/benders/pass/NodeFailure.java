package org.coppice.benders.pass;

/** A node's LP that the back end could not solve. It ends the search. */
final class NodeFailure extends RuntimeException {
  final transient Visit visit;

  NodeFailure(Visit visit) {
    this.visit = visit;
  }
}
