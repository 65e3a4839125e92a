package org.coppice.benders.pass;

import it.unimi.dsi.fastutil.HashCommon;
import java.io.Serializable;
import java.util.Arrays;
import org.coppice.support.Weights;

/**
 * One path on which a policy is tested. It draws its own outcomes, and adds up by how much the cuts
 * fall short along it. The policy's cost is the root's value plus the mean of that sum: the stage
 * costs telescope away, and the variance vanishes as the cuts improve.
 *
 * <p>A rare outcome is drawn more often than it happens, and a likelihood ratio undoes that. A
 * <em>stress path</em> ignores the probabilities, and holds on to an outcome for several stages. It
 * looks for states at which the policy is infeasible, and enters no estimate.
 */
public final class SamplePath implements Serializable {
  /** The usual outcomes keep most of the draws in any case. */
  private static final double MOST_FORCING = 0.5;

  private static final long GOLDEN_RATIO = 0x9e3779b97f4a7c15L;

  /**
   * What all paths of a sample share.
   *
   * @param forcing the probability that one step may move to rare outcomes
   * @param shortfall a guess of the mean. It only takes the noise of the ratios out.
   */
  public record Design(int steps, double forcing, double shortfall) implements Serializable {}

  private final Design design;
  private final long seed;
  private final boolean stress;
  private int steps;
  private long draws;
  private double weight = 1;
  private double shortfall;
  private double leastChance = 1;
  private double afterRareEvents;
  private boolean forced;
  private boolean failed;

  public SamplePath(Design design, long seed, boolean stress) {
    this.design = design;
    this.seed = seed;
    this.stress = stress;
  }

  /** Returns a path that makes the same draws, and has not been followed yet. */
  public SamplePath again() {
    return new SamplePath(design, seed, stress);
  }

  /**
   * Draws one of some outcomes.
   *
   * @param source which of a step's draws this is
   * @param sources among how many draws the step's forcing is shared
   */
  public int draw(double[] probabilities, int source, int sources) {
    if (probabilities.length == 1) {
      weight *= probabilities[0];
      return 0;
    }
    double mass = Weights.sum(probabilities);
    if (stress) {
      return drawStress(probabilities, source);
    }
    // After a forced event the weight is small, and has room for more. Some costs take several.
    double forcing = Math.min(MOST_FORCING, weight < 1 ? design.forcing / weight : design.forcing);
    double floor = forcing * mass / ((double) sources * probabilities.length);
    double[] chances = probabilities;
    for (int k = 0; k < probabilities.length; k++) {
      if (probabilities[k] > 0 && probabilities[k] < floor) {
        chances = chances == probabilities ? probabilities.clone() : chances;
        chances[k] = floor;
      }
    }
    int drawn = Weights.positionAt(chances, uniform(++draws));
    if (chances != probabilities) {
      double total = Weights.sum(chances);
      double ratio = probabilities[drawn] / mass * total / chances[drawn];
      // The ratio's mean is 1, so this term's is zero.
      shortfall -= weight * (ratio - 1) * design.shortfall * (design.steps - steps) / design.steps;
      weight *= ratio;
      forced |= chances[drawn] > probabilities[drawn];
      leastChance = Math.min(leastChance, floor / total);
    }
    // Probabilities, as written, need not add up to 1.
    weight *= mass;
    return drawn;
  }

  /** Half of the stress paths never let go of an outcome, and some favour the rarest. */
  private int drawStress(double[] probabilities, int source) {
    long spell = uniform(-1) < 0.5 ? design.steps + 1L : 1L << (int) (4 * uniform(-2));
    long key = (source + 1L) << Integer.SIZE | (steps + (long) (spell * uniform(-3))) / spell;
    key = spell > design.steps ? (source + 1L) << Integer.SIZE : key;
    double[] possible = new double[probabilities.length];
    Arrays.setAll(possible, k -> probabilities[k] > 0 ? 1 : 0);
    int drawn = Weights.positionAt(possible, uniform(key));
    if (uniform(~key) < 2 * uniform(-4) - 0.75) {
      for (int k = 0; k < probabilities.length; k++) {
        drawn = probabilities[k] > 0 && probabilities[k] < probabilities[drawn] ? k : drawn;
      }
    }
    return drawn;
  }

  private double uniform(long key) {
    return (HashCommon.murmurHash3(seed + key * GOLDEN_RATIO) >>> 11) * 0x1p-53;
  }

  /** Ends a step, in which the outcomes were worth this much more than the cuts had said. */
  public void step(double excess) {
    shortfall += weight * excess;
    afterRareEvents += forced ? weight * excess : 0;
    steps++;
  }

  /** Ends the path at a state from which the policy cannot go on. */
  public void fail() {
    failed = true;
  }

  public boolean hasFailed() {
    return failed;
  }

  public boolean isStress() {
    return stress;
  }

  public double shortfall() {
    return shortfall;
  }

  /** Returns the part of the shortfall that came after a forced outcome; infinity on failure. */
  public double rareShortfall() {
    return failed ? Double.POSITIVE_INFINITY : afterRareEvents;
  }

  /** Returns the least chance with which a rare outcome could be drawn; 1 if there was none. */
  public double leastChance() {
    return leastChance;
  }
}
