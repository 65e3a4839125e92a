package org.coppice.benders;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import java.util.stream.Stream;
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

/** Small seeded programs of every kind, a fair share of them infeasible or unbounded. */
final class RandomPrograms {
  private static final double INFINITY = Double.POSITIVE_INFINITY;

  private final SplittableRandom random;
  private final ProgramBuilder model;
  private final int sign;
  private final List<Variable> variables = new ArrayList<>();
  private final List<Map<Parameter, Double>> parameters = new ArrayList<>();
  private final double slackChance;
  private final double freeChance;
  private final boolean onlyRhsIsRandom;
  private final double costScale;
  private final SplittableRandom rowScales;
  private final int rowExponents;
  private double none = INFINITY;
  private double uneven = 1;

  /** Holds the factor that a row's numbers were multiplied by. */
  private final Map<Constraint, Double> rowScale = new HashMap<>();

  private RandomPrograms(long seed, double costScale, int rowExponents) {
    random = new SplittableRandom(seed);
    rowScales = new SplittableRandom(~seed);
    this.costScale = costScale;
    this.rowExponents = rowExponents;
    sign = random.nextInt(4) == 0 ? -1 : 1;
    model =
        sign > 0 ? StochasticProgram.minimize("p" + seed) : StochasticProgram.maximize("p" + seed);
    slackChance = new double[] {1, 1, 0.85, 0.6}[random.nextInt(4)];
    freeChance = new double[] {0, 0.1, 0.35}[random.nextInt(3)];
    onlyRhsIsRandom = random.nextInt(3) == 0;
  }

  static StochasticProgram of(long seed) {
    return rescaled(seed, 1, 0);
  }

  /** Returns the same program with its costs scaled, and each row by up to 10 to this power. */
  static StochasticProgram rescaled(long seed, double costScale, int rowExponents) {
    return new RandomPrograms(seed, costScale, rowExponents).build();
  }

  /** Returns the same program with a large number in place of each missing bound. */
  static StochasticProgram withLooseBounds(long seed, double none) {
    RandomPrograms generator = new RandomPrograms(seed, 1, 0);
    generator.none = none;
    return generator.build();
  }

  /** Returns the same program with a quarter of its entries multiplied by a factor. */
  static StochasticProgram withUnevenRows(long seed, double factor) {
    RandomPrograms generator = new RandomPrograms(seed, 1, 0);
    generator.uneven = factor;
    return generator.build();
  }

  private StochasticProgram build() {
    int stages = 1 + random.nextInt(5);
    boolean integers = random.nextInt(6) == 0;
    for (int t = 0; t < stages; t++) {
      addStage(model.addStage("t" + t), integers && t == 0);
    }
    switch (random.nextInt(4)) {
      case 0 -> growTree(model.root(), 0, stages);
      case 1 -> addMarkovChain(stages, false);
      case 2 -> addMarkovChain(stages, true);
      default ->
          IntStream.range(1, stages)
              .forEach(t -> model.stage(t).addRandom(noise(t, 1 + random.nextInt(4))));
    }
    return model.build();
  }

  private void addStage(StageBuilder stage, boolean integers) {
    Map<Parameter, Double> base = new LinkedHashMap<>();
    parameters.add(base);
    int first = variables.size();
    for (int j = 1 + random.nextInt(4); j > 0; j--) {
      double lower = random.nextDouble() < freeChance ? -none : -random.nextInt(3);
      double upper = random.nextDouble() < freeChance ? none : 2 + random.nextInt(12);
      double cost = number(4);
      Variable x =
          integers && random.nextBoolean()
              ? stage.addIntegerVariable(
                  "x" + j, priced(cost), Math.max(lower, -5), Math.min(upper, 9))
              : stage.addVariable("x" + j, priced(cost), lower, upper);
      variables.add(x);
      base.put(Parameter.cost(x), cost);
      base.put(random.nextBoolean() ? Parameter.upperBound(x) : Parameter.lowerBound(x), 0.0);
    }
    base.put(Parameter.constant(stage.index()), 0.0);
    stage.addConstant(priced(random.nextInt(3)));
    for (int i = random.nextInt(stage.index() == 0 ? 3 : 4) + Math.min(1, stage.index());
        i > 0;
        i--) {
      addRow(stage, "r" + i, first, base);
    }
  }

