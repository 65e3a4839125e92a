package org.coppice.benders.integer.work;

import org.coppice.benders.integer.tree.Candidate;
import org.coppice.benders.integer.tree.Minimum;
import org.coppice.benders.integer.tree.SearchFailure;

/** Asks for the best integer decisions, to within an absolute tolerance. */
public record Decide(double tolerance) implements Question {
  @Override
  public Answer ask(Bench bench, Site site) {
    bench.model().pose(site.state());
    Minimum minimum = Minimum.of(bench.model(), bench.search(), tolerance);
    if (minimum.isInfeasible()) {
      return Answer.infeasible(0, new double[0]);
    }
    Candidate best = minimum.best();
    if (best == null) {
      throw new SearchFailure("the cuts leave an integer node unbounded");
    }
    Answer.Exit exit =
        new Answer.Exit(
            new Site(best.state(), best.cell().id), best.cost(), best.value() - best.cost());
    return new Answer(
        true,
        minimum.bound(),
        new double[0],
        best.value(),
        bench.hasFuture() ? new Answer.Exit[] {exit} : new Answer.Exit[0]);
  }
}
