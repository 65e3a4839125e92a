package org.coppice.benders.cuts;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import org.coppice.benders.layout.Group;
import org.coppice.benders.layout.Layout;

/** The cuts of every group of a layout. Several threads may read it while none adds. */
public final class CutStore {
  /** A cut and the id of its group. */
  public record Entry(int group, Cut cut) implements Serializable {}

  /** The ascending positions of optimality cuts that leave a group's pool. */
  public record Drop(int group, int[] positions) implements Serializable {}

  private final CutList[] optimality;
  private final CutList[] feasibility;
  private final List<Entry> log = new ArrayList<>();
  private final List<Drop> drops = new ArrayList<>();

  public CutStore(Layout layout) {
    optimality = new CutList[layout.groups().size()];
    feasibility = new CutList[optimality.length];
    Arrays.setAll(optimality, unused -> new CutList());
    Arrays.setAll(feasibility, unused -> new CutList());
  }

  public CutList optimality(Group group) {
    return optimality[group.id()];
  }

  public CutList feasibility(Group group) {
    return feasibility[group.id()];
  }

  public void add(Entry entry) {
    (entry.cut.feasibility() ? feasibility : optimality)[entry.group].add(entry.cut, log.size());
    log.add(entry);
  }

  public void drop(Drop drop) {
    optimality[drop.group].drop(drop.positions);
    drops.add(drop);
  }

  /**
   * Drops cuts and frees their memory. The group's newest must not be among them: whoever still
   * asks for a dropped cut gets that one in its place.
   */
  public void discard(Drop drop) {
    CutList cuts = optimality[drop.group];
    Entry newest = new Entry(drop.group, cuts.get(cuts.size() - 1));
    for (int member = 0; member < cuts.poolSize(); member++) {
      if (Arrays.binarySearch(drop.positions, cuts.positionOf(member)) >= 0) {
        log.set(cuts.arrivalOf(member), newest);
      }
    }
    drop(drop);
    cuts.replace(drop.positions, newest.cut);
  }

  public boolean hasFeasibilityCuts() {
    return Arrays.stream(feasibility).anyMatch(cuts -> cuts.size() > 0);
  }

  public int dropCount() {
    return drops.size();
  }

  public List<Drop> dropsSince(int count) {
    return List.copyOf(drops.subList(count, drops.size()));
  }

  /** Returns the cuts that have not been dropped, in the order they were found. */
  public List<Entry> pooled() {
    BitSet kept = new BitSet(log.size());
    for (CutList[] lists : List.of(optimality, feasibility)) {
      for (CutList cuts : lists) {
        for (int member = 0; member < cuts.poolSize(); member++) {
          kept.set(cuts.arrivalOf(member));
        }
      }
    }
    return kept.stream().mapToObj(log::get).toList();
  }

  /** Returns the number of cuts added so far. */
  public int version() {
    return log.size();
  }

  /** Returns the cuts added from a version on. */
  public List<Entry> since(int version) {
    return List.copyOf(log.subList(version, log.size()));
  }
}
