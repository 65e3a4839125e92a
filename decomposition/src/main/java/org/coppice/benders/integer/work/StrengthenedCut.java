package org.coppice.benders.integer.work;

import org.coppice.benders.integer.space.Box;
import org.coppice.benders.integer.tree.Minimum;
import org.coppice.benders.node.Evaluation;
import org.coppice.benders.tuning.IntegerTuning;

/**
 * Asks for the Benders cut, raised as far as integrality allows on the site's cell (Zou, Ahmed and
 * Sun, 2019). That takes one Lagrangian relaxation, at the LP's duals.
 *
 * @param domain holds the states that can occur
 */
public record StrengthenedCut(Box domain, double tolerance) implements Question {

  @Override
  public Evaluation ask(Workspace space, Site site) {
    Evaluation linear = new BendersCut().ask(space, site);
    if (!linear.isBound()) {
      return linear;
    }
    Box box = space.values().cell(space.stage(), site.cell()).box.intersect(domain);
    space.model().pose(box, linear.slope(), true);
    Minimum relaxed =
        Minimum.roughly(space.model(), space.search(), tolerance, IntegerTuning.BRIEF_LPS);
    if (relaxed.isInfeasible()) {
      return Evaluation.infeasible(1, new double[box.dimension()]);
    }
    double value = relaxed.bound() + LagrangianDual.dot(linear.slope(), site.state());
    return Question.cut(Math.max(linear.value(), value), linear.slope());
  }
}
