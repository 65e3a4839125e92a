package org.coppice.benders;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import org.coppice.model.Constraint;
import org.coppice.model.Distribution;
import org.coppice.model.NodeBuilder;
import org.coppice.model.Outcome;
import org.coppice.model.Parameter;
import org.coppice.model.ProgramBuilder;
import org.coppice.model.RiskMeasure;
import org.coppice.model.StageBuilder;
import org.coppice.model.StochasticProgram;
import org.coppice.model.Variable;

/**
 * A seeded battery that runs for ever with a weak discount, and its optimum by value iteration.
 *
 * <p>All amounts are whole, so whole charges are optimal. Under risk there is one price, and a
 * higher load is worse at every charge. The measure's weights are then fixed, and the same holds.
 */
final class Battery {
  private static final double[] LOADS = {0, 1, 4};
  private static final double[] CHANCES = {0.5, 0.3, 0.2};

  /** Half the mean, and half the mean of the worst quarter. */
  private static final double[] AVERSE_WEIGHTS = {0.25, 0.25, 0.5};

  private static final int CHEAP_POWER = 2;

  final double discount;
  private final boolean averse;
  private final int capacity;
  private final double[] prices;
  private final double stay;

  Battery(long seed) {
    SplittableRandom random = new SplittableRandom(seed);
    discount = new double[] {0.8, 0.95, 0.99, 0.998}[random.nextInt(4)];
    averse = random.nextInt(3) == 0;
    capacity = 2 + random.nextInt(6);
    prices = random.doubles(averse ? 1 : 2, 1, 9).toArray();
    stay = averse ? 1 : random.nextDouble(0.2, 0.9);
  }

  StochasticProgram program() {
    ProgramBuilder model = StochasticProgram.minimize("battery");
    Variable opening = model.addStage("start").addVariable("charge", 0, 0, 0);
    StageBuilder hour = model.addStage("hour");
    Variable charge = hour.addVariable("charge", 0, 0, capacity);
    Variable cheap = hour.addVariable("cheap", 0, 0, CHEAP_POWER);
    Variable dear = hour.addVariable("dear", 20);
    Constraint load =
        hour.addConstraint("load", opening.plus(cheap).plus(dear).minus(charge).atLeast(0));
    hour.addRandom(Distribution.discrete(Parameter.rhs(load), LOADS, CHANCES));
    model.repeatFrom(hour, Map.of(opening, charge)).discountAfter(hour, discount);
    List<NodeBuilder> nodes = new ArrayList<>();
    for (double price : prices) {
      nodes.add(hour.addNode("price" + nodes.size(), Outcome.of(Parameter.cost(cheap), price)));
    }
    model.root().addTransition(nodes.get(0), 1);
    for (int from = 0; from < prices.length; from++) {
      for (int to = 0; to < prices.length; to++) {
        nodes.get(from).addTransition(nodes.get(to), chance(from, to));
      }
    }
    return model.risk(averse ? RiskMeasure.meanCvar(0.5, 0.25) : RiskMeasure.expectation()).build();
  }

  double optimum() {
    double[][] values = new double[prices.length][capacity + 1];
    for (double left = 1; left > 1e-12; left *= discount) {
      double[][] next = new double[prices.length][capacity + 1];
      for (int state = 0; state < prices.length; state++) {
        for (int charge = 0; charge <= capacity; charge++) {
          for (int k = 0; k < LOADS.length; k++) {
            next[state][charge] +=
                (averse ? AVERSE_WEIGHTS : CHANCES)[k] * best(state, LOADS[k] - charge, values);
          }
        }
      }
      values = next;
    }
    return values[0][0];
  }

  private double best(int state, double need, double[][] values) {
    double best = Double.POSITIVE_INFINITY;
    for (int kept = 0; kept <= capacity; kept++) {
      double bought = Math.max(0, need + kept);
      double cost =
          prices[state] * Math.min(bought, CHEAP_POWER) + 20 * Math.max(0, bought - CHEAP_POWER);
      for (int to = 0; to < prices.length; to++) {
        cost += discount * chance(state, to) * values[to][kept];
      }
      best = Math.min(best, cost);
    }
    return best;
  }

  private double chance(int from, int to) {
    return from == to ? stay : 1 - stay;
  }
}
