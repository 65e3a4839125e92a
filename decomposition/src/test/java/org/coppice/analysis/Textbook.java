package org.coppice.analysis;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.coppice.model.Constraint;
import org.coppice.model.Distribution;
import org.coppice.model.Expression;
import org.coppice.model.Outcome;
import org.coppice.model.Parameter;
import org.coppice.model.ProgramBuilder;
import org.coppice.model.Sense;
import org.coppice.model.StageBuilder;
import org.coppice.model.StochasticProgram;
import org.coppice.model.Variable;

/** Programs whose answers are known. The first two are from Birge and Louveaux, chapter 1. */
final class Textbook {
  private Textbook() {}

  static StochasticProgram farmer() {
    double[] planting = {150, 230, 260};
    double[] yields = {2.5, 3, 20};
    ProgramBuilder model = StochasticProgram.minimize("farmer");
    StageBuilder spring = model.addStage("spring");
    StageBuilder autumn = model.addStage("autumn");
    List<Expression> trades =
        List.of(
            autumn
                .addVariable("buy wheat", 238)
                .minus(autumn.addVariable("sell wheat", -170))
                .plus(-200),
            autumn
                .addVariable("buy corn", 210)
                .minus(autumn.addVariable("sell corn", -150))
                .plus(-240),
            autumn
                .addVariable("quota", -36, 0, 6000)
                .plus(autumn.addVariable("excess", -10))
                .times(-1));
    Expression.Builder land = Expression.builder();
    List<Parameter> harvests = new ArrayList<>();
    for (int crop = 0; crop < 3; crop++) {
      Variable acres = spring.addVariable("acres" + crop, planting[crop]);
      land.add(1, acres);
      harvests.add(
          Parameter.coefficient(
              autumn.addConstraint("crop" + crop, trades.get(crop).atLeast(0)), acres));
    }
    spring.addConstraint("land", land.build().atMost(500));
    for (double weather : new double[] {1.2, 1, 0.8}) {
      Outcome.Builder outcome = Outcome.builder();
      IntStream.range(0, 3)
          .forEach(crop -> outcome.set(harvests.get(crop), weather * yields[crop]));
      model.addObservedScenario("weather " + weather, 1, outcome.build());
    }
    return model.build();
  }

  static StochasticProgram financialPlanning() {
    ProgramBuilder model = StochasticProgram.maximize("tuition");
    StageBuilder stage = model.addStage("t0");
    Variable stocks = stage.addVariable("stocks", 0);
    Variable bonds = stage.addVariable("bonds", 0);
    stage.addConstraint("wealth", stocks.plus(bonds).equalTo(55));
    for (int t = 1; t <= 3; t++) {
      stage = model.addStage("t" + t);
      Variable first = t < 3 ? stage.addVariable("stocks", 0) : stage.addVariable("surplus", 1);
      Variable second = t < 3 ? stage.addVariable("bonds", 0) : stage.addVariable("shortfall", -4);
      Expression use = t < 3 ? first.plus(second) : first.minus(second).plus(80);
      Constraint wealth = stage.addConstraint("wealth", use.times(-1).equalTo(0));
      Parameter onStocks = Parameter.coefficient(wealth, stocks);
      Parameter onBonds = Parameter.coefficient(wealth, bonds);
      stage.addRandom(
          Distribution.discrete(
              List.of(
                  Outcome.builder().set(onStocks, 1.25).set(onBonds, 1.14).build(),
                  Outcome.builder().set(onStocks, 1.06).set(onBonds, 1.12).build()),
              new double[] {0.5, 0.5}));
      stocks = first;
      bonds = second;
    }
    return model.build();
  }

  /**
   * Each day's order costs 1 and meets the next day's demand, and each unit short costs 4. With
   * demand uniform on [0, 100], the best order is 75 and a day costs 87.5.
   */
  static StochasticProgram orders(
      Sense sense, int days, double mostShort, Function<Parameter, Distribution> demand) {
    ProgramBuilder model = StochasticProgram.minimize("orders");
    Variable order = model.addStage("t0").addVariable("order", sense.sign());
    for (int t = 1; t <= days; t++) {
      StageBuilder day = model.addStage("t" + t);
      Variable lack = day.addVariable("short", 4 * sense.sign(), 0, mostShort);
      day.addRandom(
          demand.apply(Parameter.rhs(day.addConstraint("demand", order.plus(lack).atLeast(0)))));
      order = day.addVariable("order", sense.sign());
    }
    return model.build().withSense(sense);
  }

  static Distribution uniform(Parameter demand) {
    return Distribution.uniform(demand, 0, 100);
  }

  /** The best order is 20, and a day costs 20 + 0.2 * 4 * 20 = 36. */
  static Distribution threePoint(Parameter demand) {
    return Distribution.discrete(demand, new double[] {10, 20, 40}, new double[] {0.5, 0.3, 0.2});
  }
}
