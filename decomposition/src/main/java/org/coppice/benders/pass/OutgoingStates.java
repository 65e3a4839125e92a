package org.coppice.benders.pass;

import it.unimi.dsi.fastutil.doubles.DoubleArrayList;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.ints.IntOpenHashSet;
import it.unimi.dsi.fastutil.longs.Long2IntOpenHashMap;
import java.util.ArrayList;
import java.util.List;
import org.apache.commons.rng.UniformRandomProvider;
import org.coppice.benders.cuts.CutStore;
import org.coppice.benders.layout.Group;
import org.coppice.benders.node.Evaluation;
import org.coppice.benders.node.StateKeys;

/** The outcomes of one stage that lead on, and the choice of those that a pass follows. */
final class OutgoingStates {
  private final List<Visit> visits = new ArrayList<>();
  private final IntArrayList outcomes = new IntArrayList();

  /** For each exit, the number of its state among the distinct ones. */
  private final IntArrayList states = new IntArrayList();

  private final Long2IntOpenHashMap stateNumbers = new Long2IntOpenHashMap();
  private final DoubleArrayList masses = new DoubleArrayList();

  /** For each state, the chance with which it was chosen; 0 if it was not. */
  private double[] chances = {};

  private double load;

  void add(Visit visit, int outcome, boolean merging) {
    Evaluation.Exit exit = visit.exit(outcome);
    long key =
        merging
            ? StateKeys.at(exit.key(), visit.branch.future().groups()[0].branches()[0].id())
            : visits.size();
    int state = stateNumbers.getOrDefault(key, masses.size());
    if (state == masses.size()) {
      stateNumbers.put(key, state);
      masses.add(0);
      load += visit.branch.future().load() * (1 + exit.state().length / 24.0);
    }
    masses.set(
        state,
        masses.getDouble(state)
            + Math.max(Double.MIN_NORMAL, visit.mass * visit.branch.weights()[outcome]));
    visits.add(visit);
    outcomes.add(outcome);
    states.add(state);
  }

  int size() {
    return visits.size();
  }

  Visit visit(int exit) {
    return visits.get(exit);
  }

  int outcome(int exit) {
    return outcomes.getInt(exit);
  }

  int distinct() {
    return masses.size();
  }

  /** Returns the memory that following every state would take, in units of the exact budget. */
  double load() {
    return load;
  }

  /** Returns the chance with which an exit was chosen; 0 if it was not. */
  double chance(int exit) {
    return chances.length == 0 ? 1 : chances[states.getInt(exit)];
  }

  /** Chooses about {@code width} states. A group that has no cut yet is always given one. */
  void sample(int width, CutStore cuts, UniformRandomProvider random) {
    chances = SystematicSample.draw(masses.toDoubleArray(), width, random);
    IntOpenHashSet served = new IntOpenHashSet();
    for (int exit = 0; exit < size(); exit++) {
      for (Group group : visit(exit).branch.future().groups()) {
        if (cuts.optimality(group).size() == 0 && served.add(group.id())) {
          chances[states.getInt(exit)] = 1;
        }
      }
    }
  }
}
