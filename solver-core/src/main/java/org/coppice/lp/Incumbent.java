package org.coppice.lp;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** A feasible point of a search, kept whole so that a stop need not solve for it again. */
record Incumbent(double objective, double[] primal, double[] activities, double[] duals) {
  /** The share of a row's terms by which a point that no LP has confirmed may miss the row. */
  private static final double TOLERANCE = 1e-7;

  /** Returns a copy of the solver's last solution. */
  static Incumbent of(LpSolver lp) {
    return new Incumbent(
        lp.objective(), lp.primal().clone(), lp.activities().clone(), lp.duals().clone());
  }

  /** Returns the point, moved into its bounds and without duals, or null if it breaks a row. */
  static @Nullable Incumbent at(double[] point, LinearProgram program, double constant) {
    double[] primal = new double[program.columnCount()];
    double objective = constant;
    for (int j = 0; j < primal.length; j++) {
      primal[j] = Math.max(program.lower[j], Math.min(program.upper[j], point[j]));
      objective += program.cost[j] * primal[j];
    }
    double[] activities = new double[program.rowCount()];
    for (int row = 0; row < activities.length; row++) {
      double size = 1;
      for (int entry = program.rowStart[row]; entry < program.rowStart[row + 1]; entry++) {
        double term = program.entryValue[entry] * primal[program.entryColumn[entry]];
        activities[row] += term;
        size += Math.abs(term);
      }
      double breach =
          Math.max(
              program.rowLower[row] - activities[row], activities[row] - program.rowUpper[row]);
      if (!(breach <= TOLERANCE * size)) {
        return null;
      }
    }
    double[] duals = new double[activities.length];
    Arrays.fill(duals, Double.NaN);
    return new Incumbent(objective, primal, activities, duals);
  }
}
