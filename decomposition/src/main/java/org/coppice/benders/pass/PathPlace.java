package org.coppice.benders.pass;

import org.coppice.benders.cuts.StateUnits;

/**
 * Where a path stands when the path sampling is asked.
 *
 * @param state scaled, as it enters the next stage
 */
public record PathPlace(Pass pass, int path, double[] state, StateUnits units) {
  /** A sampled pass, and how many paths it starts with. */
  public record Pass(long seed, int number, int paths) {}
}
