package org.coppice.flowcontrol.check;

import static com.google.common.base.Preconditions.checkArgument;

import org.coppice.flowcontrol.Workshop;

/**
 * The HJB equations of one machine and one part, solved backwards in time by the explicit upwind
 * scheme of Kushner and Dupuis (1992), chapter 12. In a time step Δ, a surplus with drift f moves
 * one grid spacing h with probability {@code |f|Δ/h}, and the machine switches with probability
 * {@code rate Δ}. The error is of order h. An instance serves one thread.
 */
public final class KushnerDupuis {
  private static final int MAX_POINTS = 10_000_000;

  private final SingleMachine problem;
  private final double lowest;
  private final double spacing;
  private final double timeStep;
  private final int points;

  /** All arrays run from 1 to {@code points}, with an extrapolated neighbour at each end. */
  private final double[] stepCost;

  private double[] up;
  private double[] down;
  private double[] nextUp;
  private double[] nextDown;
  private long steps;

  private KushnerDupuis(
      SingleMachine problem, double lowest, double highest, double spacing, double timeStep) {
    double intervals = Math.rint((highest - lowest) / spacing);
    checkArgument(
        spacing > 0 && intervals >= 2 && intervals < MAX_POINTS,
        "the grid needs from 3 to %s points",
        MAX_POINTS);
    double fastest = Math.max(problem.demand(), problem.capacity() - problem.demand());
    double longest = 1 / (fastest / spacing + Math.max(problem.failure(), problem.repair()));
    checkArgument(
        timeStep > 0 && timeStep <= longest,
        "the time step must be positive, and at most %s on this grid",
        longest);
    this.problem = problem;
    this.lowest = lowest;
    this.spacing = spacing;
    this.timeStep = timeStep;
    points = (int) intervals + 1;
    stepCost = new double[points + 2];
    up = new double[points + 2];
    down = new double[points + 2];
    nextUp = new double[points + 2];
    nextDown = new double[points + 2];
    for (int i = 1; i <= points; i++) {
      stepCost[i] = timeStep * problem.costRate(surplus(i));
    }
  }

  /** Starts with no time to go, on the paper's grid: -30 to 70 by 0.01, with time step 0.001. */
  public static KushnerDupuis of(Workshop workshop) {
    return of(workshop, -30, 70, 0.01, 0.001);
  }

  /**
   * Starts with no time to go. The workshop has one machine and one part, made in one step at a
   * constant demand. Its own horizon plays no part.
   */
  public static KushnerDupuis of(
      Workshop workshop, double lowest, double highest, double spacing, double timeStep) {
    return new KushnerDupuis(SingleMachine.of(workshop), lowest, highest, spacing, timeStep);
  }

  /** Steps back until so much time is left to go, to the nearest time step. */
  public KushnerDupuis advanceTo(double timeToGo) {
    checkArgument(Double.isFinite(timeToGo), "the time to go cannot be %s", timeToGo);
    long target = Math.round(timeToGo / timeStep);
    checkArgument(target >= steps, "the time to go can only grow");
    for (; steps < target; steps++) {
      step();
    }
    return this;
  }

  /** Returns the surplus that the policy steers to: the grid's best point with the machine up. */
  public double hedgingLevel() {
    int best = (int) Math.max(1, Math.min(points, 1 + Math.rint(-lowest / spacing)));
    for (int i = 1; i <= points; i++) {
      if (up[i] < up[best]) {
        best = i;
      }
    }
    return surplus(best);
  }

  /** Returns the expected cost to go from a surplus within the grid. */
  public double value(double surplus, boolean machineUp) {
    double position = (surplus - lowest) / spacing;
    checkArgument(position > -0.5 && position < points - 0.5, "%s is off the grid", surplus);
    int left = Math.min((int) position, points - 2);
    double[] values = machineUp ? up : down;
    return values[left + 1] + (position - left) * (values[left + 2] - values[left + 1]);
  }

  private double surplus(int index) {
    return lowest + (index - 1) * spacing;
  }

  private void step() {
    extrapolate(up);
    extrapolate(down);
    double fall = problem.demand() * timeStep / spacing;
    double rise = (problem.capacity() - problem.demand()) * timeStep / spacing;
    double failure = problem.failure() * timeStep;
    double repair = problem.repair() * timeStep;
    for (int i = 1; i <= points; i++) {
      double idle = fall * (up[i - 1] - up[i]);
      // A machine that cannot keep up with demand falls behind even at full rate.
      double full = rise >= 0 ? rise * (up[i + 1] - up[i]) : rise * (up[i] - up[i - 1]);
      double best = idle < full ? idle : full;
      if (rise >= 0 && best > 0) {
        best = 0;
      }
      double loss = down[i] - up[i];
      nextUp[i] = up[i] + stepCost[i] + failure * loss + best;
      nextDown[i] = down[i] + stepCost[i] - repair * loss + fall * (down[i - 1] - down[i]);
    }
    double[] spare = up;
    up = nextUp;
    nextUp = spare;
    spare = down;
    down = nextDown;
    nextDown = spare;
  }

  // The cost of a deep backlog is quadratic. Reflecting at the lower end, or going on in a straight
  // line, would forgive some of it and so lower the hedging level.
  private void extrapolate(double[] values) {
    values[0] = 3 * (values[1] - values[2]) + values[3];
    values[points + 1] = 2 * values[points] - values[points - 1];
  }
}
