package org.coppice.benders.cuts;

import java.util.Arrays;
import org.coppice.benders.layout.Group;
import org.coppice.internal.Tolerances;

/** Makes feasibility cuts. */
public final class FeasibilityCuts {
  private FeasibilityCuts() {}

  /**
   * Cuts off a state at which an outcome of a group is infeasible, unless the store already does.
   *
   * @param distance by how much the outcome's rows must be stretched
   * @param gradient that distance's slope in the state
   */
  public static void add(
      CutStore cuts, Group group, double[] state, double distance, double[] gradient) {
    double norm = norm(distance, gradient);
    double[] slope = Arrays.stream(gradient).map(entry -> entry / norm).toArray();
    double value = distance / norm;
    Cut cut = Cut.safelyBelow(state, value, value, slope, true);
    double violation = cut.valueAt(state) - cut.roundingAt(state);
    if (violation > 0
        && cuts.feasibility(group).valueAt(state, new AffineTable.Scan()) < 0.99 * violation) {
      cuts.add(new CutStore.Entry(group.id(), cut));
    }
  }

  /**
   * Returns what a cut is divided by. Its steepest slope becomes 1, unless the parent could then no
   * longer see a real violation.
   */
  public static double norm(double distance, double[] gradient) {
    double steepest = Arrays.stream(gradient).map(Math::abs).max().orElse(0);
    double spread = Tolerances.FEASIBILITY_CUT_SPREAD;
    double visible = Math.max(distance * spread, steepest / spread);
    return steepest > Tolerances.SLOPE_NOISE * Math.min(1, distance)
        ? Math.min(steepest, Math.max(1, visible))
        : distance;
  }
}
