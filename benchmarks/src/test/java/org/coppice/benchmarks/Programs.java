package org.coppice.benchmarks;

import java.nio.file.Path;
import java.util.List;
import org.coppice.model.Distribution;
import org.coppice.model.Outcome;
import org.coppice.model.Parameter;
import org.coppice.model.StochasticProgram;

/** Small programs whose optima are known in closed form. */
public final class Programs {
  public static final Path DATA = Path.of(System.getProperty("coppice.root"), "test-data");

  /** A Markov chain with the minimum 58. */
  public static final String TANK = DATA.resolve("msp/tank").toString();

  /** A program with the maximum 109.5. */
  public static final String BAKERY = DATA.resolve("sof/bakery.sof.json").toString();

  private Programs() {}

  /**
   * A unit of stock saves 0.75 * 3 + 0.25 * 0.8 * 2 / 0.5 up to 9, and 0.8 beyond. So 9 are bought,
   * and the minimum is 9 + 0.75 * 4 + 0.25 * (7 + (20 - 3 - 7.2) * 4) = 23.55.
   */
  public static StochasticProgram allRandom() {
    var builder = StochasticProgram.minimize("all");
    var stock = builder.addStage("before").addVariable("stock", 1, 0, 30);
    var after = builder.addStage("after").addConstant(4);
    var rush = after.addVariable("rush", 3);
    var gift = after.addVariable("gift", 0, 0, 1);
    var need = after.addConstraint("need", stock.plus(rush).plus(gift).atLeast(10));
    Outcome bad =
        Outcome.builder()
            .set(Parameter.rhs(need), 20)
            .set(Parameter.cost(rush), 2)
            .set(Parameter.upperBound(gift), 3)
            .set(Parameter.coefficient(need, stock), 0.8)
            .set(Parameter.coefficient(need, rush), 0.5)
            .set(Parameter.constant(1), 7)
            .build();
    after.addRandom(Distribution.discrete(List.of(Outcome.none(), bad), new double[] {0.75, 0.25}));
    return builder.build();
  }

  /** Demand is 10, 20, 30 or 40, and what is short costs 3 a unit, up to {@code mostRushed}. */
  public static StochasticProgram newsvendor(double price, double mostStock, double mostRushed) {
    var builder = StochasticProgram.minimize("newsvendor");
    var stock = builder.addStage("before").addVariable("stock", price, 0, mostStock);
    var after = builder.addStage("after");
    var rush = after.addVariable("rush", 3, 0, mostRushed);
    var need = after.addConstraint("need", stock.plus(rush).atLeast(0));
    after.addRandom(Distribution.equallyLikely(Parameter.rhs(need), 10, 20, 30, 40));
    return builder.build();
  }
}
