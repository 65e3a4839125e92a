package org.coppice.benders;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import org.coppice.model.Constraint;
import org.coppice.model.Distribution;
import org.coppice.model.Expression;
import org.coppice.model.NodeBuilder;
import org.coppice.model.Outcome;
import org.coppice.model.Parameter;
import org.coppice.model.ProgramBuilder;
import org.coppice.model.RiskMeasure;
import org.coppice.model.StageBuilder;
import org.coppice.model.StochasticProgram;
import org.coppice.model.Variable;

/**
 * Small integer programs of two to four stages: with binary, general integer or mixed states, rows
 * that reach two stages back, Markov chains, incomplete recourse, and risk.
 */
final class RandomIntegerPrograms {
  /** What the variables that later stages use may be. */
  enum States {
    BINARY,
    INTEGER,
    MIXED,
    /** Only the first stage has integer variables. */
    INTEGER_ROOT
  }

  private final SplittableRandom random;
  private final States states;
  private final int sign;
  private final double costUnit;
  private final boolean complete;
  private final ProgramBuilder model;
  private final List<List<Variable>> kept = new ArrayList<>();

  private RandomIntegerPrograms(long seed, States states) {
    this.states = states;
    random = new SplittableRandom(seed);
    sign = random.nextInt(4) == 0 ? -1 : 1;
    costUnit = sign * new double[] {1, 1, 0.37, 1e-3, 250}[random.nextInt(5)];
    complete = random.nextInt(5) < 2;
    String name = states + " " + seed;
    model = sign > 0 ? StochasticProgram.minimize(name) : StochasticProgram.maximize(name);
  }

  static StochasticProgram of(long seed, States states) {
    return new RandomIntegerPrograms(seed, states).build();
  }

  private StochasticProgram build() {
    int stages = 2 + random.nextInt(states == States.MIXED ? 2 : 3);
    boolean markov = random.nextInt(4) == 0;
    List<NodeBuilder> before = List.of();
    for (int t = 0; t < stages; t++) {
      StageBuilder stage = model.addStage("t" + t).addConstant(costUnit * random.nextInt(-1, 3));
      List<Variable> own = addVariables(stage, stages);
      List<Constraint> rows = addRows(stage, own);
      int outcomes = t == 0 ? 1 : 2 + random.nextInt(stages > 3 ? 1 : stages > 2 ? 2 : 4);
      List<Outcome> drawn = new ArrayList<>();
      while (drawn.size() < outcomes) {
        drawn.add(t == 0 ? Outcome.none() : outcome(own, rows));
      }
      if (markov) {
        before = link(stage, before, drawn);
      } else if (t > 0) {
        stage.addRandom(Distribution.discrete(drawn, probabilities(outcomes)));
      }
    }
    return switch (random.nextInt(8)) {
      case 0, 1 -> model.build().withRisk(RiskMeasure.meanCvar(0.6, 0.4));
      case 2 -> model.build().withRisk(RiskMeasure.worstCase());
      default -> model.build();
    };
  }

  private List<Variable> addVariables(StageBuilder stage, int stages) {
    boolean whole = states != States.INTEGER_ROOT || stage.index() == 0;
    List<Variable> own = new ArrayList<>();
    // Two stages get enough states that they are not simply listed.
    int width = states == States.BINARY ? (random.nextBoolean() ? 3 : stages < 4 ? 7 : 4) : 2;
    for (int j = 0; j < width; j++) {
      boolean integer = whole && (states != States.MIXED || random.nextInt(3) == 0);
      int lower = states != States.BINARY && random.nextInt(5) == 0 ? -2 : 0;
      int upper = states == States.BINARY ? 1 : new int[] {1, 3, 4, 9, 50}[random.nextInt(5)];
      own.add(variable(stage, "x" + j, integer, lower, upper));
    }
    kept.add(List.copyOf(own));
    own.add(variable(stage, "n", whole, 0, 1 + random.nextInt(5)));
    own.add(variable(stage, "y", false, 0, random.nextInt(3)));
    return own;
  }

  private Variable variable(StageBuilder stage, String name, boolean integer, int low, int high) {
    double cost = costUnit * random.nextInt(-6, 9);
    return integer
        ? stage.addIntegerVariable(name, cost, low, high)
        : stage.addVariable(name, cost, low, high);
  }

  private List<Constraint> addRows(StageBuilder stage, List<Variable> own) {
    int t = stage.index();
    List<Constraint> rows = new ArrayList<>();
    for (int i = 0; i < 2; i++) {
      Expression.Builder row = Expression.builder();
      own.forEach(variable -> row.add(entry(), variable));
      for (int back = 1; back <= Math.min(t, random.nextInt(6) == 0 ? 2 : 1); back++) {
        kept.get(t - back).forEach(variable -> row.add(entry(), variable));
      }
      boolean equal = random.nextInt(6) == 0;
      if (complete) {
        row.add(1, stage.addVariable("short" + i, costUnit * 20));
        row.add(equal ? -1 : 0, stage.addVariable("over" + i, costUnit * 20));
      }
      double rhs = random.nextInt(-3, 6);
      Expression sum = row.build();
      rows.add(stage.addConstraint("r" + i, equal ? sum.equalTo(rhs) : sum.atLeast(rhs)));
    }
    return rows;
  }

  private double entry() {
    return random.nextInt(4) == 0 ? 0 : random.nextInt(-8, 11) / 2.0;
  }

  private Outcome outcome(List<Variable> own, List<Constraint> rows) {
    Outcome.Builder changes = Outcome.builder();
    rows.forEach(row -> changes.set(Parameter.rhs(row), random.nextInt(-12, 16) / 2.0));
    Variable some = own.get(random.nextInt(own.size()));
    switch (random.nextInt(6)) {
      case 0 -> changes.set(Parameter.cost(some), costUnit * random.nextInt(-6, 9));
      case 1 -> changes.set(Parameter.coefficient(rows.get(0), some), entry());
      case 2 -> changes.set(Parameter.upperBound(some), random.nextInt(8) / 2.0);
      default -> {}
    }
    return changes.build();
  }

  private List<NodeBuilder> link(StageBuilder stage, List<NodeBuilder> before, List<Outcome> data) {
    List<NodeBuilder> nodes = new ArrayList<>();
    data.forEach(outcome -> nodes.add(stage.addNode("n" + nodes.size(), outcome)));
    for (NodeBuilder parent : before) {
      double[] probabilities = probabilities(nodes.size());
      for (int k = 0; k < probabilities.length; k++) {
        parent.addTransition(nodes.get(k), probabilities[k]);
      }
    }
    return nodes;
  }

  private double[] probabilities(int count) {
    double[] shares = random.ints(count, 1, 6).asDoubleStream().toArray();
    double total = Arrays.stream(shares).sum();
    return Arrays.stream(shares).map(share -> share / total).toArray();
  }
}
