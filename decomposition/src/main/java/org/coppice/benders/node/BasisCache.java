package org.coppice.benders.node;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.coppice.benders.cuts.AffineTable;
import org.coppice.benders.cuts.Cut;
import org.coppice.benders.tuning.WorkTuning;
import org.coppice.internal.Block;
import org.coppice.lp.LpSolver;

/**
 * Bunching: answers a node's LP from an earlier optimal basis, without the back end (Wets, 1983).
 *
 * <p>While only right-hand sides move, every stored basis stays dual feasible, and its objective is
 * an affine function below the optimum. So only the highest can be optimal, and it is if its
 * solution is feasible. A row's shift is {@code Tx - rhs}.
 *
 * <p>Storing a basis costs time too. Hits earn credit and stores spend it, both in units of one
 * solve, so an LP whose bases never recur soon stops storing them.
 */
final class BasisCache {
  private static final int MOST_NUMBERS = 400_000;

  /** A step from or to a larger shift, such as a "no limit", would round the activity away. */
  private static final double LARGEST_SHIFT = 0x1p26;

  private final NodeLp node;
  private final int[] moving;
  private final List<Region> regions = new ArrayList<>();
  private final AffineTable objectives = new AffineTable();
  private final AffineTable.Scan scan = new AffineTable.Scan();
  private final double[] shifts;
  private final double[] step;
  private final double storeCost;
  private double credit = 1;
  private int numbers;
  private long clock;
  private boolean usable;

  /** Serves an LP whose costs, bounds and own matrix never change. */
  BasisCache(NodeLp node, int[] moving) {
    this.node = node;
    this.moving = moving;
    shifts = new double[moving.length];
    step = new double[moving.length];
    storeCost = 0.05 + moving.length / 100.0;
  }

  /** Returns whether so few rows move that even the first basis is worth storing. */
  boolean storesAtOnce() {
    return storeCost <= credit;
  }

  /** Tries to fill the node's point for a state, and returns whether it could. */
  boolean answer(double[] state, Accuracy accuracy) {
    Block block = node.block;
    usable = true;
    for (int k = 0; k < moving.length; k++) {
      shifts[k] = block.shift(moving[k], state) - block.rhs[moving[k]];
      usable &= Math.abs(shifts[k]) < LARGEST_SHIFT;
    }
    if (!usable) {
      return false;
    }
    objectives.evaluate(shifts, 0, scan);
    double threshold = scan.bestValue - 1e-10 * (1 + Math.abs(scan.bestValue));
    int tried = 0;
    for (int r = regions.size() - 1; r >= 0 && tried < WorkTuning.MOST_CANDIDATES; r--) {
      if (scan.values[r] >= threshold) {
        tried++;
        if (regions.get(r).solveAt(shifts, step, node.point.primal)
            && node.cuts.admits(node.point, accuracy)) {
          adopt(regions.get(r), scan.values[r]);
          return true;
        }
      }
    }
    credit += WorkTuning.CREDIT_PER_MISS;
    return false;
  }

  private void adopt(Region region, double objective) {
    NodePoint point = node.point;
    for (int k = 0; k < moving.length; k++) {
      point.duals[moving[k]] = region.duals[k];
    }
    point.value = objective + node.block.constant;
    point.isBound = true;
    point.boxed = false;
    region.lastUsed = ++clock;
    credit = Math.min(WorkTuning.MOST_CREDIT, credit + 1);
  }

  /** Stores the basis that the back end has just found for the state last asked about. */
  void store() {
    LpSolver solver = node.exactSolver();
    if (!usable || solver == null || credit < storeCost) {
      return;
    }
    credit -= storeCost;
    int[] basic = new int[node.block.rows() + node.cuts.rows.size()];
    double[] rates = new double[basic.length * moving.length];
    if (!solver.readRates(moving, basic, rates)) {
      return;
    }
    Region region = new Region(node, solver.activities(), moving, shifts, basic, rates);
    region.lastUsed = ++clock;
    double[] slope = new double[moving.length];
    Arrays.setAll(slope, k -> -region.duals[k]);
    int position = makeRoom();
    if (position == regions.size()) {
      regions.add(region);
    } else {
      regions.set(position, region);
    }
    numbers += region.size();
    objectives.set(
        position,
        Cut.through(shifts, node.point.value - node.block.constant, slope, false).intercept(),
        slope);
  }

  private int makeRoom() {
    if (regions.isEmpty()
        || (regions.size() * (moving.length + 2) < WorkTuning.MOST_SCAN_WORK
            && numbers < MOST_NUMBERS)) {
      return regions.size();
    }
    int oldest = 0;
    for (int r = 1; r < regions.size(); r++) {
      oldest = regions.get(r).lastUsed < regions.get(oldest).lastUsed ? r : oldest;
    }
    numbers -= regions.get(oldest).size();
    return oldest;
  }
}
