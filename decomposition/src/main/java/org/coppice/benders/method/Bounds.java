package org.coppice.benders.method;

import org.coppice.benders.pass.PassResult;
import org.coppice.benders.pass.Plan;
import org.coppice.benders.pass.RootSolution;
import org.coppice.internal.Tolerances;
import org.coppice.solver.ConfidenceInterval;
import org.coppice.solver.Result;
import org.jspecify.annotations.Nullable;

/**
 * The best bounds of one solve, as scaled costs to minimise, and the decisions that attain the
 * upper one.
 */
public final class Bounds {
  /** Scaled cost per unit of the objective. */
  private final double unit;

  private final double gap;
  private double lower = Double.NEGATIVE_INFINITY;
  private double upper = Double.POSITIVE_INFINITY;
  private double @Nullable [] rootPrimal;
  private double[] rootDuals = {};
  private Plan[] plans = Plan.NONE;

  public Bounds(double unit, double gap) {
    this.unit = unit;
    this.gap = gap;
  }

  public double lower() {
    return lower;
  }

  public double upper() {
    return upper;
  }

  /** Returns the root's columns in the best policy, or else in its last solve; null before one. */
  public double @Nullable [] rootPrimal() {
    return rootPrimal;
  }

  public double[] rootDuals() {
    return rootDuals;
  }

  /** Returns the best plan for each group of the root's future; none if the cuts are to decide. */
  public Plan[] plans() {
    return plans;
  }

  /** Takes in a proved lower bound. */
  public void raiseLower(double bound) {
    lower = Math.max(lower, bound);
  }

  /** Takes in a solve of the first stage without limits. */
  public void raiseLower(RootSolution root) {
    raiseLower(root.bound());
    if (root.isFeasible()) {
      rootDuals = root.duals();
      rootPrimal = Double.isFinite(upper) ? rootPrimal : root.primal();
    }
  }

  /** Takes in the true cost of a policy, or NaN, with its first stage and perhaps its plans. */
  public void offerUpper(double cost, double[] primal, Plan[] parts) {
    if (cost < upper) {
      upper = cost;
      rootPrimal = primal;
      plans = parts;
    }
  }

  /** Takes in a pass's plan, if it made one. */
  public void offerUpper(PassResult pass) {
    offerUpper(pass.planCost(), pass.root().primal(), pass.plans());
  }

  /** Makes this the first stage to report, because a simulation found its policy the best. */
  public void adopt(double[] primal) {
    rootPrimal = primal;
  }

  /** Sets the duals that go with the first stage to report. */
  public void adoptDuals(double[] duals) {
    rootDuals = duals;
  }

  /** Returns a scaled cost in the program's sense and units. */
  public double unscale(double cost) {
    return cost / unit + 0.0;
  }

  /** Returns an interval of scaled costs in the program's sense and units. */
  public ConfidenceInterval unscale(ConfidenceInterval costs) {
    double first = unscale(costs.lower());
    double second = unscale(costs.upper());
    return new ConfidenceInterval(
        unscale(costs.mean()),
        Math.min(first, second),
        Math.max(first, second),
        costs.level(),
        costs.samples());
  }

  /** Returns the relative gap between two scaled costs, measured in the program's own terms. */
  public double gapBetween(double low, double high) {
    return unit > 0
        ? Result.relativeGap(low / unit, high / unit)
        : Result.relativeGap(high / unit, low / unit);
  }

  /** Returns whether the bounds have met without crossing. */
  public boolean proveOptimality() {
    return gapBetween(lower, upper) <= gap && !contradict();
  }

  /** Returns whether the lower bound lies clearly above a feasible cost, so that a cut is wrong. */
  public boolean contradict() {
    return gapBetween(lower, upper) < -Math.max(gap, Tolerances.BOUND_OVERLAP);
  }

  /** Returns the scaled difference that the gap allows, by the least that the optimum can be. */
  public double allowance() {
    return differenceAt(gap);
  }

  /** Returns the same for any relative gap. */
  public double differenceAt(double relativeGap) {
    if (!Double.isFinite(lower)) {
      return 0;
    }
    double size = lower > 0 ? lower : upper < 0 ? -upper : Double.isFinite(upper) ? 0 : -lower;
    return relativeGap * (size + 0.1 * Math.abs(unit));
  }
}
