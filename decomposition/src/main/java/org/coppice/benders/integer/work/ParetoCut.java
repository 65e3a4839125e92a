package org.coppice.benders.integer.work;

import org.coppice.benders.integer.space.Box;
import org.coppice.benders.node.Evaluation;
import org.coppice.lp.LpStatus;

/**
 * Asks for a Benders cut from a little way inside the domain. At a corner the duals are far from
 * unique, and this picks those that say most about the other states (Magnanti and Wong, 1981).
 *
 * @param domain holds the states that can occur, and is bounded
 */
public record ParetoCut(Box domain) implements Question {
  private static final double STEP = 0x1p-16;

  @Override
  public boolean isLinear() {
    return true;
  }

  @Override
  public Evaluation ask(Workspace space, Site site) {
    double[] state = site.state();
    double[] inside = new double[state.length];
    for (int k = 0; k < state.length; k++) {
      inside[k] = state[k] + STEP * (domain.lower()[k] + domain.width(k) / 2 - state[k]);
    }
    space.model().pose(inside);
    if (space.model().relax() != LpStatus.OPTIMAL || !space.model().isBound()) {
      return new BendersCut().ask(space, site);
    }
    double[] slope = space.model().slope();
    double value = space.model().bound();
    for (int k = 0; k < state.length; k++) {
      value += slope[k] * (state[k] - inside[k]);
    }
    return Question.cut(value, slope);
  }
}
