package org.coppice.benders.pass;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;

/**
 * Solves the second stage of a two-stage program a few groups at a time, and stops as soon as they
 * show that the root's decision is not optimal (Blanchot, Clautiaux, Detienne, Froger and Ruiz,
 * 2023). Most trial points are then refuted by a small part of the scenarios.
 */
final class Batches {
  private static final int GROUPS_PER_BATCH = 4;

  /** Once in this many rounds through the groups, a pass is completed for its upper bound. */
  private static final int ROUNDS_BETWEEN_BOUNDS = 12;

  private final Workspace work;
  private int next;
  private int solvedSinceBound;
  private double enough = Double.POSITIVE_INFINITY;

  Batches(Workspace work) {
    this.work = work;
  }

  /** Sets by how much the cuts must be seen to fall short for the next pass to stop. */
  void stopAt(double shortfall) {
    enough = shortfall;
  }

  /** Solves a level's trials in turn. Takes those that it leaves unsolved out of the level. */
  boolean solve(Level level) {
    List<Trial> order = new ArrayList<>(level.trials);
    Collections.rotate(order, -next);
    boolean all =
        enough == Double.POSITIVE_INFINITY
            || solvedSinceBound >= ROUNDS_BETWEEN_BOUNDS * order.size();
    int size = all ? order.size() : Math.max(GROUPS_PER_BATCH, order.size() / 8);
    List<Visit> solved = new ArrayList<>();
    double shortfall = 0;
    int done = 0;
    while (done < order.size() && shortfall <= enough) {
      List<Trial> batch = order.subList(done, Math.min(order.size(), done + size));
      List<Visit> visits = Level.unsolvedVisits(batch);
      solved.addAll(visits);
      work.dispatcher.solve(visits, work.accuracy);
      for (Trial trial : batch) {
        shortfall += trial.shortfall(work.risk);
      }
      done += batch.size();
    }
    next = (next + done) % order.size();
    solvedSinceBound = done == order.size() ? 0 : solvedSinceBound + done;
    level.trials.clear();
    level.trials.addAll(order.subList(0, done));
    level.visits.clear();
    level.visits.addAll(solved);
    return done == order.size();
  }
}
