package org.coppice.benders;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.coppice.model.Distribution;
import org.coppice.model.Outcome;
import org.coppice.model.Parameter;
import org.coppice.model.ProgramBuilder;
import org.coppice.model.RiskMeasure;
import org.coppice.model.StageBuilder;
import org.coppice.model.StochasticProgram;
import org.coppice.model.Variable;
import org.junit.jupiter.api.Test;

/**
 * Cells of outcomes under mean-CVaR, against a closed form. Shops order each day for the next, and
 * nothing keeps. All demands rise and fall together, so the measure adds up over shops and days.
 */
class CellsUnderRiskTest {
  private static final int SHOPS = 40;
  private static final int DAYS = 6;
  private static final int OUTCOMES = 300;
  private static final double WEIGHT = 0.4;
  private static final double TAIL = 0.2;

  /** Whole numbers, so that some outcomes are equal. */
  private final double[] demands =
      new SplittableRandom(1).ints(OUTCOMES, 1, 400).asDoubleStream().toArray();

  /** High demands are rare, so a cell's plain average lies far above its conditional mean. */
  private final double[] probabilities = normalized(demands);

  private static double[] normalized(double[] demands) {
    double[] masses = Arrays.stream(demands).map(demand -> Math.exp(-demand / 40)).toArray();
    double total = Arrays.stream(masses).sum();
    return Arrays.stream(masses).map(mass -> mass / total).toArray();
  }

  /** One shop outweighs the others, so that few cuts bring the bound near the optimum. */
  private static double price(int shop) {
    return shop == 0 ? 1 : 1e-3;
  }

  private static double penalty(int shop) {
    return price(shop) * (3 + shop / 8.0);
  }

  @Test
  void earlyPassesSolveCellsAndNoBoundPassesTheOptimum() {
    StochasticProgram program = program().withRisk(RiskMeasure.meanCvar(WEIGHT, TAIL));
    double optimum = (DAYS - 1) * IntStream.range(0, SHOPS).mapToDouble(this::bestDay).sum();

    FirstPasses early = FirstPasses.of(BendersSolver.builder(), program, 4);
    FirstPasses late = FirstPasses.of(BendersSolver.builder(), program, 110);

    long everyOutcome = 3L * 2 * (DAYS - 1) * Arrays.stream(demands).distinct().count();
    assertThat(early.solves()).isLessThan(everyOutcome / 2);
    assertThat(late.bounds()).allMatch(bound -> bound <= optimum * (1 + 1e-9));
    assertThat(late.last()).isGreaterThan(0.95 * optimum);
  }

  private StochasticProgram program() {
    ProgramBuilder model = StochasticProgram.minimize("shops");
    Variable[] orders = new Variable[SHOPS];
    for (int day = 0; day < DAYS; day++) {
      StageBuilder stage = model.addStage("day " + day);
      List<Parameter> wanted = new ArrayList<>();
      for (int shop = 0; shop < SHOPS; shop++) {
        if (day > 0) {
          Variable lost = stage.addVariable("lost" + shop, penalty(shop));
          wanted.add(
              Parameter.rhs(
                  stage.addConstraint("sale" + shop, lost.plus(orders[shop]).atLeast(0))));
        }
        orders[shop] = stage.addVariable("order" + shop, price(shop), 0, 400);
      }
      if (day > 0) {
        List<Outcome> outcomes = new ArrayList<>();
        for (double demand : demands) {
          double[] values = new double[SHOPS];
          Arrays.fill(values, demand);
          outcomes.add(Outcome.of(wanted, values));
        }
        stage.addRandom(Distribution.discrete(outcomes, probabilities));
      }
    }
    return model.build();
  }

  /** The cost is piecewise linear in the order, so one of the demands is a best order. */
  private double bestDay(int shop) {
    return Arrays.stream(demands)
        .map(order -> price(shop) * order + penalty(shop) * riskOfShortage(order))
        .min()
        .orElseThrow();
  }

  private double riskOfShortage(double order) {
    double risk = 0;
    double room = TAIL;
    for (int k :
        IntStream.range(0, OUTCOMES)
            .boxed()
            .sorted(Comparator.comparingDouble(k -> -demands[k]))
            .toList()) {
      double inTail = Math.min(room, probabilities[k]);
      room -= inTail;
      risk +=
          ((1 - WEIGHT) * probabilities[k] + WEIGHT * inTail / TAIL)
              * Math.max(0, demands[k] - order);
    }
    return risk;
  }
}
