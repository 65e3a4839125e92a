package org.coppice.benders.layout;

import it.unimi.dsi.fastutil.longs.LongArrayList;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Deque;
import java.util.List;
import org.coppice.benders.tuning.PassTuning;

/** The groups of each stage that a solve can reach. */
public final class StageGroups {

  private final List<List<Group>> groups = new ArrayList<>();

  private final LongArrayList outcomes = new LongArrayList();

  public StageGroups(Future root) {
    BitSet seenBranches = new BitSet();
    BitSet seen = new BitSet();
    Deque<Future> open = new ArrayDeque<>(List.of(root));
    while (!open.isEmpty()) {
      for (Group group : open.remove().groups()) {
        if (!seen.get(group.id())) {
          seen.set(group.id());
          while (groups.size() <= group.stage()) {
            groups.add(new ArrayList<>(1));
            outcomes.add(0);
          }
          groups.get(group.stage()).add(group);
          for (Branch branch : group.branches()) {
            if (!seenBranches.get(branch.id())) {
              seenBranches.set(branch.id());
              outcomes.set(group.stage(), outcomes.getLong(group.stage()) + branch.size());
              open.add(branch.future());
            }
          }
        }
      }
    }
  }

  public List<Group> of(int stage) {
    return stage < groups.size() ? groups.get(stage) : List.of();
  }

  /** Returns whether a few times the solves of a future give every group of its stage a cut. */
  public boolean isLattice(Future future) {
    int stage = future.groups()[0].stage();
    return of(stage).size() > future.groups().length
        && outcomes.getLong(stage) <= (long) PassTuning.LATTICE_SPREAD * future.outcomes();
  }
}
