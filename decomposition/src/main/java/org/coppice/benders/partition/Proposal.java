package org.coppice.benders.partition;

import com.google.common.primitives.Doubles;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import org.coppice.benders.pass.PathPlace;
import org.coppice.benders.pass.PlacedSuccessors;
import org.coppice.benders.pass.SamplingWeights;
import org.coppice.benders.strategy.PathSampling;
import org.coppice.model.Node;
import org.coppice.model.Outcome;
import org.coppice.support.Weights;

/**
 * The distribution from which a pass draws a stage's outcomes. The {@link PathSampling} gives the
 * weights of each factor, and a <em>shock</em> now and then forces one factor to its rarest
 * outcome.
 */
final class Proposal {
  private final RandomRows rows;
  private final double shock;
  private final double[][] chances;

  private Proposal(RandomRows rows, double shock, IntFunction<double[]> weights) {
    this.rows = rows;
    this.shock = rows.factors.isEmpty() ? 0 : shock;
    chances = new double[rows.factors.size()][];
    for (int f = 0; f < chances.length; f++) {
      double[] own = weights.apply(f);
      double total = Weights.sum(own);
      chances[f] = Arrays.stream(own).map(weight -> weight / total).toArray();
    }
  }

  /** Returns the stage's own distribution. */
  static Proposal plain(RandomRows rows) {
    return new Proposal(rows, 0, f -> rows.factors.get(f).probabilities());
  }

  /**
   * Asks the path sampling about each factor.
   *
   * @param shock the share of the draws that have one
   * @param values solves some draws, for a path sampling that asks
   */
  static Proposal asking(
      RandomRows rows,
      PathSampling sampling,
      PathPlace place,
      double shock,
      Function<List<int[]>, double[]> values) {
    return new Proposal(
        rows,
        shock,
        f ->
            SamplingWeights.of(
                sampling,
                new FactorOutcomes(place, rows, f, values),
                rows.factors.get(f).probabilities().length));
  }

  int[] draw(RandomGenerator random) {
    int[] drawn = new int[chances.length];
    for (int f = 0; f < drawn.length; f++) {
      drawn[f] = Weights.positionAt(chances[f], random.nextDouble());
    }
    if (random.nextDouble() < shock) {
      int hit = random.nextInt(drawn.length);
      drawn[hit] = rows.factors.get(hit).rarest();
    }
    return drawn;
  }

  /**
   * Returns how much likelier a draw is by the path sampling alone than with shocks. The sampling's
   * own preference is not undone: it is meant to steer where cuts are made.
   */
  double likelihoodRatio(int[] drawn) {
    double ratio = 1 - shock;
    for (int f = 0; f < drawn.length; f++) {
      Factor factor = rows.factors.get(f);
      if (drawn[f] == factor.rarest()) {
        ratio +=
            shock / drawn.length / Math.max(chances[f][drawn[f]], factor.probabilities()[drawn[f]]);
      }
    }
    return 1 / ratio;
  }

  /** One factor's outcomes. Where they are solved, the other factors take their likeliest. */
  private static final class FactorOutcomes extends PlacedSuccessors {
    private final RandomRows rows;
    private final int factor;
    private final Function<List<int[]>, double[]> solver;

    FactorOutcomes(
        PathPlace place, RandomRows rows, int factor, Function<List<int[]>, double[]> solver) {
      super(place, factor);
      this.rows = rows;
      this.factor = factor;
      this.solver = solver;
    }

    @Override
    public int stage() {
      return rows.node().stage();
    }

    @Override
    public double[] probabilities() {
      return rows.factors.get(factor).probabilities().clone();
    }

    @Override
    public Node node(int position) {
      return rows.node();
    }

    @Override
    public Outcome outcome(int position) {
      return rows.toOutcome(rows.outcome(drawn(position)));
    }

    @Override
    public double[] values() {
      return solver.apply(
          IntStream.range(0, probabilities().length).mapToObj(this::drawn).toList());
    }

    private int[] drawn(int position) {
      int[] drawn =
          rows.factors.stream()
              .map(Factor::probabilities)
              .mapToInt(all -> Doubles.indexOf(all, Doubles.max(all)))
              .toArray();
      drawn[factor] = position;
      return drawn;
    }
  }
}
