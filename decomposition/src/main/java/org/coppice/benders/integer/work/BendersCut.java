package org.coppice.benders.integer.work;

import org.coppice.benders.integer.tree.NodeModel;
import org.coppice.internal.Elastic;
import org.coppice.lp.LinearProgram;
import org.coppice.lp.LpStatus;

/** Asks for the cut of the linear relaxation, which holds at every state. */
public record BendersCut() implements Question {
  @Override
  public boolean isLinear() {
    return true;
  }

  @Override
  public Answer ask(Bench bench, Site site) {
    NodeModel model = bench.model();
    model.pose(site.state());
    LpStatus status = model.relax();
    double[] flat = new double[site.state().length];
    if (status == LpStatus.OPTIMAL) {
      return Answer.cut(model.isBound() ? model.bound() : Double.NEGATIVE_INFINITY, model.slope());
    }
    if (status != LpStatus.INFEASIBLE) {
      return Answer.cut(Double.NEGATIVE_INFINITY, flat);
    }
    LinearProgram rows = model.toLinearProgram();
    if (Elastic.crossedColumn(rows) >= 0) {
      return Answer.infeasible(1, flat);
    }
    bench.spare().load(Elastic.of(rows));
    return bench.solveSpare()
        ? Answer.infeasible(bench.spare().bound(), model.slope(bench.spare().duals()))
        : Answer.infeasible(0, flat);
  }
}
