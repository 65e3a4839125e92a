package org.coppice.benders.pass;

import it.unimi.dsi.fastutil.longs.Long2ObjectOpenHashMap;
import java.util.ArrayList;
import java.util.List;
import org.coppice.benders.layout.Branch;
import org.coppice.benders.layout.Group;
import org.coppice.benders.node.Evaluation;
import org.coppice.benders.node.Scope;
import org.coppice.benders.node.StateKeys;
import org.jspecify.annotations.Nullable;

/** The trials and visits of one stage within a pass. Equal ones are merged as they arrive. */
final class Level {
  final List<Trial> trials = new ArrayList<>();
  final List<Visit> visits = new ArrayList<>();

  /** Whether the stages below have seen the current decisions, and had no cut for them. */
  boolean explored;

  private final boolean merging;
  private final Scope scope;
  private final Long2ObjectOpenHashMap<Trial> trialsByKey = new Long2ObjectOpenHashMap<>(4);
  private final Long2ObjectOpenHashMap<Visit> visitsByKey = new Long2ObjectOpenHashMap<>(2);

  Level(boolean merging, Scope scope) {
    this.merging = merging;
    this.scope = scope;
  }

  /** Returns the trial of a group of a visit's future, at the state that an outcome leads to. */
  Trial trial(Visit parent, int outcome, int g) {
    Evaluation.Exit exit = parent.exit(outcome);
    Trial trial = trial(parent.branch.future().groups()[g], exit);
    trial.believed = Math.min(trial.believed, exit.futureValues()[g]);
    return trial;
  }

  /** Returns the trial of any group of this stage. What is believed of it is left to the caller. */
  Trial trial(Group group, Evaluation.Exit exit) {
    long key = StateKeys.at(exit.key(), group.id());
    Trial trial = merging ? trialsByKey.get(key) : null;
    if (trial == null
        || trial.group.id() != group.id()
        || !StateKeys.same(trial.state, exit.state())) {
      trial = new Trial(group, exit.state(), exit.cell(), key);
      trialsByKey.put(key, trial);
      trials.add(trial);
    }
    return trial;
  }

  /** Gives a trial its visits, unless it has them. */
  void open(Trial trial, Visit parent, int outcome) {
    open(trial, parent, parent.exit(outcome), outcome);
  }

  /** Returns an open trial at a state that no parent need have priced. */
  Trial unpriced(Group group, Evaluation.Exit exit, @Nullable Visit parent, int outcome) {
    Trial trial = trial(group, exit);
    if (trial.isSettled()) {
      trial.believed = Double.NEGATIVE_INFINITY;
      open(trial, parent, exit, outcome);
    }
    return trial;
  }

  /** Gives a trial its visits, for a parent that serves only to name the scenario. */
  void open(Trial trial, @Nullable Visit parent, Evaluation.Exit exit, int outcome) {
    if (!trial.isSettled()) {
      return;
    }
    Branch[] branches = trial.group.branches();
    trial.visits = new Visit[branches.length];
    for (int b = 0; b < branches.length; b++) {
      long key = StateKeys.at(exit.key(), branches[b].id());
      boolean shareable = merging && branches.length > 1;
      Visit visit = shareable ? visitsByKey.get(key) : null;
      if (visit == null
          || visit.branch.id() != branches[b].id()
          || !StateKeys.same(visit.state, trial.state)) {
        visit = new Visit(branches[b], trial.state, trial.cell, scope, parent, outcome);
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

  boolean hasExits() {
    for (Visit visit : visits) {
      if (visit.result().exits().length > 0) {
        return true;
      }
    }
    return false;
  }
}
