package org.coppice.benders;

import java.util.SplittableRandom;
import org.coppice.model.Constraint;
import org.coppice.model.Distribution;
import org.coppice.model.Expression;
import org.coppice.model.Parameter;
import org.coppice.model.ProgramBuilder;
import org.coppice.model.StageBuilder;
import org.coppice.model.StochasticProgram;
import org.coppice.model.Variable;

/**
 * Seeded plants that are paid now for what they deliver a stage later. Every stage's LP is
 * unbounded until it has cuts, so the first states lie far from the optimum.
 */
final class ForwardSales {
  private ForwardSales() {}

  /** Returns a bounded program, in which {@code none} stands for "no limit". */
  static StochasticProgram of(long seed, double none) {
    SplittableRandom random = new SplittableRandom(seed);
    int stages = 2 + random.nextInt(8);
    double unit = Math.pow(10, random.nextDouble(-2, 4));
    double owed = random.nextBoolean() ? 1 : random.nextDouble(1, 1.1);
    double price = random.nextInt(5) == 0 ? 25.1 : random.nextDouble(7, 20);
    boolean lastSpot = random.nextBoolean();
    ProgramBuilder model = StochasticProgram.minimize("sales");
    Expression carried = Expression.builder().build();
    for (int t = 0; t < stages; t++) {
      StageBuilder stage = model.addStage("t" + t);
      boolean last = t == stages - 1;
      Variable make = stage.addVariable("make", 6, 0, 100 * unit);
      Variable spot = stage.addVariable("spot", 25.1, 0, last && !lastSpot ? 0 : none);
      Variable stock = stage.addVariable("stock", 0.3, 0, none);
      Variable sell = stage.addVariable("sell", -price, 0, last ? 0 : none);
      Constraint balance =
          stage.addConstraint(
              "balance", make.plus(spot).minus(stock).plus(carried).equalTo(30 * unit));
      if (t > 0) {
        double[] demands = random.doubles(2, 10 * unit, 70 * unit).toArray();
        stage.addRandom(
            Distribution.discrete(Parameter.rhs(balance), demands, new double[] {0.5, 0.5}));
      }
      carried = stock.times(0.98).plus(-owed, sell);
    }
    return model.build();
  }

  /**
   * Returns a trader who may sell short, and pays for a stock of either sign. Only a state on the
   * far side of zero yields the cut that bounds a stage.
   */
  static StochasticProgram withShortSales(long seed) {
    SplittableRandom random = new SplittableRandom(seed);
    double free = Double.POSITIVE_INFINITY;
    ProgramBuilder model = StochasticProgram.minimize("trader");
    Expression carried = Expression.builder().build();
    int stages = 4 + random.nextInt(4);
    for (int t = 0; t < stages; t++) {
      StageBuilder stage = model.addStage("t" + t);
      Variable buy =
          stage.addVariable("buy", random.nextDouble(9, 11), t == stages - 1 ? 0 : -free, free);
      Variable stock = stage.addVariable("stock", 0, -free, free);
      Variable fee = stage.addVariable("fee", 1, -free, free);
      stage.addConstraint("long", fee.plus(-2.5, stock).atLeast(0));
      stage.addConstraint("short", fee.plus(15, stock).atLeast(0));
      Constraint balance = stage.addConstraint("balance", carried.minus(stock).equalTo(1));
      if (t > 0) {
        double[] demands = random.doubles(2, 0, 10).toArray();
        stage.addRandom(
            Distribution.discrete(Parameter.rhs(balance), demands, new double[] {0.5, 0.5}));
      }
      carried = buy.plus(0.98, stock);
    }
    return model.build();
  }
}
