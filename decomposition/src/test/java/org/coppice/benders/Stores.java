package org.coppice.benders;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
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
 * Seeded stores that share one supplier, as a cycle or written out to a horizon. The discount is so
 * strong that a horizon which can be enumerated leaves out next to nothing.
 */
final class Stores {
  static final double DISCOUNT = 0.2;

  private static final double INFINITY = Double.POSITIVE_INFINITY;

  private enum Kind {
    /** The state has no bound. */
    BACKLOG,
    LOST_SALES,
    /** Demand must be met, which takes feasibility cuts. */
    STRICT,
    /** Any stock can be sold, so a stage alone gains without limit. */
    TRADE
  }

  private final long seed;
  private final ProgramBuilder model;
  private final int sign;
  private final int seasons;
  private final boolean markov;
  private final List<Kind> kinds = new ArrayList<>();
  private List<Variable> stocks = new ArrayList<>();
  private List<NodeBuilder> nodes;

  private Stores(long seed) {
    this.seed = seed;
    SplittableRandom random = new SplittableRandom(seed);
    sign = random.nextInt(4) == 0 ? -1 : 1;
    model =
        sign > 0 ? StochasticProgram.minimize("s" + seed) : StochasticProgram.maximize("s" + seed);
    model.risk(
        List.of(
                RiskMeasure.expectation(),
                RiskMeasure.expectation(),
                RiskMeasure.meanCvar(0.5, 0.3),
                RiskMeasure.worstCase())
            .get(random.nextInt(4)));
    seasons = 1 + random.nextInt(3);
    markov = random.nextBoolean();
    StageBuilder first = model.addStage("start");
    for (int k = random.nextInt(3); k >= 0; k--) {
      kinds.add(Kind.values()[random.nextInt(Kind.values().length)]);
      stocks.add(first.addVariable("stock" + k, sign * random.nextDouble(1, 6), 0, 8));
    }
    nodes = List.of(model.root());
  }

  static StochasticProgram cyclic(long seed) {
    Stores stores = new Stores(seed);
    List<Variable> opening = stores.stocks;
    List<NodeBuilder> first = stores.addSeason(0);
    for (int step = 1; step < stores.seasons; step++) {
      stores.addSeason(step);
    }
    Map<Variable, Variable> carried = new LinkedHashMap<>();
    for (int k = 0; k < opening.size(); k++) {
      carried.put(opening.get(k), stores.stocks.get(k));
    }
    stores.model.repeatFrom(stores.model.stage(1), carried);
    stores.leadTo(first);
    return stores.build();
  }

  static StochasticProgram finite(long seed, int steps) {
    Stores stores = new Stores(seed);
    for (int step = 0; step < steps; step++) {
      stores.addSeason(step);
    }
    return stores.build();
  }

  private StochasticProgram build() {
    return model.discount(DISCOUNT).discountAfter(model.stage(0), 1).build();
  }

  private List<NodeBuilder> addSeason(int step) {
    SplittableRandom random = new SplittableRandom(31 * seed + step % seasons);
    StageBuilder stage = model.addStage("step" + step);
    List<Outcome.Builder> outcomes = List.of(Outcome.builder(), Outcome.builder());
    Expression.Builder supply = Expression.builder();
    List<Variable> closing = new ArrayList<>();
    for (int k = 0; k < kinds.size(); k++) {
      Kind kind = kinds.get(k);
      Variable order = stage.addVariable("order" + k, 0, 0, 5);
      Variable left = stage.addVariable("left" + k, sign * random.nextDouble(1));
      Variable lack =
          stage.addVariable(
              "lack" + k, sign * random.nextDouble(5, 30), 0, kind == Kind.STRICT ? 0 : INFINITY);
      Variable sold =
          stage.addVariable(
              "sold" + k,
              kind == Kind.TRADE ? -sign * random.nextDouble(4) : 0,
              0,
              kind == Kind.BACKLOG ? 0 : INFINITY);
      Variable stock =
          stage.addVariable(
              "stock" + k,
              0,
              kind == Kind.BACKLOG ? -INFINITY : 0,
              kind == Kind.BACKLOG || kind == Kind.TRADE ? INFINITY : 7);
      Constraint use =
          stage.addConstraint(
              "use" + k, stocks.get(k).plus(lack).minus(left).minus(sold).equalTo(0));
      stage.addConstraint(
          "carry" + k,
          stock.minus(left).minus(order).plus(lack.times(kind == Kind.BACKLOG ? 1 : 0)).equalTo(0));
      for (Outcome.Builder outcome : outcomes) {
        outcome
            .set(Parameter.rhs(use), random.nextDouble(2.5))
            .set(Parameter.cost(order), sign * random.nextDouble(0.2, 2))
            .set(Parameter.coefficient(use, stocks.get(k)), random.nextDouble(0.8, 1.2));
      }
      supply.add(1, order);
      closing.add(stock);
    }
    stage.addConstraint("supply", supply.build().atMost(3.2 * kinds.size()));
    stocks = closing;
    List<NodeBuilder> added = new ArrayList<>();
    if (markov) {
      outcomes.forEach(
          outcome -> added.add(stage.addNode("state" + added.size(), outcome.build())));
    } else {
      added.add(
          stage
              .addNode("only", Outcome.none())
              .addRandom(
                  Distribution.discrete(
                      outcomes.stream().map(Outcome.Builder::build).toList(),
                      new double[] {0.3, 0.7})));
    }
    leadTo(added);
    nodes = added;
    return added;
  }

  private void leadTo(List<NodeBuilder> targets) {
    for (int from = 0; from < nodes.size(); from++) {
      for (int to = 0; to < targets.size(); to++) {
        nodes.get(from).addTransition(targets.get(to), !markov ? 1 : from == to ? 0.75 : 0.25);
      }
    }
  }
}
