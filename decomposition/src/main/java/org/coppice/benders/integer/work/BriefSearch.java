package org.coppice.benders.integer.work;

import org.coppice.benders.integer.tree.Minimum;
import org.coppice.benders.node.Evaluation;
import org.coppice.benders.tuning.IntegerTuning;

/** Asks what a short search proves and finds in a last stage. That often rejects a state. */
public record BriefSearch(double tolerance) implements Question {

  @Override
  public Evaluation ask(Workspace space, Site site) {
    space.model().pose(site.state());
    return Question.decided(
        Minimum.roughly(space.model(), space.search(), tolerance, IntegerTuning.BRIEF_LPS));
  }
}
