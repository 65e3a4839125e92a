package org.coppice.benders.partition;

import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.coppice.benders.cuts.Cut;
import org.coppice.benders.cuts.CutList;
import org.coppice.benders.cuts.CutStore;
import org.coppice.benders.layout.Group;
import org.coppice.benders.partition.Task.News;

/**
 * Keeps the engine's store and the workers' screens in step, and drops the cuts on which no LP has
 * rested for long. With thousands of cuts a stage, comparing them at all trial states would take
 * longer than making them.
 */
final class CutLedger {
  private static final int FIRST_THINNING = 16;
  private static final int MOST_PASSES_UNTHINNED = 32;
  private static final int FOR_GOOD = Integer.MAX_VALUE;

  /** A cut goes once it has been idle for this share of all passes. */
  private static final double IDLE_SHARE = 0.25;

  /**
   * The coefficients of all new cuts together. Each takes 20 bytes, in the store and the screen.
   */
  private static final long MOST_COEFFICIENTS = 50_000_000;

  /**
   * The cuts on one stage. By member of its screen: the position in the store, and the last use.
   */
  private record Page(Group group, IntArrayList positions, IntArrayList lastUses) {}

  private final CutStore store;
  private final Consumer<News> workers;
  private final List<Page> pages = new ArrayList<>();
  private final long mostCoefficients;
  private int pass;
  private int nextThinning = FIRST_THINNING;

  /** Takes the group of each stage after the first. */
  CutLedger(CutStore store, List<Group> groups, Consumer<News> workers) {
    this(store, groups, workers, MOST_COEFFICIENTS);
  }

  CutLedger(CutStore store, List<Group> groups, Consumer<News> workers, long mostCoefficients) {
    this.mostCoefficients = mostCoefficients;
    this.store = store;
    this.workers = workers;
    groups.forEach(group -> pages.add(new Page(group, new IntArrayList(), new IntArrayList())));
  }

  /** Tells the workers of the cuts that are there already. They stay for good. */
  void adoptStored() {
    for (int stage = 1; stage <= pages.size(); stage++) {
      Page page = pages.get(stage - 1);
      CutList optimality = store.optimality(page.group);
      for (int member = 0; member < optimality.poolSize(); member++) {
        page.positions.add(optimality.positionOf(member));
        page.lastUses.add(FOR_GOOD);
        workers.accept(new Task.NewCut(stage, 0, optimality.get(optimality.positionOf(member))));
      }
      CutList feasibility = store.feasibility(page.group);
      for (int position = 0; position < feasibility.size(); position++) {
        workers.accept(new Task.NewCut(stage, 0, feasibility.get(position)));
      }
    }
  }

  void add(int stage, int shelf, Cut cut) {
    Page page = pages.get(stage - 1);
    if (!cut.feasibility()) {
      page.positions.add(store.optimality(page.group).size());
      page.lastUses.add(pass);
    }
    store.add(new CutStore.Entry(page.group.id(), cut));
    workers.accept(new Task.NewCut(stage, shelf, cut));
  }

  void markUsed(int stage, int[] members) {
    for (int member : members) {
      IntArrayList lastUses = pages.get(stage - 1).lastUses;
      lastUses.set(member, Math.max(pass, lastUses.getInt(member)));
    }
  }

  void endPass() {
    if (++pass == nextThinning) {
      nextThinning += Math.min(MOST_PASSES_UNTHINNED, nextThinning / FIRST_THINNING);
      // The master does not say which cuts it uses, and gets only one a pass.
      IntStream.rangeClosed(2, pages.size()).forEach(this::thin);
    }
  }

  /** Returns the pass since which a cut must have been used. */
  private int oldestKept(Page page) {
    int oldest = (int) Math.ceil((1 - IDLE_SHARE) * pass);
    int[] uses = page.lastUses.intStream().filter(use -> use != FOR_GOOD).sorted().toArray();
    int length = uses.length == 0 ? 1 : 1 + store.optimality(page.group).get(0).slope().length;
    long room = Math.max(1, mostCoefficients / pages.size() / length);
    return uses.length > room ? Math.max(oldest, uses[uses.length - (int) room]) : oldest;
  }

  private void thin(int stage) {
    Page page = pages.get(stage - 1);
    IntArrayList kept = new IntArrayList();
    IntArrayList idle = new IntArrayList();
    int size = page.positions.size();
    int oldest = oldestKept(page);
    for (int member = 0; member < size; member++) {
      if (page.lastUses.getInt(member) >= oldest || member == size - 1) {
        page.positions.set(kept.size(), page.positions.getInt(member));
        page.lastUses.set(kept.size(), page.lastUses.getInt(member));
        kept.add(member);
      } else {
        idle.add(page.positions.getInt(member));
      }
    }
    if (!idle.isEmpty()) {
      page.positions.size(kept.size());
      page.lastUses.size(kept.size());
      store.discard(new CutStore.Drop(page.group.id(), idle.toIntArray()));
      workers.accept(new Task.KeptCuts(stage, kept.toIntArray()));
    }
  }
}
