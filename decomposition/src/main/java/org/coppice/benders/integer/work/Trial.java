package org.coppice.benders.integer.work;

import org.coppice.benders.layout.Future;

/** A future, or some of its groups, at one site. Futures are equal only to themselves. */
public record Trial(Future future, Site site) {
  public int stage() {
    return future.groups()[0].stage();
  }
}
