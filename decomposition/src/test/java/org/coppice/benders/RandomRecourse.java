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
import org.coppice.model.Relation;
import org.coppice.model.StageBuilder;
import org.coppice.model.StochasticProgram;
import org.coppice.model.Variable;

/**
 * Two stages with a continuous state and integer recourse, whose optimum can be enumerated.
 *
 * <p>Each row sees a run of neighbouring stocks, and all other numbers are whole in units of half a
 * stock. Such sums form an interval matrix, so some optimum has whole numbers of halves. The
 * program itself counts stocks in another unit, in which its numbers are rounded.
 */
final class RandomRecourse {
  /** How the second stage sees the first. */
  enum Kind {
    /** Several blocks of either other kind. */
    SEPARABLE,
    /** One block, in which more stock never costs. */
    MONOTONE,
    /** One block, with rows in both directions and equations. */
    NON_MONOTONE
  }

  private static final int STOCKS = 3;
  private static final int MOST_HALVES = 6;

  /**
   * The row {@code uses . y + rhs[outcome] (relation) stocks from..to}.
   *
   * @param penalty the cost of missing it by a half; 0 if it must hold
   */
  private record Row(int from, int to, Relation relation, int[][] uses, int[] rhs, int penalty) {}

  /** Integer columns from 0 to {@code most}, of which at least {@code least} are chosen. */
  private record Part(int[][] costs, int most, int least, int shortage, List<Row> rows) {}

  private final SplittableRandom random;
  private final String name;
  private final double unit;
  private final double costUnit;
  private final int[] weights;
  private final int[] stockCosts;
  private final int[] setUpCosts;
  private final int[] holdingCosts;
  private final int budget;
  private final List<Part> parts = new ArrayList<>();

  RandomRecourse(long seed, Kind kind) {
    random = new SplittableRandom(seed);
    name = kind + " " + seed;
    unit = new double[] {0.5, 0.1, 1000, 1.0 / 3, 7e-3}[random.nextInt(5)];
    costUnit = new double[] {1, -1, 0.37, 1e-3, -250}[random.nextInt(5)];
    weights = random.ints(2 + random.nextInt(4), 1, 6).toArray();
    stockCosts = random.ints(STOCKS, -1, 5).toArray();
    setUpCosts = random.ints(STOCKS, 0, 3).map(cost -> 4 * cost).toArray();
    holdingCosts = random.ints(STOCKS, 0, 2).toArray();
    budget = random.nextInt(4, 16);
    for (int count = kind == Kind.SEPARABLE ? 2 + random.nextInt(3) : 1; count > 0; count--) {
      parts.add(part(kind == Kind.MONOTONE || (kind == Kind.SEPARABLE && random.nextBoolean())));
    }
  }

  private Part part(boolean monotone) {
    int columns = 2 + random.nextInt(2);
    boolean soft = random.nextBoolean();
    List<Row> rows = new ArrayList<>();
    for (int count = 1 + random.nextInt(3); count > 0; count--) {
      int from = random.nextInt(STOCKS);
      rows.add(
          new Row(
              from,
              random.nextInt(from, STOCKS),
              monotone ? Relation.AT_MOST : Relation.values()[random.nextInt(3)],
              table(columns, 0, 4),
              random.ints(weights.length, -1, 3).toArray(),
              soft ? random.nextInt(4) * 7 : 0));
    }
    return new Part(
        table(columns, -9, 6),
        1 + random.nextInt(2),
        random.nextInt(3),
        random.nextInt(3) * 11,
        rows);
  }

  private int[][] table(int columns, int from, int to) {
    int[][] table = new int[weights.length][];
    Arrays.setAll(table, s -> random.ints(columns, from, to).toArray());
    return table;
  }

  StochasticProgram program() {
    ProgramBuilder model =
        costUnit > 0 ? StochasticProgram.minimize(name) : StochasticProgram.maximize(name);
    StageBuilder first = model.addStage("build");
    List<Variable> stocks = new ArrayList<>();
    Expression.Builder total = Expression.builder();
    for (int k = 0; k < STOCKS; k++) {
      Variable stock = first.addVariable("x" + k, costUnit * stockCosts[k] / unit);
      Variable open = first.addIntegerVariable("u" + k, costUnit * setUpCosts[k], 0, 1);
      first.addConstraint(
          "open" + k,
          Expression.builder().add(1, stock).add(-MOST_HALVES * unit, open).build().atMost(0));
      total.add(1, stock);
      stocks.add(stock);
    }
    first.addConstraint("budget", total.build().atMost(budget * unit));
    StageBuilder second = model.addStage("use");
    // A copy of each stock bears its holding cost, as in the files that JuMP writes.
    for (int k = 0; k < STOCKS; k++) {
      Variable copy = second.addVariable("in" + k, costUnit * holdingCosts[k] / unit);
      second.addConstraint(
          "copy" + k, Expression.builder().add(1, copy).add(-1, stocks.get(k)).build().equalTo(0));
      stocks.set(k, k == 0 ? stocks.get(k) : copy);
    }
    List<Outcome.Builder> outcomes =
        Arrays.stream(weights).mapToObj(w -> Outcome.builder()).toList();
    for (int b = 0; b < parts.size(); b++) {
      add(parts.get(b), "b" + b, second, stocks, outcomes);
    }
    double sum = Arrays.stream(weights).sum();
    second.addRandom(
        Distribution.discrete(
            outcomes.stream().map(Outcome.Builder::build).toList(),
            Arrays.stream(weights).mapToDouble(weight -> weight / sum).toArray()));
    return model.build();
  }