  private void addRow(StageBuilder stage, String name, int firstOwn, Map<Parameter, Double> base) {
    double scale = Math.pow(10, rowScales.nextInt(-rowExponents, rowExponents + 1));
    Expression.Builder left = Expression.builder();
    for (int j = 0; j < variables.size(); j++) {
      if (random.nextDouble() < (j >= firstOwn ? 0.7 : 1.5 / firstOwn)) {
        double entry = scale * number(3);
        boolean standsOut = uneven != 1 && rowScales.nextDouble() < 0.25;
        left.add(standsOut ? entry * uneven : entry, variables.get(j));
      }
    }
    for (int direction = -1; direction <= 1; direction += 2) {
      if (random.nextDouble() < slackChance) {
        left.add(
            scale * direction,
            stage.addVariable(name + "s" + direction, priced(2 + random.nextInt(10)), 0, none));
      }
    }
    double rhs = number(6);
    Condition condition =
        switch (random.nextInt(5)) {
          case 0, 1 -> left.build().atMost(scale * rhs);
          case 2 -> left.build().atLeast(scale * rhs);
          case 3 -> left.build().atLeast(scale * rhs).withRange(scale * 4);
          default -> left.build().equalTo(scale * rhs);
        };
    Constraint row = stage.addConstraint(name, condition);
    rowScale.put(row, scale);
    base.put(Parameter.rhs(row), rhs);
    base.put(
        Parameter.coefficient(row, variables.get(random.nextInt(variables.size()))), number(2));
    if (row.range() > 0 && row.range() < INFINITY) {
      base.put(Parameter.range(row), 4.0);
    }
  }

  private void growTree(NodeBuilder node, int stage, int stages) {
    if (stage + 1 == stages) {
      return;
    }
    double[] probabilities = probabilities(1 + random.nextInt(3));
    for (int k = 0; k < probabilities.length; k++) {
      NodeBuilder child =
          node.addChild("n" + random.nextLong(), probabilities[k], outcome(stage + 1));
      if (k == 0 || random.nextInt(10) > 0) {
        growTree(child, stage + 1, stages);
      }
    }
  }

  private void addMarkovChain(int stages, boolean noisy) {
    int sources = 1;
    for (int t = 1; t < stages; t++) {
      int count = 1 + random.nextInt(noisy ? 2 : 3);
      List<Outcome> states = new ArrayList<>();
      double[][] matrix = new double[sources][];
      Arrays.setAll(matrix, from -> probabilities(count));
      for (int k = 0; k < count; k++) {
        states.add(outcome(t));
      }
      List<NodeBuilder> nodes =
          model.stage(t).addMarkovStates(List.of("a", "b", "c").subList(0, count), states, matrix);
      if (noisy) {
        Distribution noise = noise(t, 2);
        nodes.forEach(node -> node.addRandom(noise));
      }
      sources = count;
    }
  }

  private Distribution noise(int stage, int count) {
    return Distribution.discrete(
        Stream.generate(() -> outcome(stage)).limit(count).toList(), probabilities(count));
  }

  private Outcome outcome(int stage) {
    Outcome.Builder outcome = Outcome.builder();
    parameters
        .get(stage)
        .forEach(
            (parameter, base) -> {
              boolean rhs = parameter.kind() == Parameter.Kind.RHS;
              if (random.nextDouble() < (rhs ? 0.7 : onlyRhsIsRandom ? 0 : 0.2)) {
                outcome.set(
                    parameter,
                    switch (parameter.kind()) {
                      case COST, CONSTANT -> priced(base + number(2));
                      case LOWER_BOUND -> -random.nextInt(4);
                      case UPPER_BOUND -> random.nextInt(10);
                      case RHS, RANGE, COEFFICIENT ->
                          rowScale.get(parameter.constraint()) * (base + number(3));
                    });
              }
            });
    return outcome.build();
  }

  private double[] probabilities(int count) {
    double[] weights = random.doubles(count, 0.1, 1).toArray();
    double total = Arrays.stream(weights).sum();
    return Arrays.stream(weights).map(weight -> weight / total).toArray();
  }

  private double priced(double cost) {
    return sign * costScale * cost;
  }

  /** Whole numbers make ties and degenerate bases; the others make rounding errors. */
  private double number(int size) {
    return random.nextBoolean()
        ? random.nextInt(-size, size + 1)
        : Math.rint(100 * random.nextDouble(-size, size)) / 100;
  }
}
