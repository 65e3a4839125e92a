package org.coppice.benders;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import org.coppice.model.Constraint;
import org.coppice.model.Distribution;
import org.coppice.model.Expression;
import org.coppice.model.Outcome;
import org.coppice.model.Parameter;
import org.coppice.model.ProgramBuilder;
import org.coppice.model.StageBuilder;
import org.coppice.model.StochasticProgram;
import org.coppice.model.Variable;

/**
 * Plants are built for several markets, which the second stage serves one by one in merit order.
 * With whole plants the optimum is found by enumeration.
 */
final class Markets {
  private static final int PLANTS = 4;
  private static final int MOST = 4;

  /** Each market has this many hours, which share a store of fuel that never runs out. */
  private static final int HOURS = 4;

  private final String name;
  private final double unit;
  private final double[] buildCosts;
  private final double[] runCosts;

  /** By market and plant. */
  private final double[][] sizes;

  /** By outcome, market and hour. */
  private final double[][][] demands;

  /** The cost of unmet demand; infinite if all must be met. */
  private final double penalty;

  Markets(long seed) {
    SplittableRandom random = new SplittableRandom(seed);
    name = "markets " + seed;
    unit = new double[] {1, -1e-3, 3700}[random.nextInt(3)];
    penalty = random.nextBoolean() ? 90 : Double.POSITIVE_INFINITY;
    sizes = new double[2 + random.nextInt(3)][];
    Arrays.setAll(sizes, unused -> random.doubles(PLANTS, 0, 14).toArray());
    buildCosts = random.doubles(PLANTS, 100, 900).toArray();
    runCosts = random.doubles(PLANTS, 1, 30).sorted().toArray();
    demands = new double[2 + random.nextInt(40)][sizes.length][];
    for (double[][] outcome : demands) {
      Arrays.setAll(outcome, unused -> random.doubles(HOURS, 5, 75).toArray());
    }
  }

  int markets() {
    return sizes.length;
  }

  StochasticProgram program() {
    ProgramBuilder model =
        unit > 0 ? StochasticProgram.minimize(name) : StochasticProgram.maximize(name);
    StageBuilder build = model.addStage("build");
    List<Variable> built = new ArrayList<>();
    for (int p = 0; p < PLANTS; p++) {
      built.add(build.addIntegerVariable("n" + p, unit * buildCosts[p] / 2, 0, MOST));
    }
    // The other half of the cost lies on copies, which every market needs.
    StageBuilder serve = model.addStage("serve").addConstant(unit * 5);
    for (int p = 0; p < PLANTS; p++) {
      Variable copy = serve.addVariable("in" + p, unit * buildCosts[p] / 2);
      serve.addConstraint("copy" + p, copy.minus(built.get(p)).equalTo(0));
      built.set(p, copy);
    }
    List<Outcome.Builder> outcomes = Arrays.stream(demands).map(d -> Outcome.builder()).toList();
    for (int m = 0; m < markets(); m++) {
      Expression.Builder fuel = Expression.builder();
      for (int h = 0; h < HOURS; h++) {
        String at = m + "_" + h;
        Expression.Builder supply = Expression.builder();
        for (int p = 0; p < PLANTS; p++) {
          Variable made = serve.addVariable("made" + p + "_" + at, unit * runCosts[p]);
          serve.addConstraint("size" + p + "_" + at, made.atMost(built.get(p).times(sizes[m][p])));
          supply.add(1, made);
          fuel.add(1, made);
        }
        if (Double.isFinite(penalty)) {
          supply.add(1, serve.addVariable("unmet" + at, unit * penalty));
        }
        Constraint demand = serve.addConstraint("demand" + at, supply.build().atLeast(0));
        for (int s = 0; s < demands.length; s++) {
          outcomes.get(s).set(Parameter.rhs(demand), demands[s][m][h]);
        }
      }
      serve.addConstraint("fuel" + m, fuel.build().atMost(1000));
    }
    double[] chances = new double[demands.length];
    Arrays.fill(chances, 1.0 / chances.length);
    serve.addRandom(
        Distribution.discrete(outcomes.stream().map(Outcome.Builder::build).toList(), chances));
    return model.build();
  }

  /** Returns a bound on the second stage's value in every outcome. */
  double leastRecourse() {
    double least =
        Arrays.stream(demands)
            .mapToDouble(outcome -> Arrays.stream(outcome).flatMapToDouble(Arrays::stream).sum())
            .min()
            .orElseThrow();
    return unit * (5 + runCosts[0] * least);
  }

  /** Returns NaN if no plants suffice. */
  double optimum() {
    double best = Double.POSITIVE_INFINITY;
    for (int number = 0; number < Math.pow(MOST + 1, PLANTS); number++) {
      double[] plants = new double[PLANTS];
      for (int p = 0, rest = number; p < PLANTS; p++, rest /= MOST + 1) {
        plants[p] = rest % (MOST + 1);
      }
      best = Math.min(best, cost(plants) / unit);
    }
    return Double.isFinite(best) ? unit * best : Double.NaN;
  }

  /** Returns the objective of some plants, which need not be whole. */
  double cost(double[] plants) {
    double cost = 5;
    for (int p = 0; p < PLANTS; p++) {
      cost += buildCosts[p] * plants[p];
    }
    for (double[][] outcome : demands) {
      for (int m = 0; m < markets(); m++) {
        for (double demand : outcome[m]) {
          double left = demand;
          for (int p = 0; p < PLANTS; p++) {
            double made = Math.min(left, sizes[m][p] * plants[p]);
            cost += runCosts[p] * made / demands.length;
            left -= made;
          }
          cost += left > 1e-6 ? penalty * left / demands.length : 0;
        }
      }
    }
    return unit * cost;
  }
}
