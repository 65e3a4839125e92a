package org.coppice.benders.integer.tree;

/** A node's problem was unbounded, or could not be solved, so the search cannot go on. */
public final class SearchFailure extends RuntimeException {
  public SearchFailure(String message) {
    super(message);
  }
}
