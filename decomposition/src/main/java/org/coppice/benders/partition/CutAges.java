package org.coppice.benders.partition;

import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.coppice.benders.cuts.CutList;
import org.coppice.benders.cuts.CutStore;
import org.coppice.benders.layout.Group;

/**
 * Drops the cuts on which no LP has rested during the latter half of the passes. With thousands of
 * cuts a stage, comparing them at all trial states would take longer than making them.
 */
final class CutAges {
  private static final int FIRST_THINNING = 32;

  private final CutStore cuts;
  private final List<Group> groups;

  /** By group and position, the pass in which a cut was made or last used. */
  private final IntArrayList[] lastUse;

  private int pass;
  private int nextThinning = FIRST_THINNING;

  /** Cuts that are there already stay: first bounds, and those of an earlier solve. */
  CutAges(CutStore cuts, List<Group> groups) {
    this.cuts = cuts;
    this.groups = groups;
    lastUse = new IntArrayList[groups.size()];
    Arrays.setAll(lastUse, unused -> new IntArrayList());
  }

  void add(CutStore.Entry entry) {
    CutList list = cuts.optimality(groups.get(entry.group()));
    IntArrayList passes = lastUse[entry.group()];
    while (passes.size() < list.size()) {
      passes.add(Integer.MAX_VALUE);
    }
    cuts.add(entry);
    if (!entry.cut().feasibility()) {
      passes.add(pass);
    }
  }

  void markUsed(int group, int position) {
    IntArrayList passes = lastUse[group];
    if (position < passes.size()) {
      passes.set(position, Math.max(pass, passes.getInt(position)));
    }
  }

  void endPass() {
    if (++pass == nextThinning) {
      nextThinning += nextThinning / 8;
      groups.forEach(this::thin);
    }
  }

  private void thin(Group group) {
    CutList list = cuts.optimality(group);
    IntArrayList passes = lastUse[group.id()];
    int[] idle =
        IntStream.range(0, list.poolSize() - 1)
            .map(list::positionOf)
            .filter(position -> position < passes.size() && passes.getInt(position) < pass / 2)
            .toArray();
    if (idle.length > 0) {
      cuts.drop(new CutStore.Drop(group.id(), idle));
    }
  }
}
