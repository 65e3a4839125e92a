package org.coppice.benders.partition;

import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.IntFunction;
import org.coppice.benders.cuts.Cut;
import org.coppice.benders.cuts.CutList;
import org.coppice.benders.cuts.CutPools;
import org.coppice.benders.cuts.CutStore;
import org.coppice.benders.cuts.PoolGrowth;
import org.coppice.benders.cuts.PoolView;
import org.coppice.benders.layout.Group;
import org.coppice.benders.tuning.PartitionTuning;

/**
 * Keeps the engine's store and the workers' screens in step, and notes when an LP last rested on
 * each cut. That tells the pool selection which are the tightest: with thousands of cuts a stage,
 * comparing them at all trial states would take longer than making them.
 */
final class CutLedger {
  private static final int FOR_GOOD = Integer.MAX_VALUE;

  /**
   * The coefficients of all new cuts together. Each takes 20 bytes, in the store and the screen.
   */
  private static final long MOST_COEFFICIENTS = 50_000_000;

  /**
   * The cuts on one stage. By member of its screen: the position in the store, and the last use.
   */
  private record Page(Group group, IntArrayList positions, IntArrayList lastUses) {}

  private final CutPools pools;
  private final CutStore store;
  private final Consumer<StageUpdate> workers;
  private final List<Page> pages = new ArrayList<>();
  private final long mostCoefficients;
  private final int[] newCuts;
  private final int[] thinnedAt;
  private int pass;
  private int nextThinning = PartitionTuning.FIRST_THINNING;

  /** Takes the group of each stage after the first. */
  CutLedger(CutPools pools, List<Group> groups, Consumer<StageUpdate> workers) {
    this(pools, groups, workers, MOST_COEFFICIENTS);
  }

  CutLedger(
      CutPools pools, List<Group> groups, Consumer<StageUpdate> workers, long mostCoefficients) {
    this.mostCoefficients = mostCoefficients;
    this.pools = pools;
    store = pools.store();
    this.workers = workers;
    newCuts = new int[groups.size() + 1];
    thinnedAt = new int[groups.size() + 1];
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
        workers.accept(
            new StageUpdate.NewCut(stage, 0, optimality.get(optimality.positionOf(member))));
      }
      CutList feasibility = store.feasibility(page.group);
      for (int position = 0; position < feasibility.size(); position++) {
        workers.accept(new StageUpdate.NewCut(stage, 0, feasibility.get(position)));
      }
    }
  }

  void add(int stage, int shelf, Cut cut) {
    Page page = pages.get(stage - 1);
    if (!cut.feasibility()) {
      page.positions.add(store.optimality(page.group).size());
      page.lastUses.add(pass);
      newCuts[stage]++;
    }
    store.add(new CutStore.Entry(page.group.id(), cut));
    workers.accept(new StageUpdate.NewCut(stage, shelf, cut));
  }

  void markUsed(int stage, int[] members) {
    for (int member : members) {
      IntArrayList lastUses = pages.get(stage - 1).lastUses;
      lastUses.set(member, Math.max(pass, lastUses.getInt(member)));
    }
  }

  /** Ends a pass, given its states by stage. */
  void endPass(IntFunction<List<double[]>> states) {
    boolean suggested = ++pass == nextThinning;
    if (suggested) {
      nextThinning +=
          Math.min(
              PartitionTuning.MOST_PASSES_UNTHINNED, nextThinning / PartitionTuning.FIRST_THINNING);
    }
    // The master does not say which cuts it uses, and gets only one a pass.
    for (int stage = 2; stage <= pages.size(); stage++) {
      int cuts = pages.get(stage - 1).positions.size();
      if (pools
          .selection()
          .isDue(new PoolGrowth(stage, cuts, newCuts[stage], pass - thinnedAt[stage], suggested))) {
        thin(stage, states.apply(stage));
        newCuts[stage] = 0;
        thinnedAt[stage] = pass;
      }
    }
  }

  /** Returns the pass since which a cut must have been used. */
  private int oldestKept(Page page) {
    int oldest = (int) Math.ceil((1 - PartitionTuning.IDLE_SHARE) * pass);
    int[] uses = page.lastUses.intStream().filter(use -> use != FOR_GOOD).sorted().toArray();
    int length = uses.length == 0 ? 1 : 1 + store.optimality(page.group).get(0).slope().length;
    long room = Math.max(1, mostCoefficients / pages.size() / length);
    return uses.length > room ? Math.max(oldest, uses[uses.length - (int) room]) : oldest;
  }

  private void thin(int stage, List<double[]> states) {
    Page page = pages.get(stage - 1);
    IntArrayList kept = new IntArrayList();
    IntArrayList idle = new IntArrayList();
    int size = page.positions.size();
    BitSet chosen = pools.selection().keep(new View(page, states));
    for (int member = 0; member < size; member++) {
      if (chosen.get(member) || page.lastUses.getInt(member) == FOR_GOOD || member == size - 1) {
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
      workers.accept(new StageUpdate.KeptCuts(stage, kept.toIntArray()));
    }
  }

  private final class View extends PoolView {
    private final Page page;
    private final List<double[]> states;

    View(Page page, List<double[]> states) {
      super(store.optimality(page.group), pools.units(page.group));
      this.page = page;
      this.states = states;
    }

    @Override
    protected List<double[]> scaledStates() {
      return states;
    }

    @Override
    public BitSet tightest() {
      int oldest = oldestKept(page);
      BitSet used = new BitSet();
      for (int member = 0; member < page.lastUses.size(); member++) {
        used.set(member, page.lastUses.getInt(member) >= oldest);
      }
      return used;
    }
  }
}
