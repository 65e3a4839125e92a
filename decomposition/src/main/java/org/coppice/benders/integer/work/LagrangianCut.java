package org.coppice.benders.integer.work;

import org.coppice.benders.integer.space.Box;
import org.coppice.benders.integer.tree.Minimum;

/**
 * Asks for a cut that touches the convex envelope of the value on the site's cell (Zou, Ahmed and
 * Sun, 2019). At a corner of the cell, and so at every binary state, that is the value itself.
 *
 * @param domain holds the states that can occur
 * @param thorough whether to go on to the end, because no point cut can close what is left
 */
public record LagrangianCut(Box domain, double tolerance, boolean thorough) implements Question {
  @Override
  public Answer ask(Bench bench, Site site) {
    Answer linear = new BendersCut().ask(bench, site);
    if (!linear.feasible() || !Double.isFinite(linear.value())) {
      return linear;
    }
    bench.model().pose(site.state());
    Minimum exact = Minimum.of(bench.model(), bench.search(), tolerance);
    if (exact.bound() <= linear.value() + tolerance) {
      return linear;
    }
    Box box = bench.values().cell(bench.stage(), site.cell()).box.intersect(domain);
    LagrangianDual dual = new LagrangianDual(bench, site.state(), box, tolerance, thorough);
    return exact.isInfeasible() ? dual.separate() : dual.raise(linear, exact.bound());
  }
}
