package org.coppice.benders.pass;

import org.coppice.benders.layout.Future;

/** A future at a state, outside a tree: it stands for a {@link Trial} of each of its groups. */
public record TrialPoint(Future future, double[] state, int cell) {
  public TrialPoint(Future future, double[] state) {
    this(future, state, 0);
  }
}