  private void add(
      Part part,
      String label,
      StageBuilder stage,
      List<Variable> stocks,
      List<Outcome.Builder> outcomes) {
    List<Variable> own = new ArrayList<>();
    Expression.Builder chosen = Expression.builder();
    for (int j = 0; j < part.costs[0].length; j++) {
      own.add(stage.addIntegerVariable(label + "y" + j, 0, 0, part.most));
      chosen.add(1, own.get(j));
      for (int s = 0; s < weights.length; s++) {
        outcomes.get(s).set(Parameter.cost(own.get(j)), costUnit * part.costs[s][j]);
      }
    }
    if (part.shortage > 0) {
      chosen.add(1, stage.addVariable(label + "short", costUnit * part.shortage));
    }
    stage.addConstraint(label + "least", chosen.build().atLeast(part.least));
    for (int i = 0; i < part.rows.size(); i++) {
      Row row = part.rows.get(i);
      Expression.Builder left = Expression.builder();
      own.forEach(variable -> left.add(unit, variable));
      stocks.subList(row.from, row.to + 1).forEach(stock -> left.add(-1, stock));
      for (int sign = -1; sign <= 1 && row.penalty > 0; sign += 2) {
        left.add(sign, stage.addVariable(label + "miss" + i + sign, costUnit * row.penalty / unit));
      }
      Expression sum = left.build();
      Constraint constraint =
          stage.addConstraint(
              label + "r" + i,
              switch (row.relation) {
                case AT_MOST -> sum.atMost(0);
                case AT_LEAST -> sum.atLeast(0);
                case EQUAL -> sum.equalTo(0);
              });
      for (int s = 0; s < weights.length; s++) {
        outcomes.get(s).set(Parameter.rhs(constraint), -unit * row.rhs[s]);
        for (int j = 0; j < own.size(); j++) {
          outcomes.get(s).set(Parameter.coefficient(constraint, own.get(j)), unit * row.uses[s][j]);
        }
      }
    }
  }

  /** Returns the optimum by enumeration in whole numbers; NaN if the program is infeasible. */
  double optimum() {
    int sum = Arrays.stream(weights).sum();
    double best = Double.POSITIVE_INFINITY;
    for (int[] halves : grid(STOCKS, MOST_HALVES)) {
      double cost = Arrays.stream(halves).sum() <= budget ? 0 : Double.POSITIVE_INFINITY;
      for (int k = 0; k < STOCKS; k++) {
        cost += sum * (stockCosts[k] + holdingCosts[k]) * halves[k];
        cost += halves[k] > 0 ? sum * setUpCosts[k] : 0;
      }
      for (int s = 0; s < weights.length && cost < Double.POSITIVE_INFINITY; s++) {
        for (Part part : parts) {
          cost += weights[s] * recourse(part, s, halves);
        }
      }
      best = Math.min(best, cost);
    }
    return Double.isFinite(best) ? costUnit * best / sum : Double.NaN;
  }

  private static double recourse(Part part, int outcome, int[] halves) {
    double best = Double.POSITIVE_INFINITY;
    for (int[] y : grid(part.costs[0].length, part.most)) {
      double cost =
          dot(part.costs[outcome], y) + price(part.least - sum(y, 0, y.length), part.shortage);
      for (Row row : part.rows) {
        int over = dot(row.uses[outcome], y) + row.rhs[outcome] - sum(halves, row.from, row.to + 1);
        cost += row.relation == Relation.AT_LEAST ? 0 : price(over, row.penalty);
        cost += row.relation == Relation.AT_MOST ? 0 : price(-over, row.penalty);
      }
      best = Math.min(best, cost);
    }
    return best;
  }

  private static double price(int miss, int penalty) {
    return miss <= 0 ? 0 : penalty > 0 ? miss * penalty : Double.POSITIVE_INFINITY;
  }

  private static int sum(int[] values, int from, int to) {
    int sum = 0;
    for (int k = from; k < to; k++) {
      sum += values[k];
    }
    return sum;
  }

  private static int dot(int[] first, int[] second) {
    int sum = 0;
    for (int k = 0; k < first.length; k++) {
      sum += first[k] * second[k];
    }
    return sum;
  }

  private static int[][] grid(int dimension, int most) {
    int[][] points = new int[(int) Math.pow(most + 1, dimension)][dimension];
    for (int number = 0; number < points.length; number++) {
      for (int k = 0, rest = number; k < dimension; k++, rest /= most + 1) {
        points[number][k] = rest % (most + 1);
      }
    }
    return points;
  }
}
