package org.coppice.fit;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.List;
import java.util.random.RandomGenerator;
import org.coppice.analysis.Simulator;
import org.coppice.benders.BendersSolver;
import org.coppice.benders.Policy;
import org.coppice.model.Expression;
import org.coppice.model.Outcome;
import org.coppice.model.Parameter;
import org.coppice.model.ProgramBuilder;
import org.coppice.model.StageBuilder;
import org.coppice.model.StochasticProgram;
import org.coppice.model.Variable;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/**
 * A store of four units trades one a week at a price that reverts to 30. Fitted policies meet the
 * optimal one, from a dynamic program on a fine grid of prices, on the same fresh paths.
 */
class TraderTest {
  private static final int WEEKS = 52;
  private static final double OPTIMUM = -87.541772;
  private static final double[] SHOCKS = {-6, -2, 1, 7};
  private static final int GRID = 7001;

  /** By the week that comes next, the stock, and a hundred times the last price. */
  private static final double[][][] FUTURE = solveOnGrid();

  @Test
  void theDynamicProgramHasTheKnownOptimum() {
    assertThat(future(0, 0, 30)).isCloseTo(OPTIMUM, within(1e-3));
  }

  @Test
  void aLatticeComesWithinTwoPercentOfTheOptimum() {
    assertThat(loss(Lattice.fit(prices(3000, 1)), true, 500)).isBetween(-0.002, 0.02);
  }

  @Tag("sweep")
  @ParameterizedTest
  @CsvSource({"2000, 2", "5000, 3", "10000, 4"})
  void soDoOthers(int paths, long seed) {
    assertThat(loss(Lattice.fit(prices(paths, seed)), seed % 2 == 0, 4000)).isBetween(0.0, 0.02);
  }

  @Tag("sweep")
  @Test
  void soDoesAnAutoregressionOfThePrice() {
    Fit fit = Autoregression.builder().order(1).outcomes(4).fit(prices(2000, 5));
    assertThat(loss(fit, false, 2000)).isBetween(-0.002, 0.02);
  }

  private static double loss(Fit fit, boolean asCosts, int paths) {
    ProgramBuilder model = StochasticProgram.minimize("trader");
    Feed feed = fit.feed(model);
    Expression before = model.addInitialState("stock", 0);
    for (int week = 0; week < WEEKS; week++) {
      StageBuilder stage = week == 0 ? model.addRandomFirstStage("0") : model.addStage("" + week);
      Variable stock = stage.addVariable("stock", 0, 0, 4);
      Variable buy = stage.addVariable("buy", 0.5, 0, 1);
      Variable sell = stage.addVariable("sell", 0.5, 0, 1);
      stage.addConstraint("balance", stock.equalTo(before.plus(buy).minus(sell)));
      List<Parameter> costs = List.of(Parameter.cost(buy), Parameter.cost(sell));
      if (asCosts) {
        feed.addTo(stage, price -> Outcome.of(costs, 0.5 + price[0], 0.5 - price[0]));
      } else {
        stage.addObjective(feed.addTo(stage).get(0).times(buy.minus(sell)));
      }
      before = stock;
    }
    StochasticProgram program = model.build();
    Policy policy = BendersSolver.builder().iterationLimit(150).build().solve(program).policy();
    History fresh = prices(paths, 99);
    double[] costs =
        Simulator.create()
            .simulate(policy, List.copyOf(feed.replay(program, fresh).values()))
            .costs();
    Arrays.setAll(costs, path -> costs[path] - optimalCost(fresh, path));
    double loss = Arrays.stream(costs).average().orElseThrow() / -OPTIMUM;
    System.out.printf("%s loses %.4f%n", fit.getClass().getSimpleName(), loss);
    return loss;
  }

  private static History prices(int paths, long seed) {
    return History.simulate(List.of("price"), paths, seed, TraderTest::path);
  }

  private static double[][] path(RandomGenerator random) {
    double[][] path = new double[WEEKS][];
    for (int t = 0; t < WEEKS; t++) {
      path[t] = new double[] {next(t == 0 ? 30 : path[t - 1][0], SHOCKS[random.nextInt(4)])};
    }
    return path;
  }

  private static double next(double price, double shock) {
    return 30 + 0.8 * (price - 30) + shock;
  }

  private static double optimalCost(History history, int path) {
    double sum = 0;
    for (int t = 0, stock = 0; t < WEEKS; t++) {
      double price = history.value(path, t, 0);
      int trade = bestTrade(FUTURE[t + 1], stock, price);
      sum += cost(trade, price);
      stock += trade;
    }
    return sum;
  }

  private static double[][][] solveOnGrid() {
    double[][][] values = new double[WEEKS + 1][5][GRID];
    for (int t = WEEKS - 1; t >= 0; t--) {
      for (int stock = 0; stock <= 4; stock++) {
        for (int k = 0; k < GRID; k++) {
          for (double shock : SHOCKS) {
            double price = next(k / 100.0, shock);
            int trade = bestTrade(values[t + 1], stock, price);
            values[t][stock][k] +=
                (cost(trade, price) + at(values[t + 1][stock + trade], price)) / 4;
          }
        }
      }
    }
    return values;
  }

  private static int bestTrade(double[][] future, int stock, double price) {
    int best = 0;
    for (int trade = stock == 0 ? 0 : -1; trade <= (stock == 4 ? 0 : 1); trade++) {
      if (cost(trade, price) + at(future[stock + trade], price)
          < cost(best, price) + at(future[stock + best], price)) {
        best = trade;
      }
    }
    return best;
  }

  private static double cost(int trade, double price) {
    return trade * price + 0.5 * Math.abs(trade);
  }

  private static double future(int week, int stock, double price) {
    return at(FUTURE[week][stock], price);
  }

  private static double at(double[] values, double price) {
    int k = (int) (100 * price);
    return values[k] + (100 * price - k) * (values[k + 1] - values[k]);
  }
}
