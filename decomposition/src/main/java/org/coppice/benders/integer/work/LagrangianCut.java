package org.coppice.benders.integer.work;

import org.coppice.benders.integer.space.Box;
import org.coppice.benders.integer.tree.Minimum;
import org.coppice.benders.node.Evaluation;

/**
 * Asks for a cut that touches the convex envelope of the value on the site's cell (Zou, Ahmed and
 * Sun, 2019). At a corner of the cell, and so at every binary state, that is the value itself.
 *
 * @param domain holds the states that can occur
 * @param thorough whether to go on to the end, because no point cut can close what is left
 */
public record LagrangianCut(Box domain, double tolerance, boolean thorough) implements Question {
  @Override
  public Evaluation ask(Workspace space, Site site) {
    Evaluation linear = new BendersCut().ask(space, site);
    if (!linear.isBound()) {
      return linear;
    }
    space.model().pose(site.state());
    Minimum exact = Minimum.of(space.model(), space.search(), tolerance);
    if (exact.bound() <= linear.value() + tolerance) {
      return linear;
    }
    Box box = space.values().cell(space.stage(), site.cell()).box.intersect(domain);
    LagrangianDual dual = new LagrangianDual(space, site.state(), box, tolerance, thorough);
    return exact.isInfeasible() ? dual.separate() : dual.raise(linear, exact.bound());
  }
}
