package org.coppice.benders.method;

import it.unimi.dsi.fastutil.doubles.DoubleArrayList;
import java.util.ArrayList;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import org.coppice.benders.pass.PolicyPaths;
import org.coppice.benders.pass.RootSolution;
import org.coppice.benders.pass.SamplePath;
import org.coppice.benders.tuning.StoppingTuning;
import org.coppice.solver.ConfidenceInterval;

/** Fresh paths under one policy, and what they say of its cost. */
final class PolicySample {
  /** The level of the confidence interval. */
  static final double CONFIDENCE = 0.95;

  /** With that confidence, what no path has met happens on fewer than this many of them. */
  private static final double UNSEEN_PATHS = 3;

  private final PolicyPaths source;
  private final RootSolution root;
  private final int steps;
  private final RandomGenerator random;
  private final List<SamplePath> paths = new ArrayList<>();
  private final DoubleArrayList shortfalls = new DoubleArrayList();
  private double sum;
  private boolean failed;

  PolicySample(PolicyPaths source, RootSolution root, int steps, RandomGenerator random) {
    this.source = source;
    this.root = root;
    this.steps = steps;
    this.random = random;
  }

  /** Returns paths that have not been followed yet. */
  List<SamplePath> draw(int ordinary, int stress) {
    SamplePath.Design design =
        new SamplePath.Design(
            steps, StoppingTuning.FORCED_PER_PATH / steps, sum / Math.max(1, size()));
    return IntStream.range(0, ordinary + stress)
        .mapToObj(k -> new SamplePath(design, random.nextLong(), k >= ordinary))
        .toList();
  }

  /** Goes on until there are this many paths, or one has shown the policy to be incomplete. */
  void extendTo(int count) {
    while (size() < count && !failed) {
      // Batches start small, so that a short time limit still leaves an estimate.
      int batch =
          Math.min(
              count - size(),
              Math.max(
                  StoppingTuning.FIRST_PATHS / 2, Math.min(StoppingTuning.LARGEST_BATCH, size())));
      for (SamplePath path :
          source.follow(root, draw(batch, batch / StoppingTuning.PATHS_PER_STRESS_PATH))) {
        paths.add(path);
        failed |= path.hasFailed();
        if (!path.isStress()) {
          shortfalls.add(path.shortfall());
          sum += path.shortfall();
        }
      }
    }
  }

  int size() {
    return shortfalls.size();
  }

  List<SamplePath> paths() {
    return paths;
  }

  boolean hasFailed() {
    return failed;
  }

  boolean hasEstimate() {
    return !failed && size() >= 2;
  }

  double mean() {
    return root.value() + sum / size();
  }

  /** Returns whether most of the gap lies behind rare outcomes, or the policy has failed. */
  boolean blamesRareEvents() {
    return failed
        || 2
                * paths.stream()
                    .filter(path -> !path.isStress())
                    .mapToDouble(SamplePath::rareShortfall)
                    .sum()
            > Math.abs(sum);
  }

  /**
   * Returns Student's interval, stretched on the side of the longer tail. Most of a shortfall often
   * lies on a few paths, and a sample that has too few of them is both too low and too narrow. So
   * the interval allows for some unseen paths that are as far out as the furthest.
   *
   * @param leastTail how far out they are taken to be at least, however alike the paths are
   */
  ConfidenceInterval interval(double leastTail) {
    ConfidenceInterval plain = ConfidenceInterval.ofMean(shortfalls.toDoubleArray(), CONFIDENCE);
    DoubleSummaryStatistics range = shortfalls.doubleStream().summaryStatistics();
    double skew = range.getMax() + range.getMin() - 2 * plain.mean();
    double unseen = UNSEEN_PATHS / size();
    return new ConfidenceInterval(
        root.value() + plain.mean(),
        root.value() + plain.lower() - unseen * Math.max(0, -skew),
        root.value() + plain.upper() + unseen * Math.max(leastTail, skew),
        CONFIDENCE,
        size());
  }

  /** Returns whether some rare outcome may well not have been drawn at all. */
  boolean mayMissRareEvents() {
    return paths.stream().anyMatch(path -> path.leastChance() * size() < UNSEEN_PATHS);
  }
}
