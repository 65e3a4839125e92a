package org.coppice.analysis;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Locale;
import org.coppice.benders.BendersResult;
import org.coppice.benders.BendersSolver;
import org.coppice.benders.TrueCost;
import org.coppice.benders.strategy.Technique;
import org.coppice.benders.strategy.TrialPoints;
import org.coppice.extensive.ExtensiveSolver;
import org.coppice.model.Constraint;
import org.coppice.model.Distribution;
import org.coppice.model.Expression;
import org.coppice.model.Parameter;
import org.coppice.model.ProgramBuilder;
import org.coppice.model.Sense;
import org.coppice.model.StageBuilder;
import org.coppice.model.StochasticProgram;
import org.coppice.model.Variable;
import org.coppice.sampling.Sampler;
import org.coppice.solver.ConfidenceInterval;
import org.coppice.solver.SolveOptions;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * Counts how often 95% intervals hold the true value. {@code -Dcoppice.seeds} sets the number of
 * trials, and {@code -Dcoppice.figures} prints the counts.
 */
class CoverageTest {
  private static final int SEEDS = Integer.getInteger("coppice.seeds", 20);
  private static final double ROUNDING = 1e-6;

  /** Two reservoirs over six seasons, with 1,024 scenarios and prices that leave no ties. */
  private static StochasticProgram reservoirs(Sense sense) {
    ProgramBuilder model = StochasticProgram.minimize("reservoirs");
    Expression[] levels = {
      Expression.builder().add(30).build(), Expression.builder().add(20).build()
    };
    for (int t = 0; t < 6; t++) {
      StageBuilder season = model.addStage("t" + t);
      Expression.Builder supply = Expression.builder();
      for (int plant = 1; plant <= 4; plant++) {
        double price = (plant * plant + 0.37 * t) * sense.sign();
        supply.add(1, season.addVariable("fuel" + plant, price, 0, plant < 4 ? 12 : 100));
      }
      for (int r = 0; r < 2; r++) {
        Variable level = season.addVariable("level" + r, 0.01 * (r + 1) * sense.sign(), 0, 45);
        Variable release = season.addVariable("release" + r, 0.003 * (r + t) * sense.sign(), 0, 28);
        supply.add(1 - 0.17 * r, release);
        Constraint water =
            season.addConstraint("water" + r, level.plus(release).minus(levels[r]).atMost(0));
        if (t > 0) {
          season.addRandom(
              Distribution.discrete(
                  Parameter.rhs(water), new double[] {2 + r, 31 - 7 * r}, new double[] {0.4, 0.6}));
        }
        levels[r] = level;
      }
      season.addConstraint("demand", supply.build().atLeast(50 + 3 * t));
    }
    return model.build().withSense(sense);
  }

  @ParameterizedTest
  @CsvSource({"MINIMIZE, 2", "MAXIMIZE, 8", "MINIMIZE, 1000"})
  void intervalsCoverThePolicyAndTheBoundNeverPassesTheOptimum(Sense sense, int passes) {
    StochasticProgram program = reservoirs(sense);
    double optimum = sense.sign() * ExtensiveSolver.create().solve(program).objective();
    int byEngine = 0;
    int bySimulator = 0;
    double excess = 0;
    for (int seed = 0; seed < SEEDS; seed++) {
      SolveOptions options = SolveOptions.defaults().withSeed(seed).withThreads(1);
      BendersResult result =
          BendersSolver.builder()
              .options(options)
              .trialPoints(TrialPoints.sampled(1))
              .exactBudget(0)
              // With remembered plans, some runs would end in a proof and have no interval.
              .without(Technique.SKIPPING)
              .statisticalGap(0.05)
              .iterationLimit(passes)
              .build()
              .solve(program);
      double truth = TrueCost.of(result.policy());
      double bound = sense == Sense.MINIMIZE ? result.lowerBound() : -result.upperBound();
      assertThat(optimum).isBetween(bound - ROUNDING, sense.sign() * truth + ROUNDING);
      excess += (sense.sign() * truth / optimum - 1) / SEEDS;
      byEngine +=
          hits(result.confidenceInterval().orElseThrow(() -> new AssertionError(result)), truth);
      bySimulator +=
          hits(
              Simulator.create(options).simulate(result.policy(), 128).interval(0.95).orElseThrow(),
              truth);
    }
    String policy =
        String.format(Locale.ROOT, "up to %d passes, %.3f%% off the optimum", passes, 100 * excess);
    assertAbout95Percent("solver, " + policy, byEngine);
    assertAbout95Percent("simulator, " + policy, bySimulator);
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void sampleAveragesCoverTheDecisionAndItsGap(boolean stratified) {
    StochasticProgram program =
        Textbook.orders(Sense.MINIMIZE, 1, Double.POSITIVE_INFINITY, Textbook::uniform);
    int values = 0;
    int gaps = 0;
    for (int seed = 0; seed < SEEDS; seed++) {
      Sampler sampler = stratified ? Sampler.latinHypercube(seed) : Sampler.monteCarlo(seed);
      SampleAverageResult result =
          SampleAverage.builder()
              .sampler(sampler)
              .sampleSize(20)
              .replications(4)
              .evaluation(6, 50)
              .build()
              .estimate(program);
      double order = result.firstStage().get("order");
      double truth = order + 4 * Math.pow(100 - order, 2) / 200;
      values += hits(result.upperBound().orElseThrow(), truth);
      gaps += hits(result.gap().orElseThrow(), truth - 87.5);
    }
    String method = stratified ? "Latin hypercube" : "Monte Carlo";
    assertAbout95Percent("upper bound, " + method, values);
    assertAbout95Percent("gap, " + method, gaps, SEEDS);
  }

  private static int hits(ConfidenceInterval interval, double truth) {
    return interval.lower() - ROUNDING <= truth && truth <= interval.upper() + ROUNDING ? 1 : 0;
  }

  private static void assertAbout95Percent(String what, int hits) {
    assertAbout95Percent(what, hits, 0.95 * SEEDS + allowance());
  }

  private static void assertAbout95Percent(String what, int hits, double most) {
    if (Boolean.getBoolean("coppice.figures")) {
      System.out.println(what + ": " + hits + " of " + SEEDS);
    }
    assertThat((double) hits).as(what).isBetween(0.95 * SEEDS - allowance(), most);
  }

  /** Four standard deviations of the count. */
  private static double allowance() {
    return 4 * Math.sqrt(SEEDS * 0.95 * 0.05);
  }
}
