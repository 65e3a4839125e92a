package org.coppice.checker;

import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import org.coppice.model.Condition;
import org.coppice.model.Constraint;
import org.coppice.model.Distribution;
import org.coppice.model.Expression;
import org.coppice.model.NodeBuilder;
import org.coppice.model.Outcome;
import org.coppice.model.Parameter;
import org.coppice.model.ProgramBuilder;
import org.coppice.model.StageBuilder;
import org.coppice.model.StochasticProgram;
import org.coppice.model.Variable;

/**
 * Feasible and bounded programs of one shape, with every kind of random parameter, rows that reach
 * two stages back, variables without bounds, paths that end early, and rounded probabilities.
 */
final class RandomPrograms {
  private static final int STAGES = 4;

  private final SplittableRandom random;
  private final int sign;
  private final List<Variable> decided = new ArrayList<>();

  private RandomPrograms(long seed) {
    random = new SplittableRandom(seed);
    sign = seed % 3 == 0 ? -1 : 1;
  }

  /** Programs whose seeds have the same parity have the same graph. */
  static StochasticProgram of(long seed) {
    return new RandomPrograms(seed).build(seed % 2 == 0);
  }

  private StochasticProgram build(boolean endsEarly) {
    ProgramBuilder model =
        sign > 0 ? StochasticProgram.minimize("random") : StochasticProgram.maximize("random");
    model.discount(0.9);
    List<NodeBuilder> sources = List.of();
    for (int t = 0; t < STAGES; t++) {
      StageBuilder stage = model.addStage("stage " + t).addConstant(between(-5, 5));
      List<Constraint> rows = addRows(stage);
      if (t == 0) {
        sources = List.of(model.root());
        continue;
      }
      List<NodeBuilder> targets = List.of(node(stage, "a", rows), node(stage, "b", rows));
      for (NodeBuilder source : endsEarly && t == 2 ? sources.subList(0, 1) : sources) {
        double first = between(0.1, 0.9);
        source.addTransition(targets.get(0), first);
        source.addTransition(targets.get(1), between(0.99, 1.01) - first);
      }
      sources = targets;
    }
    return model.build();
  }

  private List<Constraint> addRows(StageBuilder stage) {
    decided.add(stage.addVariable("x", sign * between(-3, 3), between(-4, 0), between(2, 9)));
    decided.add(stage.addVariable("y", sign * between(-3, 3), 0, between(2, 9)));
    List<Constraint> rows = new ArrayList<>();
    for (int i = 0; i < 3; i++) {
      Expression left =
          stage
              .addVariable("over" + i, sign * between(1, 6))
              .minus(stage.addVariable("under" + i, sign * between(1, 6)));
      for (int back = 1; back <= Math.min(5, decided.size()); back++) {
        left = left.plus(decided.get(decided.size() - back).times(between(-2, 2)));
      }
      double rhs = between(-5, 5);
      Condition condition =
          i == 0 ? left.equalTo(rhs) : i == 1 ? left.atLeast(rhs) : left.atMost(rhs);
      rows.add(stage.addConstraint("row" + i, condition));
    }
    stage.addConstraint(
        "cap", decided.get(decided.size() - 1).plus(decided.get(1)).atMost(between(1, 9)));
    return rows;
  }

  private NodeBuilder node(StageBuilder stage, String name, List<Constraint> rows) {
    Variable x = decided.get(decided.size() - 2);
    Outcome data =
        Outcome.builder()
            .set(Parameter.cost(x), between(-3, 3))
            .set(Parameter.constant(stage.index()), between(-5, 5))
            .set(Parameter.range(rows.get(1 + random.nextInt(2))), between(0, 3))
            .set(Parameter.lowerBound(x), between(-6, 1))
            .build();
    NodeBuilder node = stage.addNode(name, data);
    if (name.equals("a")) {
      node.addRandom(
          Distribution.discrete(
              List.of(
                  Outcome.of(Parameter.rhs(rows.get(0)), between(-9, 9)),
                  Outcome.of(Parameter.upperBound(x), between(1, 12))),
              new double[] {0.333, 0.666}));
      node.addRandom(
          Distribution.discrete(
              Parameter.coefficient(rows.get(0), decided.get(0)),
              new double[] {between(-2, 2), between(-2, 2)},
              new double[] {0.1, 0.9}));
    }
    return node;
  }

  private double between(double least, double most) {
    return random.nextDouble(least, most);
  }
}
