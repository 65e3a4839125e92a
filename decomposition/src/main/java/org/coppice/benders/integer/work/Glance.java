package org.coppice.benders.integer.work;

import org.coppice.benders.integer.tree.Candidate;
import org.coppice.benders.integer.tree.Minimum;

/** Asks what a short search proves and finds in a last stage. That often rejects a state. */
public record Glance(double tolerance) implements Question {
  private static final int MOST_LPS = 100;

  @Override
  public Answer ask(Bench bench, Site site) {
    bench.model().pose(site.state());
    Minimum minimum = Minimum.roughly(bench.model(), bench.search(), tolerance, MOST_LPS);
    Candidate best = minimum.best();
    double attained = best == null ? Double.POSITIVE_INFINITY : best.value();
    return minimum.isInfeasible()
        ? Answer.infeasible(0, new double[0])
        : new Answer(true, minimum.bound(), new double[0], attained, new Answer.Exit[0]);
  }
}
