package org.coppice.benders.partition;

import static java.lang.Double.NEGATIVE_INFINITY;
import static java.lang.Double.POSITIVE_INFINITY;

import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import org.coppice.model.Constraint;
import org.coppice.model.Distribution;
import org.coppice.model.Expression;
import org.coppice.model.Parameter;
import org.coppice.model.ProgramBuilder;
import org.coppice.model.StageBuilder;
import org.coppice.model.StochasticProgram;
import org.coppice.model.Variable;

/** Random programs with switches that are no workshops: any rows, bounds, signs and sense. */
final class SwitchPrograms {
  private final SplittableRandom random;
  private final double sign;
  private final boolean elastic;
  private final double penalty;
  private List<Variable> before = List.of();
  private final Variable[] switches = new Variable[2];

  private SwitchPrograms(long seed, boolean elastic, double penalty) {
    this.penalty = penalty;
    random = new SplittableRandom(seed);
    sign = random.nextBoolean() ? 1 : -1;
    this.elastic = elastic;
  }

  /** Returns a program of four stages. Unless it is elastic, some of its states are infeasible. */
  static StochasticProgram of(long seed, boolean elastic) {
    return of(seed, elastic, 1);
  }

  /** Does the same with the costs of missing a row multiplied. */
  static StochasticProgram of(long seed, boolean elastic, double penalty) {
    SwitchPrograms maker = new SwitchPrograms(seed, elastic, penalty);
    ProgramBuilder model =
        maker.sign > 0 ? StochasticProgram.minimize("s") : StochasticProgram.maximize("s");
    model.discount(maker.random.nextBoolean() ? 1 : 0.8);
    for (int t = 0; t < 4; t++) {
      maker.fill(model.addStage("t" + t));
    }
    return model.build();
  }

  private void fill(StageBuilder stage) {
    stage.addConstant(sign * random.nextInt(20, 40));
    List<Variable> own = new ArrayList<>();
    for (int j = 0; j < 5; j++) {
      own.add(variable(stage, "x" + j));
    }
    for (int s = 0; s < switches.length; s++) {
      Variable now = stage.addVariable("on" + s, 0, NEGATIVE_INFINITY, POSITIVE_INFINITY);
      if (stage.index() == 0) {
        stage.addConstraint("switch" + s, now.equalTo(1));
      } else {
        Constraint row = stage.addConstraint("switch" + s, now.minus(switches[s]).equalTo(0));
        double first = random.nextInt(2);
        double likely = random.nextDouble(0.1, 0.9);
        stage.addRandom(
            Distribution.discrete(
                Parameter.coefficient(row, switches[s]),
                new double[] {-first, first - 1},
                new double[] {likely, 1 - likely}));
      }
      switches[s] = now;
    }
    for (int i = 0; i < 4; i++) {
      Constraint row = addRow(stage, i, own);
      if (i == 0 && stage.index() > 0) {
        stage.addRandom(Distribution.equallyLikely(Parameter.rhs(row), -1, random.nextInt(1, 4)));
      }
    }
    before = own;
  }

  private Variable variable(StageBuilder stage, String name) {
    double cost = sign * random.nextInt(1, 5);
    return switch (random.nextInt(5)) {
      case 0 -> stage.addVariable(name, -cost, -1, random.nextInt(4));
      case 1 -> stage.addVariable(name, -cost, NEGATIVE_INFINITY, 2);
      case 2 -> stage.addVariable(name, 0, NEGATIVE_INFINITY, POSITIVE_INFINITY);
      case 3 -> stage.addVariable(name, cost, 0, random.nextInt(5));
      default -> stage.addVariable(name, cost);
    };
  }

  private Constraint addRow(StageBuilder stage, int i, List<Variable> own) {
    Expression.Builder left = Expression.builder().add(random.nextInt(-4, 5), switches[i % 2]);
    own.forEach(x -> left.add(random.nextBoolean() ? random.nextInt(-3, 4) : 0, x));
    before.forEach(x -> left.add(random.nextInt(3) == 0 ? random.nextDouble(-1, 1) : 0, x));
    if (elastic || random.nextInt(3) > 0) {
      left.add(1, stage.addVariable("short" + i, sign * 12 * penalty));
      left.add(-1, stage.addVariable("over" + i, sign * 9 * penalty));
    }
    double side = random.nextInt(-2, 5);
    return stage.addConstraint(
        "row" + i,
        switch (random.nextInt(4)) {
          case 0 -> left.build().atMost(side);
          case 1 -> left.build().atLeast(side);
          case 2 -> left.build().between(side, side + 2);
          default -> left.build().equalTo(side);
        });
  }
}
