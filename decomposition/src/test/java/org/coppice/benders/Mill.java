package org.coppice.benders;

import com.google.common.collect.Iterables;
import com.google.common.math.IntMath;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.coppice.model.Constraint;
import org.coppice.model.Distribution;
import org.coppice.model.Expression;
import org.coppice.model.Outcome;
import org.coppice.model.Parameter;
import org.coppice.model.ProgramBuilder;
import org.coppice.model.RiskMeasure;
import org.coppice.model.StageBuilder;
import org.coppice.model.StochasticProgram;
import org.coppice.model.Variable;

/**
 * A mill that makes some products to stock, in every form that the engine has a method for, and its
 * optimum by dynamic programming.
 *
 * <p>All amounts are whole, so whole stocks are optimal. One thing is random at a time, the demand
 * or the machines, and it is bad for all products together. A risk measure's weights then do not
 * depend on the decisions, and each product can be solved by itself.
 */
final class Mill {
  enum Integers {
    NONE,
    FIRST_STAGE,
    ALL_STAGES
  }

  static final double DISCOUNT = 0.7;
  private static final double[] DEMAND_CHANCES = {0.3, 0.3, 0.25, 0.15};
  private static final double SET_UP = 3.3;
  private static final double HOLDING = 0.37;

  int stages = 6;
  int products = 1;

  /** Machines that fail for good. Without any, the demand is random. */
  int machines;

  double failure = 0.1;
  double penalty = 23;

  /** Multiplies all amounts. */
  int size = 1;

  boolean averse;
  boolean cyclic;
  Integers integers = Integers.NONE;

  private int room() {
    return 5 * size;
  }

  private int demand(int product, int outcome) {
    return machines > 0
        ? 2 * size + product
        : outcome * size + outcome * outcome * product % size + outcome / 2;
  }

  private int capacity(int up) {
    return machines > 0 ? 3 * size / machines * up + up : 2 * size;
  }

  private double price(int stage, int product) {
    return 2 + Math.sin(cyclic ? product : 2 * stage + product);
  }

  StochasticProgram program() {
    ProgramBuilder model = StochasticProgram.minimize("mill");
    StageBuilder stage = model.addStage("start");
    List<Variable> first = new ArrayList<>();
    for (int p = 0; p < products; p++) {
      first.add(variable(stage, "stock" + p, 1.9, room(), integers != Integers.NONE));
    }
    for (int m = 0; m < machines; m++) {
      first.add(variable(stage, "up" + m, 0, 1, integers == Integers.ALL_STAGES));
      stage.addConstraint("new" + m, Iterables.getLast(first).equalTo(1));
    }
    List<Variable> state = first;
    for (int t = 1; t < (cyclic ? 2 : stages); t++) {
      stage = model.addStage("t" + t);
      state = fill(stage, state);
    }
    if (cyclic) {
      Map<Variable, Variable> carried = new LinkedHashMap<>();
      for (int k = 0; k < first.size(); k++) {
        carried.put(first.get(k), state.get(k));
      }
      model.repeatFrom(stage, carried).discountAfter(stage, DISCOUNT);
    }
    return model.risk(averse ? RiskMeasure.meanCvar(0.5, 0.3) : RiskMeasure.expectation()).build();
  }

  private static Variable variable(
      StageBuilder stage, String name, double cost, int most, boolean whole) {
    return whole
        ? stage.addIntegerVariable(name, cost, 0, most)
        : stage.addVariable(name, cost, 0, most);
  }

