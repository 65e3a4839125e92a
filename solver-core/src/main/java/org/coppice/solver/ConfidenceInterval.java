package org.coppice.solver;

import static com.google.common.base.Preconditions.checkArgument;

import com.google.common.math.Stats;
import java.io.Serializable;
import org.apache.commons.statistics.distribution.TDistribution;

/**
 * An estimate of an expected value.
 *
 * @param mean the estimate
 * @param lower the interval's lower end
 * @param upper the interval's upper end
 * @param level how often such intervals cover the true value, such as 0.95
 * @param samples the number of independent observations
 */
public record ConfidenceInterval(double mean, double lower, double upper, double level, int samples)
    implements Serializable {
  /** Returns Student's two-sided interval for the mean of at least two observations. */
  public static ConfidenceInterval ofMean(double[] observations, double level) {
    checkArgument(observations.length >= 2, "an interval needs at least two observations");
    checkArgument(level > 0 && level < 1, "the confidence level must lie between 0 and 1");
    Stats stats = Stats.of(observations);
    int count = observations.length;
    double quantile = TDistribution.of(count - 1).inverseCumulativeProbability((1 + level) / 2);
    double halfWidth = quantile * stats.sampleStandardDeviation() / Math.sqrt(count);
    return new ConfidenceInterval(
        stats.mean(), stats.mean() - halfWidth, stats.mean() + halfWidth, level, count);
  }
}
