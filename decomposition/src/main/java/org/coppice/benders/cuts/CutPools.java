package org.coppice.benders.cuts;

import com.google.common.collect.Lists;
import it.unimi.dsi.fastutil.ints.Int2ObjectOpenHashMap;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import org.coppice.benders.layout.Group;
import org.coppice.benders.strategy.PoolSelection;
import org.coppice.benders.tuning.PassTuning;
import org.coppice.internal.ScaledProgram;
import org.jspecify.annotations.Nullable;

/** Remembers where each group's optimality cuts were made, and thins its pool as that grows. */
public final class CutPools {

  /** Where cuts of one kind were made, and for which group of a layout that shares its cuts. */
  public record TrialStates(int group, List<double[]> states, boolean feasibility) {}

  private final ScaledProgram scaled;
  private final CutStore store;
  private final PoolSelection selection;
  private final @Nullable StateUnits[] units;
  private final Int2ObjectOpenHashMap<History> histories = new Int2ObjectOpenHashMap<>();
  private final List<TrialStates> infeasible = new ArrayList<>();
  private final List<History> grown = new ArrayList<>();
  private int passes;

  public CutPools(ScaledProgram scaled, CutStore store, PoolSelection selection) {
    this.scaled = scaled;
    this.store = store;
    this.selection = selection;
    units = new StateUnits[scaled.program().stages().size()];
  }

  public PoolSelection selection() {
    return selection;
  }

  public CutStore store() {
    return store;
  }

  /** Returns the units of a group's states. */
  public StateUnits units(Group group) {
    StateUnits known = units[group.stage()];
    if (known == null) {
      known = new StateUnits(scaled, group.stage());
      units[group.stage()] = known;
    }
    return known;
  }

  /** Stores a cut that was made at a state. */
  public void add(Group group, Cut cut, double[] state) {
    if (cut.feasibility()) {
      store.add(new CutStore.Entry(group.id(), cut));
      infeasible.add(new TrialStates(group.origin(), List.of(state), true));
      return;
    }
    History history = histories.get(group.id());
    if (history == null) {
      history = new History(group);
      histories.put(group.id(), history);
    }
    store.add(new CutStore.Entry(group.id(), cut));
    history.states.add(state);
    history.newCuts++;
    if (!history.hasGrown) {
      history.hasGrown = true;
      grown.add(history);
    }
  }

  /** Returns the states that are remembered, each group's from the oldest to the newest. */
  public List<TrialStates> trialStates() {
    List<TrialStates> all = new ArrayList<>(infeasible);
    for (History history : histories.values()) {
      all.add(new TrialStates(history.group.origin(), new ArrayList<>(history.states), false));
    }
    return all;
  }

  /** Has the selection thin the pools that are due, before a sampled pass. */
  public void select() {
    for (History history : grown) {
      history.hasGrown = false;
      if (selection.isDue(history.growth())) {
        thin(history);
      }
    }
    grown.clear();
    passes++;
  }

  private void thin(History history) {
    CutList cuts = store.optimality(history.group);
    BitSet kept = selection.keep(history);
    IntArrayList dropped = new IntArrayList();
    for (int member = 0; member < cuts.poolSize() - 1; member++) {
      if (!kept.get(member) && cuts.positionOf(member) >= history.inherited) {
        dropped.add(cuts.positionOf(member));
      }
    }
    if (!dropped.isEmpty()) {
      CutStore.Drop drop = new CutStore.Drop(history.group.id(), dropped.toIntArray());
      // On a cycle, later cuts are lifted by what they rest on, which an LP may still hold.
      if (scaled.program().cycle().isPresent()) {
        store.drop(drop);
      } else {
        store.discard(drop);
      }
    }
    history.forgetOldStates();
    history.nextSelection = history.states.size() + history.states.size() / 2;
    history.newCuts = 0;
    history.thinnedAt = passes;
  }

  /** One group's trial states, and its pool in the program's units. */
  private final class History extends PoolView {
    final Group group;
    final List<double[]> states = new ArrayList<>(2);

    /**
     * Cuts that came without a trial state stay: first bounds, and those of an earlier policy. So
     * does the oldest, with which a proof's LPs start.
     */
    final int inherited;

    int nextSelection;
    int newCuts;
    int thinnedAt;
    boolean hasGrown;

    History(Group group) {
      super(store.optimality(group), units(group));
      this.group = group;
      inherited = Math.max(1, store.optimality(group).size());
    }

    PoolGrowth growth() {
      return new PoolGrowth(
          group.stage(),
          store.optimality(group).poolSize(),
          newCuts,
          passes - thinnedAt,
          states.size() >= Math.max(nextSelection, PassTuning.LEAST_WORTH_THINNING));
    }

    /** Forgets the oldest states that are too many, but none that is the last to need its cut. */
    void forgetOldStates() {
      CutList cuts = store.optimality(group);
      int excess =
          states.size()
              - PassTuning.STATES_PER_CUT
                  * Math.max(PassTuning.LEAST_WORTH_THINNING, cuts.poolSize());
      if (excess <= 0) {
        return;
      }
      BitSet needed = new BitSet();
      AffineTable.Scan scan = new AffineTable.Scan();
      List<double[]> kept = new ArrayList<>();
      for (int k = states.size() - 1; k >= 0; k--) {
        cuts.valueAt(states.get(k), scan);
        if (k >= excess || !needed.get(scan.best)) {
          kept.add(states.get(k));
        }
        needed.set(scan.best);
      }
      states.clear();
      states.addAll(Lists.reverse(kept));
    }

    @Override
    protected List<double[]> scaledStates() {
      return states;
    }
  }
}
