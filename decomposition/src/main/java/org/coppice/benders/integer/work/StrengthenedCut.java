package org.coppice.benders.integer.work;

import org.coppice.benders.integer.space.Box;
import org.coppice.benders.integer.tree.Minimum;

/**
 * Asks for the Benders cut, raised as far as integrality allows on the site's cell (Zou, Ahmed and
 * Sun, 2019). That takes one Lagrangian relaxation, at the LP's duals.
 *
 * @param domain holds the states that can occur
 */
public record StrengthenedCut(Box domain, double tolerance) implements Question {
  /** Any bound on the relaxation makes a valid cut, so a hard one is not solved to the end. */
  private static final int MOST_LPS = 100;

  @Override
  public Answer ask(Bench bench, Site site) {
    Answer linear = new BendersCut().ask(bench, site);
    if (!linear.feasible() || !Double.isFinite(linear.value())) {
      return linear;
    }
    Box box = bench.values().cell(bench.stage(), site.cell()).box.intersect(domain);
    bench.model().pose(box, linear.slope(), true);
    Minimum relaxed = Minimum.roughly(bench.model(), bench.search(), tolerance, MOST_LPS);
    if (relaxed.isInfeasible()) {
      return Answer.infeasible(1, new double[box.dimension()]);
    }
    double value = relaxed.bound() + LagrangianDual.dot(linear.slope(), site.state());
    return Answer.cut(Math.max(linear.value(), value), linear.slope());
  }
}
