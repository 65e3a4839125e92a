package org.coppice.benders.inner;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.coppice.benders.cuts.AffineTable;
import org.coppice.benders.cuts.Cut;
import org.coppice.benders.cuts.CutList;
import org.coppice.benders.layout.Group;
import org.coppice.benders.node.NodeContext;
import org.coppice.benders.tuning.HullTuning;
import org.coppice.lp.LinearProgram;
import org.coppice.lp.LpMethod;
import org.coppice.lp.LpSolver;
import org.coppice.lp.LpStatus;

/**
 * Places the first vertices of a fork, so that with its rays they span the states that reach it.
 */
final class Corners {

  private final Fork fork;
  private final Box box;

  /** For each component, whether a ray leads down, and up. */
  private final boolean[][] hasRay;

  Corners(Fork fork, Box box, List<Vertex> rays) {
    this.fork = fork;
    this.box = box;
    hasRay = new boolean[fork.dimension()][2];
    for (Vertex ray : rays) {
      for (int k = 0; k < fork.dimension(); k++) {
        hasRay[k][0] |= ray.state[k] < 0;
        hasRay[k][1] |= ray.state[k] > 0;
      }
    }
  }

  /** Returns whether a box has so few corners that they can all be vertices. */
  static boolean canSpan(Box box) {
    return box.lower().length <= HullTuning.MOST_WANTED_CORNERS
        && IntStream.range(0, box.lower().length)
            .allMatch(k -> Box.isNear(box.lower()[k]) && Box.isNear(box.upper()[k]));
  }

  /** Returns whether a component has neither a bound nor a ray on one side. */
  boolean isOpen(int k) {
    return (!hasRay[k][0] && !Box.isNear(box.lower()[k]))
        || (!hasRay[k][1] && !Box.isNear(box.upper()[k]));
  }

  /** Returns the corners, each moved to the nearest state that the feasibility cuts allow. */
  List<double[]> place(NodeContext context) {
    int[] wide = IntStream.range(0, fork.dimension()).filter(this::isWide).toArray();
    int[] varied = wide.length <= HullTuning.MOST_WANTED_CORNERS ? wide : needed();
    boolean all = varied.length <= HullTuning.MOST_NEEDED_CORNERS;
    List<double[]> corners = new ArrayList<>();
    for (int pattern = 0; pattern < (all ? 1 << varied.length : 2); pattern++) {
      double[] corner = IntStream.range(0, fork.dimension()).mapToDouble(this::anchor).toArray();
      for (int v = 0; v < varied.length; v++) {
        boolean high = ((all ? pattern >> v : pattern) & 1) == 1;
        corner[varied[v]] = (high ? box.upper() : box.lower())[varied[v]];
      }
      corners.add(allowed(corner, context));
    }
    return corners;
  }

  private boolean isWide(int k) {
    return Box.isNear(box.lower()[k])
        && Box.isNear(box.upper()[k])
        && box.lower()[k] < box.upper()[k];
  }

  private int[] needed() {
    return IntStream.range(0, fork.dimension())
        .filter(k -> isWide(k) && !hasRay[k][0] && !hasRay[k][1])
        .toArray();
  }

  /** Returns the end from which a ray covers the rest. */
  private double anchor(int k) {
    boolean fromAbove = !Box.isNear(box.lower()[k]) || (hasRay[k][0] && !hasRay[k][1]);
    if (fromAbove && Box.isNear(box.upper()[k])) {
      return box.upper()[k];
    }
    return Box.isNear(box.lower()[k]) ? box.lower()[k] : 0;
  }

  private double[] allowed(double[] corner, NodeContext context) {
    List<Cut> cuts = new ArrayList<>();
    boolean violated = false;
    for (Group group : fork.future().groups()) {
      CutList list = context.cuts().feasibility(group);
      IntStream.range(0, list.size()).mapToObj(list::get).forEach(cuts::add);
      violated |= list.valueAt(corner, new AffineTable.Scan()) > 0;
    }
    if (!violated) {
      return corner;
    }
    // The steps up and down from the corner are the columns.
    LinearProgram.Builder lp = LinearProgram.builder();
    for (int k = 0; k < corner.length; k++) {
      lp.addColumn(1, 0, Math.max(0, box.upper()[k] - corner[k]));
      lp.addColumn(1, 0, Math.max(0, corner[k] - box.lower()[k]));
    }
    for (Cut cut : cuts) {
      for (int k = 0; k < corner.length; k++) {
        lp.addEntry(2 * k, cut.slope()[k]).addEntry(2 * k + 1, -cut.slope()[k]);
      }
      lp.endRow(Double.NEGATIVE_INFINITY, -cut.valueAt(corner));
    }
    LpSolver solver = context.solvers().borrow();
    try {
      solver.load(lp.build());
      if (solver.solve(LpMethod.WARM_SIMPLEX, context.stop()) == LpStatus.OPTIMAL) {
        double[] steps = solver.primal();
        Arrays.setAll(corner, k -> corner[k] + steps[2 * k] - steps[2 * k + 1]);
      }
      return corner;
    } finally {
      context.solvers().giveBack(solver);
    }
  }
}
