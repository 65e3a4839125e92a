package org.coppice.benders.integer.work;

import org.coppice.benders.integer.tree.Candidate;
import org.coppice.benders.integer.tree.Minimum;
import org.coppice.benders.node.Evaluation;
import org.coppice.benders.pass.GiveUp;

/** Asks for the best integer decisions, to within an absolute tolerance. */
public record Decide(double tolerance) implements Question {
  @Override
  public Evaluation ask(Workspace space, Site site) {
    space.model().pose(site.state());
    Minimum minimum = Minimum.of(space.model(), space.search(), tolerance);
    Candidate best = minimum.best();
    if (best == null && !minimum.isInfeasible()) {
      throw new GiveUp("the cuts leave an integer node unbounded");
    }
    return best == null || space.future().isEnd()
        ? Question.decided(minimum)
        : Question.decided(minimum, space.values().exit(space.future(), best.cell(), best.state()));
  }
}
