package org.coppice.benders.pass;

import java.util.List;

/** Says what branches are worth at states. */
@FunctionalInterface
public interface Oracle {
  /** Gives each visit its result, with all that is known of the future so far. */
  void solve(List<Visit> visits);

  /** Returns whether a solved visit may have another result by now. */
  default boolean isStale(Visit visit) {
    return visit.result().exits().length > 0;
  }
}
