package org.coppice.benders.pass;

import com.google.common.collect.Lists;
import it.unimi.dsi.fastutil.longs.LongOpenHashSet;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.apache.commons.rng.UniformRandomProvider;
import org.coppice.benders.cuts.CutPools;
import org.coppice.benders.cuts.StateUnits;
import org.coppice.benders.layout.Group;
import org.coppice.benders.node.Evaluation;
import org.coppice.benders.node.StateKeys;
import org.coppice.benders.tuning.PassTuning;

/**
 * Trial states for one stage of a backward pass, taken from the stage after it: those that gave a
 * cut there, and those that its outcomes led to.
 *
 * <p>On a long horizon, a pass lifts the early stages' values so far that their old cuts no longer
 * count, and the forward paths were steered by just those. What the next stage found with its fresh
 * cuts is a better guide. A cut is valid wherever it is made.
 */
final class BorrowedStates {

  private static final double[] NO_VALUES = {};

  private final CutPools pools;
  private final StateUnits target;
  private final List<Evaluation.Exit> states = new ArrayList<>();
  private final LongOpenHashSet seen = new LongOpenHashSet();

  private BorrowedStates(CutPools pools, Group target) {
    this.pools = pools;
    this.target = pools.units(target);
  }

  /** Returns up to {@code count} distinct states for a group, from the solved level after it. */
  static List<Evaluation.Exit> draw(
      Level later, int count, Group target, CutPools pools, UniformRandomProvider random) {
    if (count == 0 || later.visits.isEmpty()) {
      return List.of();
    }
    BorrowedStates borrowed = new BorrowedStates(pools, target);
    double[] last = NO_VALUES;
    for (Trial trial : Lists.reverse(later.trials)) {
      if (trial.gaveCut
          && borrowed.states.size() < PassTuning.OLD_BORROWED_SHARE * count
          && !Arrays.equals(trial.state, last)) {
        last = trial.state;
        borrowed.add(trial.state, trial.group);
      }
    }
    for (int draws = count - borrowed.states.size(); draws > 0; draws--) {
      Visit visit = later.visits.get(random.nextInt(later.visits.size()));
      Evaluation.Exit[] exits = visit.result().exits();
      if (exits.length > 0) {
        borrowed.add(
            exits[random.nextInt(exits.length)].state(), visit.branch.future().groups()[0]);
      }
    }
    return borrowed.states;
  }

  private void add(double[] state, Group source) {
    double[] carried = target.carry(state, pools.units(source));
    if (carried != null) {
      long key = StateKeys.of(carried);
      if (seen.add(key)) {
        states.add(new Evaluation.Exit(carried, key, NO_VALUES));
      }
    }
  }
}
