package org.coppice.benders.layout;

import java.util.Arrays;
import org.coppice.model.RiskMeasure;

/**
 * Outcomes that have one pool of cuts. The cuts bound the outcomes' mean value, or its risk.
 *
 * @param id the position in {@link Layout#groups}
 * @param origin the id of the group that this one copies in a layout without sharing; else its own
 * @param weights the branches' probabilities within the group, which add up to 1
 * @param risk the measure with which the node above weighs the branches
 */
public record Group(int id, int origin, Branch[] branches, double[] weights, RiskMeasure risk) {
  /** Returns the stage of the outcomes. */
  public int stage() {
    return branches[0].stage();
  }

  /** Returns the {@link Branch#block} of the outcomes. */
  public int block() {
    return branches[0].block();
  }

  /** Returns whether nothing follows the outcomes. */
  public boolean isLast() {
    return Arrays.stream(branches).allMatch(branch -> branch.future().isEnd());
  }

  public int outcomes() {
    return Arrays.stream(branches).mapToInt(Branch::size).sum();
  }
}
