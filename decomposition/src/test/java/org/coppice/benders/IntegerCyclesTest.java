package org.coppice.benders;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import com.google.common.collect.Iterables;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.coppice.analysis.Simulator;
import org.coppice.benders.strategy.Algorithm;
import org.coppice.benders.strategy.Iteration;
import org.coppice.model.Constraint;
import org.coppice.model.Distribution;
import org.coppice.model.Outcome;
import org.coppice.model.Parameter;
import org.coppice.model.ProgramBuilder;
import org.coppice.model.RiskMeasure;
import org.coppice.model.StageBuilder;
import org.coppice.model.StochasticProgram;
import org.coppice.model.Variable;
import org.coppice.solver.ConfidenceInterval;
import org.coppice.solver.SolveOptions;
import org.coppice.solver.Status;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Integer recourse on a cycle, against value iteration over whole stocks. */
class IntegerCyclesTest {
  private static final SolveOptions OPTIONS = SolveOptions.defaults().withThreads(1);

  /** A shop that sells from stock and orders whole pallets, in seasons that repeat. */
  private static final class Shop {
    int[][] demands = {{7, 16}};
    int pallet = 6;
    int mostPallets = 10;
    int room = 60;
    int opening;
    double delivery;
    double discount = 0.9;
    double unit = 1;
    boolean wholeStock;
    boolean cautious;

    /** The part of each demand that must be met. */
    int promised;

    StochasticProgram program() {
      ProgramBuilder model = StochasticProgram.maximize("shop");
      Variable first = model.addStage("start").addVariable("stock", 0, opening, opening);
      Variable stock = first;
      List<StageBuilder> seasons = new ArrayList<>();
      for (int[] demand : demands) {
        StageBuilder season = model.addStage("season" + seasons.size());
        seasons.add(season);
        Variable sell = season.addVariable("sell", 9 * unit, promised, Double.POSITIVE_INFINITY);
        Variable pallets = season.addIntegerVariable("pallets", -4 * pallet * unit, 0, mostPallets);
        Variable truck = season.addIntegerVariable("truck", -delivery * unit, 0, 1);
        Variable left =
            wholeStock
                ? season.addIntegerVariable("stock", -0.2 * unit, 0, room)
                : season.addVariable("stock", -0.2 * unit, 0, room);
        season.addConstraint("held", sell.atMost(stock));
        season.addConstraint("load", pallets.atMost(truck.times(mostPallets)));
        season.addConstraint(
            "balance", stock.plus(pallets.times(pallet)).minus(sell).minus(left).equalTo(0));
        Constraint wanted = season.addConstraint("wanted", sell.atMost(0));
        season.addRandom(Distribution.equallyLikely(Parameter.rhs(wanted), demand[0], demand[1]));
        stock = left;
      }
      model.repeatFrom(seasons.get(0), Map.of(first, stock));
      model.discountAfter(Iterables.getLast(seasons), discount);
      return model.risk(cautious ? RiskMeasure.worstCase() : RiskMeasure.expectation()).build();
    }

    /** Returns minus infinity if the promise cannot be kept. */
    double optimum() {
      double[] values = new double[room + 1];
      for (double weight = 1; weight > 1e-13; weight *= discount) {
        for (int season = demands.length - 1; season >= 0; season--) {
          double[] later = values;
          double factor = season == demands.length - 1 ? discount : 1;
          values = new double[room + 1];
          for (int stock = 0; stock <= room; stock++) {
            double low = best(stock, demands[season][0], factor, later);
            double high = best(stock, demands[season][1], factor, later);
            values[stock] = cautious ? Math.min(low, high) : (low + high) / 2;
          }
        }
      }
      return unit * values[opening];
    }

    private double best(int stock, int demand, double factor, double[] later) {
      double best = Double.NEGATIVE_INFINITY;
      for (int sell = promised; sell <= Math.min(stock, demand); sell++) {
        for (int n = 0, left = stock - sell;
            n <= mostPallets && left <= room;
            n++, left += pallet) {
          double now = 9 * sell - 4 * pallet * n - (n > 0 ? delivery : 0) - 0.2 * left;
          best = Math.max(best, now + factor * later[left]);
        }
      }
      return best;
    }
  }

