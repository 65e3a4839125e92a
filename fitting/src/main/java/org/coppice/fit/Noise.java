package org.coppice.fit;

import java.util.Arrays;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import org.hipparchus.linear.Array2DRowRealMatrix;
import org.hipparchus.linear.DiagonalMatrix;
import org.hipparchus.linear.RealMatrix;
import org.hipparchus.linear.SingularValueDecomposition;
import org.hipparchus.util.MathArrays;

/** The joint outcomes of an autoregression's noise in one period, each with a value by series. */
record Noise(double[][] outcomes, double[] probabilities) {
  /**
   * Clusters residuals into outcomes. Their centres vary less than the residuals do, so they are
   * spread out again to the same covariance.
   */
  static Noise of(double[][] residuals, boolean factors, int count, long seed) {
    double[] spreads = Spreads.of(residuals);
    Clusters clusters = Clusters.of(residuals, spreads, count, seed);
    double[] shares =
        Arrays.stream(clusters.members())
            .mapToDouble(m -> (double) m.length / residuals.length)
            .toArray();
    Noise centres = new Noise(clusters.centres(), shares);
    double[] equal = Arrays.stream(residuals).mapToDouble(r -> 1.0 / residuals.length).toArray();
    Noise all = new Noise(residuals, equal);
    double[][] outcomes = centres.deviationsLike(all, spreads);
    for (int k = 0; k < spreads.length; k++) {
      int series = k;
      double lowest = Arrays.stream(outcomes).mapToDouble(one -> one[series]).min().orElseThrow();
      // No factor may fall below the smallest that was seen.
      double room =
          1 - Arrays.stream(residuals).mapToDouble(one -> one[series]).min().orElseThrow();
      double shrink = factors && lowest < -room && room >= 0 ? room / -lowest : 1;
      for (double[] outcome : outcomes) {
        outcome[k] = factors ? Math.max(0, 1 + shrink * outcome[k]) : outcome[k] + 0.0;
      }
    }
    return new Noise(outcomes, shares);
  }

  double[] draw(RandomGenerator random) {
    double rest = random.nextDouble();
    int k = 0;
    for (; k < outcomes.length - 1 && rest >= probabilities[k]; k++) {
      rest -= probabilities[k];
    }
    return outcomes[k];
  }

  RealMatrix covariance() {
    double[] ones = new double[outcomes[0].length];
    Arrays.fill(ones, 1);
    return secondMoments(deviations(ones));
  }

  /** With no more outcomes than series, the variances are matched and the correlations are not. */
  private double[][] deviationsLike(Noise target, double[] spreads) {
    RealMatrix own = deviations(spreads);
    RealMatrix wanted = target.secondMoments(target.deviations(spreads));
    RealMatrix mapped = own.multiply(power(secondMoments(own), -0.5)).multiply(power(wanted, 0.5));
    RealMatrix reached = secondMoments(mapped);
    double[] units = new double[spreads.length];
    Arrays.setAll(
        units,
        k -> reached.getEntry(k, k) > 1e-12 ? spreads[k] / Math.sqrt(reached.getEntry(k, k)) : 0);
    return Arrays.stream(mapped.getData())
        .map(row -> MathArrays.ebeMultiply(row, units))
        .toArray(double[][]::new);
  }

  private RealMatrix deviations(double[] units) {
    RealMatrix rows = new Array2DRowRealMatrix(outcomes);
    double[] mean = rows.preMultiply(probabilities);
    for (int n = 0; n < outcomes.length; n++) {
      for (int k = 0; k < units.length; k++) {
        rows.setEntry(n, k, units[k] > 0 ? (outcomes[n][k] - mean[k]) / units[k] : 0);
      }
    }
    return rows;
  }

  private RealMatrix secondMoments(RealMatrix rows) {
    RealMatrix weighted = rows.copy();
    IntStream.range(0, probabilities.length)
        .forEach(n -> weighted.setRow(n, MathArrays.scale(probabilities[n], rows.getRow(n))));
    return rows.transposeMultiply(weighted);
  }

  /** Returns a power of a covariance matrix, within the directions in which it has any spread. */
  private static RealMatrix power(RealMatrix covariance, double exponent) {
    SingularValueDecomposition svd = new SingularValueDecomposition(covariance);
    double[] values =
        Arrays.stream(svd.getSingularValues())
            .map(s -> s > 1e-10 ? Math.pow(s, exponent) : 0)
            .toArray();
    return svd.getU().multiply(new DiagonalMatrix(values)).multiply(svd.getUT());
  }
}
