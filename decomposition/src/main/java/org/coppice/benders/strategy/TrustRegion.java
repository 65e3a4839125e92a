package org.coppice.benders.strategy;

import java.util.Arrays;
import java.util.Optional;

/** The rule of {@link Regularization#trustRegion}. Distances are in units of the state's scale. */
final class TrustRegion implements Regularization.Rule {
  /** The first radius, as a share of the size of the first trial or of the way to its successor. */
  private static final double FIRST_SHARE = 0.01;

  /** The share of the predicted gain that moves the centre, and that also widens the box. */
  private static final double ACCEPTABLE = 1e-4;

  private static final double GOOD = 0.5;

  private static final double SHRINK = 0.75;

  private double[] centre = {};
  private double centreCost = Double.POSITIVE_INFINITY;
  private double radius;
  private double[] lastSeen = {};

  @Override
  public Optional<Regularization.Region> next(Regularization.Step step) {
    double[] trial = step.lastTrial();
    double[] scale = step.scale();
    if (centre.length == 0) {
      double size = distance(trial, new double[trial.length], scale);
      double way = distance(trial, step.proposal(), scale);
      radius = FIRST_SHARE * (size > 0 ? Math.min(size, way) : way);
      moveTo(trial, step);
    } else if (Arrays.equals(trial, lastSeen)) {
      // The trial since then was infeasible.
      radius *= SHRINK;
    } else {
      judge(trial, step, scale);
    }
    lastSeen = trial;
    double[] lower = new double[centre.length];
    double[] upper = new double[centre.length];
    for (int k = 0; k < centre.length; k++) {
      lower[k] = centre[k] - radius * scale[k];
      upper[k] = centre[k] + radius * scale[k];
    }
    return distance(centre, step.proposal(), scale) <= radius
        ? Optional.empty()
        : Optional.of(new Regularization.Region(lower, upper));
  }

  private void judge(double[] trial, Regularization.Step step, double[] scale) {
    double promised = centreCost - step.predictedCost();
    double gained = centreCost - step.observedCost();
    double moved = distance(trial, centre, scale);
    if (centreCost == Double.POSITIVE_INFINITY) {
      moveTo(trial, step);
      return;
    }
    if (promised <= 0 || (gained >= GOOD * promised && moved >= 0.99 * radius)) {
      radius *= 2;
    } else if (gained < -promised) {
      radius = Math.min(radius, Math.max(moved, radius / 4)) * SHRINK;
    }
    if (gained >= ACCEPTABLE * promised) {
      moveTo(trial, step);
    }
  }

  private void moveTo(double[] trial, Regularization.Step step) {
    centre = trial;
    centreCost = step.observedCost();
  }

  private static double distance(double[] first, double[] second, double[] scale) {
    double largest = 0;
    for (int k = 0; k < first.length; k++) {
      largest = Math.max(largest, Math.abs(first[k] - second[k]) / scale[k]);
    }
    return largest;
  }
}