  private List<Variable> fill(StageBuilder stage, List<Variable> before) {
    boolean whole = integers == Integers.ALL_STAGES;
    List<Variable> state = new ArrayList<>();
    for (int p = 0; p < products; p++) {
      state.add(variable(stage, "stock" + p, HOLDING, room(), whole));
    }
    for (int m = 0; m < machines; m++) {
      Variable was = before.get(products + m);
      state.add(variable(stage, "up" + m, 0, 1, whole));
      Constraint row =
          stage.addConstraint("switch" + m, Iterables.getLast(state).minus(was).equalTo(0));
      stage.addRandom(
          Distribution.discrete(
              Parameter.coefficient(row, was),
              new double[] {-1, 0},
              new double[] {1 - failure, failure}));
    }
    Expression up = Expression.sum(state.subList(products, state.size()));
    Constraint[] balances = new Constraint[products];
    for (int p = 0; p < products; p++) {
      Variable made = stage.addVariable("made" + p, price(stage.index(), p));
      Variable unmet = stage.addVariable("unmet" + p, penalty);
      stage.addConstraint(
          "capacity" + p,
          machines > 0 ? made.atMost(up.times(capacity(1))) : made.atMost(capacity(0)));
      if (whole) {
        Variable on = stage.addIntegerVariable("on" + p, SET_UP, 0, 1);
        stage.addConstraint("setUp" + p, made.atMost(on.times(capacity(machines))));
      }
      balances[p] =
          stage.addConstraint(
              "balance" + p,
              before.get(p).plus(made).plus(unmet).minus(state.get(p)).atLeast(demand(p, 0)));
    }
    if (machines == 0) {
      List<Outcome> demands = new ArrayList<>();
      for (int k = 0; k < DEMAND_CHANCES.length; k++) {
        Outcome.Builder outcome = Outcome.builder();
        for (int p = 0; p < products; p++) {
          outcome.set(Parameter.rhs(balances[p]), demand(p, k));
        }
        demands.add(outcome.build());
      }
      stage.addRandom(Distribution.discrete(demands, DEMAND_CHANCES));
    }
    return state;
  }

  double optimum() {
    double total = 0;
    for (int p = 0; p < products; p++) {
      double[][] values = new double[machines + 1][room() + 1];
      for (int t = cyclic ? 90 : stages - 1; t > 0; t--) {
        values = valuesBefore(t, p, values);
      }
      double[] atStart = values[machines];
      total +=
          IntStream.rangeClosed(0, room())
              .mapToDouble(stock -> 1.9 * stock + atStart[stock])
              .min()
              .orElseThrow();
    }
    return total;
  }

  private double[][] valuesBefore(int stage, int product, double[][] later) {
    double[][] values = new double[machines + 1][room() + 1];
    for (int up = 0; up <= machines; up++) {
      double[] weights = weights(machines > 0 ? failures(up) : DEMAND_CHANCES);
      for (int stock = 0; stock <= room(); stock++) {
        for (int k = 0; k < weights.length; k++) {
          int left = machines > 0 ? up - k : 0;
          values[up][stock] +=
              weights[k]
                  * best(
                      price(stage, product),
                      capacity(left),
                      demand(product, k) - stock,
                      later[left]);
        }
      }
    }
    return values;
  }

  private double[] failures(int up) {
    return IntStream.rangeClosed(0, up)
        .mapToDouble(
            k -> IntMath.binomial(up, k) * Math.pow(failure, k) * Math.pow(1 - failure, up - k))
        .toArray();
  }

  /**
   * Half the mean, and half the mean of the worst three tenths. The last outcomes are the worst.
   */
  private double[] weights(double[] chances) {
    double[] weights = chances.clone();
    double tail = 0.3;
    for (int k = chances.length - 1; averse && k >= 0; k--) {
      weights[k] = chances[k] / 2 + Math.min(tail, chances[k]) / 0.6;
      tail -= Math.min(tail, chances[k]);
    }
    return weights;
  }

  private double best(double price, int capacity, int need, double[] later) {
    double best = Double.POSITIVE_INFINITY;
    for (int kept = 0; kept <= room(); kept++) {
      int wanted = Math.max(0, need + kept);
      int made = Math.min(wanted, capacity);
      double making =
          price * made + penalty * (wanted - made) + (integers == Integers.ALL_STAGES ? SET_UP : 0);
      best =
          Math.min(
              best,
              Math.min(making, penalty * wanted)
                  + HOLDING * kept
                  + (cyclic ? DISCOUNT : 1) * later[kept]);
    }
    return best;
  }
}
