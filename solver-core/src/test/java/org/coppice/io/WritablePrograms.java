package org.coppice.io;

import static java.lang.Double.POSITIVE_INFINITY;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import org.coppice.model.Condition;
import org.coppice.model.Constraint;
import org.coppice.model.Distribution;
import org.coppice.model.Expression;
import org.coppice.model.NodeBuilder;
import org.coppice.model.Outcome;
import org.coppice.model.Parameter;
import org.coppice.model.ProgramBuilder;
import org.coppice.model.Relation;
import org.coppice.model.StageBuilder;
import org.coppice.model.StochasticProgram;
import org.coppice.model.Variable;

/** Random programs with all that troubles a writer: awkward names, empty stages, early ends. */
final class WritablePrograms {
  private static final List<String> NAMES =
      List.of(
          "x", "x y", "x_y", "RHS", "UP", "SC", "*a", "$", "", "1", "é\n", "'ROOT'", "OBJ",
          "ENDATA", "s1");

  private final Random random;
  private final int sign;
  private final ProgramBuilder program;
  private final List<Variable> variables = new ArrayList<>();
  private List<NodeBuilder> frontier = List.of();

  private WritablePrograms(long seed) {
    random = new Random(seed);
    sign = random.nextBoolean() ? 1 : -1;
    program = sign > 0 ? StochasticProgram.minimize("a b") : StochasticProgram.maximize("");
  }

  static StochasticProgram generate(long seed) {
    WritablePrograms source = new WritablePrograms(seed);
    boolean independent = source.random.nextInt(3) == 0;
    for (int stages = 1 + source.random.nextInt(4); stages > 0; stages--) {
      StageBuilder stage = source.program.addStage(source.names().get(0));
      source.addNodes(stage, source.addTemplate(stage), independent);
    }
    return source.program.build();
  }

  private List<String> names() {
    List<String> names = new ArrayList<>(NAMES);
    Collections.shuffle(names, random);
    return names;
  }

  private List<Parameter> addTemplate(StageBuilder stage) {
    List<Parameter> parameters = new ArrayList<>(List.of(Parameter.constant(stage.index())));
    stage.addConstant(random.nextInt(3));
    for (String name : names().subList(0, random.nextInt(4))) {
      double lower = -random.nextInt(4);
      Variable variable =
          stage.index() == 0 && random.nextInt(4) == 0
              ? stage.addIntegerVariable(name, number(), lower, 4)
              : stage.addVariable(
                  name, number(), lower, random.nextInt(5) - 1 + (lower > -1 ? 1 : 0));
      variables.add(variable);
      parameters.addAll(
          List.of(
              Parameter.cost(variable),
              Parameter.lowerBound(variable),
              Parameter.upperBound(variable)));
    }
    for (String name : names().subList(0, random.nextInt(3))) {
      Constraint row = stage.addConstraint(name, condition(stage, name));
      parameters.add(Parameter.rhs(row));
      if (row.relation() != Relation.EQUAL) {
        parameters.add(Parameter.range(row));
      }
      if (!variables.isEmpty()) {
        parameters.add(Parameter.coefficient(row, variables.get(random.nextInt(variables.size()))));
      }
    }
    Collections.shuffle(parameters, random);
    return parameters;
  }

  /** Penalised slacks keep most programs feasible. */
  private Condition condition(StageBuilder stage, String name) {
    Expression left =
        stage.addVariable(name + "+", 9 * sign).minus(stage.addVariable(name + "-", 8 * sign));
    for (Variable variable : variables) {
      left = random.nextBoolean() ? left.plus(number(), variable) : left;
    }
    double range = random.nextBoolean() ? POSITIVE_INFINITY : random.nextInt(3);
    return switch (random.nextInt(3)) {
      case 0 -> left.equalTo(number());
      case 1 -> left.atLeast(number()).withRange(range);
      default -> left.atMost(number()).withRange(range);
    };
  }

  private void addNodes(StageBuilder stage, List<Parameter> parameters, boolean independent) {
    int count = stage.index() == 0 || independent ? 1 : 1 + random.nextInt(3);
    List<NodeBuilder> nodes = new ArrayList<>();
    for (String name : names().subList(0, count)) {
      nodes.add(stage.addNode(name, outcome(parameters)));
    }
    for (int k = 0; k < frontier.size(); k++) {
      if (k == 0 || random.nextInt(4) > 0) {
        frontier.get(k).addTransition(nodes.get(0), 0.25);
        frontier.get(k).addTransition(nodes.get(random.nextInt(count)), 0.75);
      }
    }
    frontier = nodes;
    if (stage.index() > 0) {
      int split = Math.min(parameters.size(), 1 + random.nextInt(3));
      Distribution shared = distribution(parameters.subList(0, split));
      nodes.forEach(node -> node.addRandom(shared));
      if (random.nextBoolean()) {
        nodes.get(0).addRandom(distribution(parameters.subList(split, parameters.size())));
      }
    }
  }

  private Distribution distribution(List<Parameter> parameters) {
    return Distribution.discrete(
        List.of(outcome(parameters), outcome(parameters)), new double[] {1 / 3.0, 2 / 3.0});
  }

  private Outcome outcome(List<Parameter> parameters) {
    Outcome.Builder outcome = Outcome.builder();
    for (Parameter parameter : parameters) {
      if (random.nextInt(5) < 2) {
        double size = random.nextInt(12) == 0 ? POSITIVE_INFINITY : 1 + random.nextInt(4);
        outcome.set(
            parameter,
            switch (parameter.kind()) {
              case LOWER_BOUND -> -size;
              case UPPER_BOUND, RANGE -> size;
              default -> number();
            });
      }
    }
    return outcome.build();
  }

  private double number() {
    return (random.nextInt(19) - 9) / 3.0;
  }
}
