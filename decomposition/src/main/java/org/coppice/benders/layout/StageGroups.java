package org.coppice.benders.layout;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Deque;
import java.util.List;

/** The groups of each stage that a solve can reach. */
public final class StageGroups {
  private final List<List<Group>> groups = new ArrayList<>();

  public StageGroups(Future root) {
    BitSet seen = new BitSet();
    Deque<Future> open = new ArrayDeque<>(List.of(root));
    while (!open.isEmpty()) {
      for (Group group : open.remove().groups()) {
        if (!seen.get(group.id())) {
          seen.set(group.id());
          while (groups.size() <= group.stage()) {
            groups.add(new ArrayList<>(1));
          }
          groups.get(group.stage()).add(group);
          for (Branch branch : group.branches()) {
            open.add(branch.future());
          }
        }
      }
    }
  }

  public List<Group> of(int stage) {
    return stage < groups.size() ? groups.get(stage) : List.of();
  }
}
