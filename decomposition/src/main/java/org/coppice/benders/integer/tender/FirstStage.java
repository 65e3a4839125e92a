package org.coppice.benders.integer.tender;

import java.util.Arrays;
import java.util.function.BooleanSupplier;
import org.coppice.benders.integer.space.Box;
import org.coppice.internal.Block;
import org.coppice.internal.Tolerances;
import org.coppice.lp.LinearProgram;
import org.coppice.lp.LpMethod;
import org.coppice.lp.LpSolver;
import org.coppice.lp.LpStatus;

/**
 * The first stage with a column for each tender after its own. It bears the costs and the limits
 * that the second stage has whatever it decides.
 */
final class FirstStage {
  final Block block;
  final SplitRecourse recourse;

  /** The bounds before any branching. */
  final Box bounds;

  final double[] cost;

  /** The integer columns of the stage itself. */
  final int[] integers;

  FirstStage(Block block, SplitRecourse recourse) {
    this.block = block;
    this.recourse = recourse;
    int own = block.columns();
    bounds = Box.everywhere(own + recourse.tenders.size());
    System.arraycopy(block.lower, 0, bounds.lower(), 0, own);
    System.arraycopy(block.upper, 0, bounds.upper(), 0, own);
    for (SplitRecourse.Limits limits : recourse.limits.values()) {
      restrict(own + limits.tender(), limits.lower(), limits.upper());
    }
    integers = block.integers.stream().toArray();
    Arrays.stream(integers).forEach(j -> restrict(j, block.lower[j], block.upper[j]));
    cost = Arrays.copyOf(block.cost, bounds.dimension());
    for (int k = 0; k < block.outgoing.length; k++) {
      cost[block.outgoing[k]] += recourse.slope[k];
    }
  }

  boolean isInteger(int column) {
    int own = block.columns();
    return column < own ? block.integers.get(column) : recourse.integer.get(column - own);
  }

  /** Bounds that rounding has made cross are left to meet. */
  private void restrict(int column, double low, double high) {
    boolean whole = isInteger(column);
    double lower = Math.max(bounds.lower()[column], whole ? Math.ceil(low - Tolerances.LP) : low);
    double upper =
        Math.min(bounds.upper()[column], whole ? Math.floor(high + Tolerances.LP) : high);
    bounds.lower()[column] = lower;
    bounds.upper()[column] = lower > upper && lower < upper + Tolerances.LP ? lower : upper;
  }

  /** Narrows each tender's bounds to what the rows allow. An LP that fails leaves them. */
  void boundTenders(LpSolver solver, BooleanSupplier stop) {
    LinearProgram.Builder lp = LinearProgram.builder();
    for (int j = 0; j < cost.length; j++) {
      lp.addColumn(0, bounds.lower()[j], bounds.upper()[j]);
    }
    addRows(lp);
    solver.load(lp.build());
    for (int j = block.columns(); j < cost.length; j++) {
      double low = least(solver, j, 1, stop);
      double high = -least(solver, j, -1, stop);
      restrict(j, Math.min(low, high), Math.max(low, high));
    }
  }

  private static double least(LpSolver solver, int column, int sign, BooleanSupplier stop) {
    solver.setCosts(1, new int[] {column}, new double[] {sign});
    LpStatus status = solver.solve(LpMethod.WARM_SIMPLEX, stop);
    double least = status == LpStatus.OPTIMAL ? solver.bound() : Double.NEGATIVE_INFINITY;
    solver.setCosts(1, new int[] {column}, new double[] {0});
    return least;
  }

  /** Adds the stage's rows, and those that define the tenders. */
  void addRows(LinearProgram.Builder lp) {
    for (int row = 0; row < block.rows(); row++) {
      block.addEntries(row, lp);
      lp.endRow(block.rowLower(row, 0), block.rowUpper(row, 0));
    }
    for (int t = 0; t < recourse.tenders.size(); t++) {
      Tender tender = recourse.tenders.get(t);
      for (int k = 0; k < tender.components().length; k++) {
        lp.addEntry(block.outgoing[tender.components()[k]], tender.weights()[k]);
      }
      lp.addEntry(block.columns() + t, -1).endRow(0, 0);
    }
  }

  /** Returns the part of some bounds that is about the tenders. */
  Box ofTenders(Box all) {
    return new Box(
        Arrays.copyOfRange(all.lower(), block.columns(), cost.length),
        Arrays.copyOfRange(all.upper(), block.columns(), cost.length));
  }

  /** Returns how far a value is from a whole number; 0 if that is only rounding. */
  static double fraction(double value) {
    double distance = Math.abs(value - Math.rint(value));
    return distance > Tolerances.INTEGRALITY ? distance : 0;
  }

  /** Returns the integer column that is nearest to a whole value without having one, or -1. */
  int nearestFraction(double[] primal) {
    int best = -1;
    for (int j : integers) {
      double own = fraction(primal[j]);
      best = own > 0 && (best < 0 || own < fraction(primal[best])) ? j : best;
    }
    return best;
  }

  /** Returns the tenders' values under some decisions. */
  double[] tenders(double[] primal) {
    double[] state = Arrays.stream(block.outgoing).mapToDouble(j -> primal[j]).toArray();
    return recourse.tenders.stream().mapToDouble(tender -> tender.at(state)).toArray();
  }

  /** Returns the cost of decisions without the terms; infinity if they break a row or a limit. */
  double costOf(double[] primal) {
    double[] tenders = tenders(primal);
    boolean feasible = block.holdsAt(primal, Tolerances.LP);
    for (SplitRecourse.Limits limits : recourse.limits.values()) {
      double value = tenders[limits.tender()];
      feasible &= Math.max(limits.lower() - value, value - limits.upper()) <= Tolerances.LP;
    }
    double sum = block.costOf(primal) + recourse.constant;
    for (int k = 0; k < block.outgoing.length; k++) {
      sum += recourse.slope[k] * primal[block.outgoing[k]];
    }
    return feasible ? sum : Double.POSITIVE_INFINITY;
  }
}
