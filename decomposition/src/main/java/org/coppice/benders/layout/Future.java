package org.coppice.benders.layout;

import java.util.Arrays;

/**
 * All that can happen after a node. Its value at a state is the weighted sum of its groups' values,
 * and the node's LP has one column for each.
 */
public record Future(Group[] groups, double[] weights) {
  /** The future of a node after which nothing happens. */
  public static final Future END = new Future(new Group[0], new double[0]);

  public boolean isEnd() {
    return groups.length == 0;
  }

  /** Returns whether nothing follows the next outcomes. */
  public boolean isLast() {
    return Arrays.stream(groups).allMatch(Group::isLast);
  }

  /** Returns the number of blocks, which is what the weights add up to unless they discount. */
  public int blocks() {
    return isEnd() ? 1 : Math.max(1, groups[groups.length - 1].block() + 1);
  }

  /** Returns the number of outcomes that can come next, each counted once for each block. */
  public int outcomes() {
    return Arrays.stream(groups).mapToInt(Group::outcomes).sum();
  }

  /** Returns the number of outcomes that can come next, each counted once. */
  public int distinctOutcomes() {
    return outcomes() / blocks();
  }

  /** Returns the most outcomes that one branch has. */
  public int longestBranch() {
    return Arrays.stream(groups)
        .flatMap(group -> Arrays.stream(group.branches()))
        .mapToInt(Branch::size)
        .max()
        .orElse(0);
  }

  /** Returns how many records a pass keeps when it follows one state into this future. */
  public int load() {
    int load = 0;
    for (Group group : groups) {
      for (Branch branch : group.branches()) {
        load += branch.future().isEnd() ? 1 : branch.size();
      }
    }
    return load;
  }
}
