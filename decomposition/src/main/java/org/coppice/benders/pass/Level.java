package org.coppice.benders.pass;

import it.unimi.dsi.fastutil.longs.Long2ObjectOpenHashMap;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import org.apache.commons.rng.UniformRandomProvider;
import org.coppice.benders.layout.Branch;
import org.coppice.benders.layout.Group;
import org.coppice.benders.node.Evaluation;
import org.coppice.benders.node.StateKeys;

/** The trials and visits of one stage within a pass. Equal ones are merged as they arrive. */
final class Level {
  final List<Trial> trials = new ArrayList<>();
  final List<Visit> visits = new ArrayList<>();

  /** Whether the stages below have seen the current decisions, and had no cut for them. */
  boolean explored;

  private final List<Trial> postponed = new ArrayList<>();
  private final boolean merging;
  private final Long2ObjectOpenHashMap<Trial> trialsByKey = new Long2ObjectOpenHashMap<>();
  private final Long2ObjectOpenHashMap<Visit> visitsByKey = new Long2ObjectOpenHashMap<>();

  Level(boolean merging) {
    this.merging = merging;
  }

  /** Returns the trial of a group of a visit's future, at the state that an outcome leads to. */
  Trial trial(Visit parent, int outcome, int g) {
    Evaluation.Exit exit = parent.result().exits()[outcome];
    Group group = parent.branch.future().groups()[g];
    long key = StateKeys.at(exit.key(), group.id());
    Trial trial = merging ? trialsByKey.get(key) : null;
    if (trial == null
        || trial.group.id() != group.id()
        || !StateKeys.same(trial.state, exit.state())) {
      trial = new Trial(group, exit.state(), key, exit.futureValues()[g]);
      trialsByKey.put(key, trial);
      trials.add(trial);
    }
    trial.believed = Math.min(trial.believed, exit.futureValues()[g]);
    return trial;
  }

  /** Gives a trial its visits, unless it has them. */
  void open(Trial trial, Visit parent, int outcome) {
    if (!trial.isSettled()) {
      return;
    }
    Branch[] branches = trial.group.branches();
    trial.visits = new Visit[branches.length];
    for (int b = 0; b < branches.length; b++) {
      long key = StateKeys.at(parent.result().exits()[outcome].key(), branches[b].id());
      boolean shareable = merging && branches.length > 1;
      Visit visit = shareable ? visitsByKey.get(key) : null;
      if (visit == null
          || visit.branch.id() != branches[b].id()
          || !StateKeys.same(visit.state, trial.state)) {
        visit = new Visit(branches[b], trial.state, parent, outcome);
        visits.add(visit);
        if (shareable) {
          visitsByKey.put(key, visit);
        }
      }
      trial.visits[b] = visit;
    }
  }

  /** Frees the indexes once all trials have arrived. */
  void seal() {
    trialsByKey.clear();
    trialsByKey.trim();
    visitsByKey.clear();
    visitsByKey.trim();
  }

  /**
   * Keeps about {@code width} trials for the way down, and puts the others aside for the way back.
   * Where new cuts keep coming, all but the followed ones would be solved twice for nothing.
   */
  void postponeAllBut(int width, UniformRandomProvider random) {
    double[] masses =
        trials.stream()
            .mapToDouble(trial -> trial.isSettled() ? 0 : Math.max(Double.MIN_NORMAL, trial.mass))
            .toArray();
    if (Arrays.stream(masses).filter(mass -> mass > 0).count() <= width) {
      return;
    }
    double[] chances = Lottery.draw(masses, width, random);
    List<Trial> all = List.copyOf(trials);
    trials.clear();
    for (int k = 0; k < chances.length; k++) {
      (chances[k] > 0 ? trials : postponed).add(all.get(k));
      all.get(k).mass /= chances[k] > 0 ? chances[k] : 1;
    }
    visits.clear();
    visits.addAll(unsolvedVisits(trials));
  }

  boolean hasPostponed() {
    return !postponed.isEmpty();
  }

  /** Takes the postponed trials back in, and returns the visits that they need solved. */
  List<Visit> resume() {
    List<Visit> unsolved = unsolvedVisits(postponed);
    trials.addAll(postponed);
    visits.addAll(unsolved);
    postponed.clear();
    return unsolved;
  }

  /** Returns the visits of some trials that have no result yet, each once. */
  static List<Visit> unsolvedVisits(List<Trial> some) {
    Set<Visit> unsolved = new LinkedHashSet<>();
    for (Trial trial : some) {
      for (Visit visit : trial.visits) {
        if (!visit.isSolved()) {
          unsolved.add(visit);
        }
      }
    }
    return List.copyOf(unsolved);
  }

  boolean hasExits() {
    for (Visit visit : visits) {
      if (visit.result().exits().length > 0) {
        return true;
      }
    }
    return false;
  }
}
