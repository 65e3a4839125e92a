package org.coppice.fit;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.within;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.coppice.analysis.Simulation;
import org.coppice.analysis.Simulator;
import org.coppice.benders.BendersResult;
import org.coppice.benders.BendersSolver;
import org.coppice.model.ProgramBuilder;
import org.coppice.model.StageBuilder;
import org.coppice.model.StochasticProgram;
import org.coppice.model.Variable;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class AutoregressionTest {
  /** By period, series, lag and lagged series. */
  private static final double[][][][] TRUE = {
    {{{0.7, 0}, {0, 0}}, {{0.3, 0.5}, {0, 0}}},
    {{{0.4, 0}, {-0.3, 0}}, {{0, 0.8}, {0, 0}}},
    {{{0, 0}, {0, 0}}, {{-0.2, 0.1}, {0, 0}}}
  };

  /** The standard error of a coefficient is about 0.015. */
  @ParameterizedTest
  @ValueSource(doubles = {1, 1e6, 1e-6})
  void knownCoefficientsAreRecoveredInAnyUnits(double unit) {
    Autoregression fit = Autoregression.fit(generated(6000, unit));
    double[] units = {1, unit};
    for (int t = 0; t < 3; t++) {
      for (int k = 0; k < 2; k++) {
        assertThat(fit.intercept(t, k) / units[k]).isCloseTo(t + 1, within(0.2));
        for (int lag = 1; lag <= 6; lag++) {
          for (int j = 0; j < 2; j++) {
            assertThat(fit.coefficient(t, k, lag, j) * units[j] / units[k])
                .isCloseTo(lag > 2 ? 0 : TRUE[t][k][lag - 1][j], within(0.06));
          }
        }
      }
      assertThat(fit.noiseCovariance(t, 0, 0)).isCloseTo(1, within(0.06));
      assertThat(fit.noiseCovariance(t, 0, 1) / unit).isCloseTo(0.6, within(0.06));
    }
    assertThat(List.of(fit.depth(0), fit.depth(1))).containsExactly(2, 1);
  }

  @Test
  void fewOutcomesKeepTheCovarianceOfAllResiduals() {
    History history = generated(300, 1);
    Autoregression all = Autoregression.builder().outcomes(300).fit(history);
    Autoregression few = Autoregression.builder().outcomes(4).fit(history);
    assertThat(few.noise(1)).hasNumberOfRows(4);
    for (int k = 0; k < 4; k++) {
      assertThat(few.noiseCovariance(1, k / 2, k % 2))
          .isCloseTo(all.noiseCovariance(1, k / 2, k % 2), within(1e-9));
    }
  }

  @Test
  void aFactorIsRecoveredAndNeverTurnsNegative() {
    SplittableRandom random = new SplittableRandom(3);
    double[][] values = new double[8000][1];
    for (int t = 1; t < values.length; t++) {
      values[t][0] = (2 + 0.6 * values[t - 1][0]) * random.nextDouble(0.2, 1.8);
    }
    History history = History.of("x", values).asConsecutive();
    assertThat(Autoregression.fit(history).warnings())
        .singleElement()
        .asString()
        .contains("negative");
    Autoregression fit = Autoregression.builder().multiplicative(true).order(1).fit(history);
    assertThat(fit.warnings()).isEmpty();
    assertThat(fit.coefficient(0, 0, 1, 0)).isCloseTo(0.6, within(0.04));
    assertThat(fit.noiseCovariance(0, 0, 0)).isCloseTo(1.6 * 1.6 / 12, within(0.02));
    assertThat(Arrays.stream(fit.noise(0)).mapToDouble(one -> one[0]).min().orElseThrow())
        .isPositive();
  }

  /** The cost is the series itself, so its mean follows the equations without their noise. */
  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void aProgramFollowsTheEquationsAndReplaysTheTrueValues(boolean multiplicative) {
    History history = shifted(generated(200, 1));
    Autoregression fit =
        Autoregression.builder()
            .order(2)
            .crossLags(true)
            .outcomes(3)
            .multiplicative(multiplicative)
            .fit(history)
            .continuing(history);
    ProgramBuilder model = StochasticProgram.minimize("sum");
    Feed feed = fit.feed(model);
    List<Variable> seconds = new ArrayList<>();
    for (int t = 0; t < 5; t++) {
      StageBuilder stage = t == 0 ? model.addRandomFirstStage("0") : model.addStage("" + t);
      seconds.add(feed.addTo(stage).get(1));
      stage.addObjective(seconds.get(t));
    }
    StochasticProgram program = model.build();
    BendersResult result = BendersSolver.create().solve(program);
    assertThat(result.objective())
        .isCloseTo(Arrays.stream(means(fit, history, 5)).sum(), within(1e-4));

    History other = history.last(4);
    var paths = feed.replay(program, other);
    assertThat(paths).containsOnlyKeys("197", "198", "199");
    Simulation run =
        Simulator.create()
            .recording(seconds)
            .simulate(result.policy(), List.copyOf(paths.values()));
    for (int t = 0; t < 5; t++) {
      assertThat(run.values(seconds.get(t))[1])
          .isCloseTo(other.value(1 + t / 3, t % 3, 1), within(1e-7));
    }
  }

  @Test
  void lagsGoRoundACycle() {
    History history = shifted(generated(200, 1));
    Autoregression fit =
        Autoregression.builder().order(4).outcomes(2).fit(history).continuing(history);
    ProgramBuilder model = StochasticProgram.minimize("cycle").discount(0.5);
    Feed feed = fit.feed(model);
    for (int t = 0; t < 3; t++) {
      StageBuilder stage = t == 0 ? model.addRandomFirstStage("0") : model.addStage("" + t);
      Variable paid = stage.addVariable("paid", 1);
      stage.addConstraint("paid", paid.atLeast(feed.addTo(stage).get(1)));
    }
    feed.repeatFrom(model.stage(1), Map.of());
    double[] means = means(fit, history, 60);
    double expected = IntStream.range(0, 60).mapToDouble(t -> Math.pow(0.5, t) * means[t]).sum();
    assertThat(
            BendersSolver.builder().iterationLimit(100).build().solve(model.build()).lowerBound())
        .isCloseTo(expected, within(1e-3 * expected));
  }

  @Test
  void copiesConstantsAndGapsDoNoHarm() {
    History source = generated(400, 1);
    double[][][] values = new double[400][3][];
    for (int k = 0; k < 1200; k++) {
      double value = k % 50 == 7 ? Double.NaN : source.value(k / 3, k % 3, 0);
      values[k / 3][k % 3] = new double[] {value, 2 * value, 0.1};
    }
    Autoregression fit =
        Autoregression.builder()
            .order(1)
            .crossLags(true)
            .fit(History.of(List.of("a", "twice", "c"), values).asConsecutive());
    assertThat(fit.coefficient(0, 1, 1, 0)).isCloseTo(1.4, within(0.2));
    assertThat(List.of(fit.depth(1), fit.depth(2))).containsOnly(0);
    assertThat(fit.noiseCovariance(0, 2, 2)).isZero();
    assertThat(fit.warnings())
        .anyMatch(w -> w.startsWith("c is constant"))
        .anyMatch(w -> w.startsWith("24 of"));
  }

  @Test
  void poorDataIsNamed() {
    assertThatIllegalArgumentException()
        .isThrownBy(() -> Autoregression.builder().order(3).fit(generated(5, 1)))
        .withMessageContainingAll("too little data", "order 3 needs 6", "there are 4");
    assertThatIllegalArgumentException()
        .isThrownBy(() -> Autoregression.builder().multiplicative(true).fit(generated(50, 1)))
        .withMessageContaining("is negative in period");
  }

  private static double[] means(Autoregression fit, History history, int steps) {
    double[][] values = new double[steps + 6][2];
    int last = history.paths().size() - 2;
    for (int t = 0; t < values.length; t++) {
      for (int k = 0; k < 2; k++) {
        values[t][k] = t < 6 ? history.value(last + t / 3, t % 3, k) : fit.intercept(t % 3, k);
        for (int term = 0; t >= 6 && term < 12; term++) {
          values[t][k] +=
              fit.coefficient(t % 3, k, 1 + term / 2, term % 2)
                  * values[t - 1 - term / 2][term % 2];
        }
      }
    }
    return Arrays.stream(values).skip(6).mapToDouble(point -> point[1]).toArray();
  }

  private static History shifted(History history) {
    double[][][] values = new double[history.paths().size()][3][2];
    for (int k = 0; k < 6 * values.length; k++) {
      values[k / 6][k / 2 % 3][k % 2] = 20 + history.value(k / 6, k / 2 % 3, k % 2);
    }
    return History.of(history.series(), values).asConsecutive();
  }

  private static History generated(int years, double unit) {
    SplittableRandom random = new SplittableRandom(years);
    double[][] series = new double[3 * years + 3][2];
    double[][][] values = new double[years][3][];
    for (int t = 3; t < series.length; t++) {
      double shock = random.nextGaussian();
      double[] noise = {shock, 0.6 * shock + 0.8 * random.nextGaussian()};
      for (int k = 0; k < 2; k++) {
        series[t][k] = t % 3 + 1 + noise[k];
        for (int term = 0; term < 4; term++) {
          series[t][k] += TRUE[t % 3][k][term / 2][term % 2] * series[t - 1 - term / 2][term % 2];
        }
      }
      values[t / 3 - 1][t % 3] = new double[] {series[t][0], unit * series[t][1]};
    }
    return History.of(List.of("a", "b"), values).asConsecutive();
  }
}