  private static Shop shop(long seed) {
    SplittableRandom random = new SplittableRandom(seed);
    Shop shop = new Shop();
    shop.demands = new int[1 + random.nextInt(3)][];
    Arrays.setAll(shop.demands, unused -> random.ints(2, 2, 9).toArray());
    shop.pallet = 2 + random.nextInt(4);
    shop.mostPallets = 1 + random.nextInt(3);
    shop.room = 5 + random.nextInt(10);
    shop.opening = random.nextInt(5);
    shop.delivery = 7 * random.nextInt(3);
    shop.wholeStock = random.nextInt(4) > 0;
    shop.discount = shop.wholeStock ? new double[] {0.5, 0.9, 0.995}[random.nextInt(3)] : 0.6;
    shop.unit = new double[] {1, 1e-3, 370}[random.nextInt(3)];
    shop.cautious = random.nextInt(3) == 0;
    shop.promised = random.nextInt(3);
    return shop;
  }

  private static BendersResult check(Shop shop, String label) {
    double optimum = shop.optimum();
    List<Iteration> iterations = new ArrayList<>();
    BendersResult result =
        BendersSolver.builder()
            .options(OPTIONS)
            .prove()
            .listener(iterations::add)
            .build()
            .solve(shop.program());
    assertThat(result.status())
        .as("%s: %s", label, result.diagnosis())
        .isEqualTo(Double.isFinite(optimum) ? Status.OPTIMAL : Status.INFEASIBLE);
    if (Double.isFinite(optimum)) {
      double tolerance = Agreement.tolerance(optimum);
      assertThat(result.objective()).as(label).isCloseTo(optimum, within(tolerance));
      for (Iteration step : iterations) {
        assertThat(optimum)
            .as("%s, iteration %s", label, step.number())
            .isBetween(step.lowerBound() - tolerance / 10, step.upperBound() + tolerance / 10);
      }
    }
    return result;
  }

  @Test
  void wholeOrdersOfAContinuousStockAreProved(@TempDir Path folder) throws IOException {
    Shop shop = new Shop();
    assertThat(shop.optimum()).isCloseTo(408.3291, within(5e-5));
    BendersResult result = check(shop, "pallets");
    assertThat(result.algorithm()).isEqualTo(Algorithm.SDDIP);

    result.policy().save(folder.resolve("shop.policy"));
    Policy policy = Policy.load(folder.resolve("shop.policy"), shop.program());
    ConfidenceInterval earned =
        Simulator.create().simulate(policy, 100, 100).interval(0.95).orElseThrow();
    assertThat(earned.mean()).isCloseTo(shop.optimum(), within(earned.upper() - earned.lower()));
  }

  @Test
  void aDiscountNearOneTakesFewPassesOnWholeStocks() {
    Shop shop = new Shop();
    shop.wholeStock = true;
    shop.room = 30;
    shop.discount = 0.999;
    assertThat(check(shop, "patient").iterations()).isLessThan(100);
  }

  @Test
  void anInitialStockThatIsTakenToBeWholeMustStayWhole() {
    Shop shop = shop(0);
    shop.wholeStock = true;
    StochasticProgram program = shop.program();
    Outcome half = Outcome.builder().fix(program.stage(0).variable("stock"), 2.5).build();
    try (BendersSession session = BendersSolver.create(OPTIONS).open(program)) {
      assertThatThrownBy(() -> session.solve(half)).hasMessageContainingAll("stock", "whole");
    }
  }

  @Test
  void randomShopsReachTheirValues() {
    sweep(0, 24);
  }

  @Tag("sweep")
  @Test
  void manyMoreDo() {
    sweep(24, 300);
  }

  private static void sweep(int from, int to) {
    List<Status> ends =
        IntStream.range(from, to)
            .mapToObj(seed -> check(shop(seed), "seed " + seed).status())
            .toList();
    assertThat(ends).contains(Status.OPTIMAL, Status.INFEASIBLE);
  }
}
