package org.coppice.benders.integer.work;

import org.coppice.benders.integer.tree.Minimum;
import org.coppice.benders.node.Evaluation;

/** Asks what a short search proves and finds in a last stage. That often rejects a state. */
public record BriefSearch(double tolerance) implements Question {
  private static final int MOST_LPS = 100;

  @Override
  public Evaluation ask(Workspace space, Site site) {
    space.model().pose(site.state());
    return Question.decided(Minimum.roughly(space.model(), space.search(), tolerance, MOST_LPS));
  }
}
