package org.coppice.benders.policy;

import com.google.common.hash.Hasher;
import com.google.common.hash.Hashing;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.coppice.model.RiskMeasure;
import org.coppice.model.risk.StatedMeasure;

/**
 * A risk measure's part in a {@link Fingerprint}. A measure is known only by what it does, so it is
 * tried on a distribution with rare and common costs.
 */
final class RiskSignature {
  private static final int OUTCOMES = 24;

  /** A penalty has the units of the costs, so it is tried at sizes from 2^-64 to 2^64. */
  private static final int LARGEST_EXPONENT = 64;

  /** A penalty below this share of the costs is mostly rounding, which machines do differently. */
  private static final double LEAST_PENALTY = 1e-6;

  private RiskSignature() {}

  /** A measure that sees the outcomes can be tried only node by node, so it has an empty one. */
  static byte[] of(RiskMeasure measure) {
    if (measure instanceof RiskMeasure.OfOutcomes) {
      return new byte[0];
    }
    ByteBuffer bytes =
        ByteBuffer.allocate(Float.BYTES * (OUTCOMES + LARGEST_EXPONENT + 1))
            .order(ByteOrder.LITTLE_ENDIAN);
    for (double weight : measure.reweight(probabilities(), costs(1))) {
      bytes.putFloat((float) weight);
    }
    boolean penalised = hasPenalty(measure);
    for (int exponent = -LARGEST_EXPONENT;
        penalised && exponent <= LARGEST_EXPONENT;
        exponent += 2) {
      double size = Math.scalb(1.0, exponent);
      double penalty =
          measure.penalty(probabilities(), measure.reweight(probabilities(), costs(size)));
      if (penalty > LEAST_PENALTY * size) {
        bytes.putFloat((float) penalty);
      }
    }
    return Arrays.copyOf(bytes.array(), bytes.position());
  }

  /**
   * Takes the numbers of one node's measure. A user's is tried instead, with rising and falling
   * costs, and with probabilities that are even, and that leave the worst outcomes rare.
   */
  static byte[] of(RiskMeasure given, int outcomes) {
    Hasher hasher = Hashing.sha256().newHasher();
    if (given instanceof StatedMeasure stated) {
      stated.numbers().forEach(number -> hasher.putFloat((float) number));
      return hasher.hash().asBytes();
    }
    for (int sign : new int[] {1, -1}) {
      for (int skew : new int[] {0, OUTCOMES}) {
        double[] costs =
            IntStream.range(0, outcomes).mapToDouble(k -> sign * Math.sqrt(k)).toArray();
        double[] odds =
            IntStream.range(0, outcomes)
                .mapToDouble(k -> Math.scalb(1.0, -sign * skew * k / outcomes))
                .toArray();
        double total = Arrays.stream(odds).sum();
        double[] probabilities = Arrays.stream(odds).map(odd -> odd / total).toArray();
        double[] weights = given.reweight(probabilities.clone(), costs);
        Arrays.stream(weights).forEach(weight -> hasher.putFloat((float) weight));
        hasher.putFloat((float) given.penalty(probabilities, weights));
      }
    }
    return hasher.hash().asBytes();
  }

  /** A convex measure charges for putting all weight on the rarest outcome, if for anything. */
  private static boolean hasPenalty(RiskMeasure measure) {
    double[] rarest = new double[OUTCOMES];
    rarest[OUTCOMES - 1] = 1;
    return measure.penalty(probabilities(), rarest) != 0;
  }

  private static double[] probabilities() {
    double[] probabilities = new double[OUTCOMES];
    Arrays.setAll(probabilities, k -> Math.scalb(1.0, -Math.min(k + 1, OUTCOMES - 1)));
    return probabilities;
  }

  private static double[] costs(double size) {
    double[] costs = new double[OUTCOMES];
    Arrays.setAll(costs, k -> k * size);
    return costs;
  }
}
