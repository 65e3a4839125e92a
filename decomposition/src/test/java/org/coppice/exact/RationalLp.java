package org.coppice.exact;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.coppice.solver.Status;

/**
 * The primal simplex method in rational arithmetic, with branch-and-bound. It has no tolerance, and
 * shares nothing with the solvers. A missing bound is null.
 */
final class RationalLp {
  /** Bland's rule, which cannot cycle, takes over after this many steps of length zero. */
  private static final int PATIENCE = 20;

  private static final class Unknown {
    Rational lower;
    Rational upper;
    Rational value;

    /** Returns the direction in which the value must go to get within its bounds. */
    int need() {
      return lower != null && value.compareTo(lower) < 0
          ? 1
          : upper != null && value.compareTo(upper) > 0 ? -1 : 0;
    }

    /** Returns the next bound in a direction. */
    Rational ahead(int direction) {
      int need = need();
      return need == -direction ? null : (direction > 0) == (need == 0) ? upper : lower;
    }
  }

  private final List<Unknown> unknowns = new ArrayList<>();
  private final List<Integer> integers = new ArrayList<>();

  /** Each basic variable as a sum of the others. */
  private final Map<Integer, Map<Integer, Rational>> tableau = new TreeMap<>();

  private int objective;
  private Rational best;

  int addVariable(Rational lower, Rational upper) {
    Unknown added = new Unknown();
    added.lower = lower;
    added.upper = upper;
    added.value = Rational.ZERO;
    added.value = added.need() == 0 ? added.value : added.ahead(added.need());
    unknowns.add(added);
    return unknowns.size() - 1;
  }

  void markInteger(int variable) {
    integers.add(variable);
  }

  int addRow(Map<Integer, Rational> terms, Rational lower, Rational upper) {
    int row = addVariable(lower, upper);
    Map<Integer, Rational> sum = new HashMap<>();
    add(sum, Rational.ONE, terms);
    unknowns.get(row).value = Rational.ZERO;
    sum.forEach((j, entry) -> move(row, entry.times(unknowns.get(j).value)));
    tableau.put(row, sum);
    return row;
  }

  /** Minimises. The integer variables must be bounded. */
  Status minimize(Map<Integer, Rational> costs) {
    objective = addRow(costs, null, null);
    return search() ? Status.UNBOUNDED : best == null ? Status.INFEASIBLE : Status.OPTIMAL;
  }

  Rational optimum() {
    return best;
  }

  static void add(Map<Integer, Rational> sum, Rational factor, Map<Integer, Rational> terms) {
    terms.forEach(
        (j, entry) -> {
          Rational total = sum.getOrDefault(j, Rational.ZERO).plus(factor.times(entry));
          sum.compute(j, (unused, old) -> total.signum() == 0 ? null : total);
        });
  }

  /** Returns whether a whole point has a ray. */
  private boolean search() {
    Status status = solveRelaxation();
    Rational value = unknowns.get(objective).value;
    if (status == Status.INFEASIBLE
        || (status == Status.OPTIMAL && best != null && value.compareTo(best) >= 0)) {
      return false;
    }
    for (int j : integers) {
      Rational at = unknowns.get(j).value;
      Rational floor = at.floor();
      if (!floor.equals(at)) {
        Unknown x = unknowns.get(j);
        return searchWithin(j, x.lower, floor)
            || searchWithin(j, floor.plus(Rational.ONE), x.upper);
      }
    }
    best = value;
    return status == Status.UNBOUNDED;
  }

  private boolean searchWithin(int j, Rational lower, Rational upper) {
    Unknown x = unknowns.get(j);
    Rational oldLower = x.lower;
    Rational oldUpper = x.upper;
    x.lower = lower;
    x.upper = upper;
    if (!tableau.containsKey(j) && x.need() != 0) {
      step(j, x.ahead(x.need()).minus(x.value));
    }
    boolean unbounded = search();
    x.lower = oldLower;
    x.upper = oldUpper;
    return unbounded;
  }

  private Status solveRelaxation() {
    for (Unknown x : unknowns) {
      if (x.lower != null && x.upper != null && x.lower.compareTo(x.upper) > 0) {
        return Status.INFEASIBLE;
      }
    }
    int stalled = 0;
    while (true) {
      // Violated rows are mended one by one, and no step breaks a row that holds.
      int goal =
          tableau.keySet().stream()
              .filter(row -> unknowns.get(row).need() != 0)
              .findFirst()
              .orElse(objective);
      boolean feasible = goal == objective;
      Map<Integer, Rational> prices = new TreeMap<>(tableau.get(goal));
      if (unknowns.get(goal).need() > 0) {
        prices.replaceAll((j, price) -> price.negate());
      }
      int entering = choose(prices, stalled > PATIENCE);
      if (entering < 0) {
        return feasible ? Status.OPTIMAL : Status.INFEASIBLE;
      }
      Rational length = advance(entering, -prices.get(entering).signum());
      if (length == null) {
        return Status.UNBOUNDED;
      }
      stalled = length.signum() == 0 ? stalled + 1 : 0;
    }
  }

  private int choose(Map<Integer, Rational> prices, boolean first) {
    int chosen = -1;
    int steepest = Integer.MIN_VALUE;
    for (Map.Entry<Integer, Rational> price : prices.entrySet()) {
      Unknown x = unknowns.get(price.getKey());
      Rational rate = price.getValue();
      Rational limit = x.ahead(-rate.signum());
      int size = first ? 0 : rate.exponent();
      if ((limit == null || limit.compareTo(x.value) != 0) && size > steepest) {
        chosen = price.getKey();
        steepest = size;
      }
    }
    return chosen;
  }

  /** Moves a variable until it or another meets a bound, and returns how far; null for a ray. */
  private Rational advance(int entering, int direction) {
    Rational length = room(entering, Rational.of(direction));
    int leaving = entering;
    for (Map.Entry<Integer, Map<Integer, Rational>> row : tableau.entrySet()) {
      Rational rate = row.getValue().get(entering);
      Rational room = rate == null ? null : room(row.getKey(), rate.times(Rational.of(direction)));
      if (room != null && (length == null || room.compareTo(length) < 0)) {
        length = room;
        leaving = row.getKey();
      }
    }
    if (length != null) {
      step(entering, length.times(Rational.of(direction)));
      if (leaving != entering) {
        pivot(entering, leaving);
      }
    }
    return length;
  }

  private Rational room(int j, Rational rate) {
    Rational limit = unknowns.get(j).ahead(rate.signum());
    return limit == null ? null : limit.minus(unknowns.get(j).value).times(rate.reciprocal());
  }

  private void step(int nonbasic, Rational change) {
    move(nonbasic, change);
    tableau.forEach(
        (basic, row) -> {
          if (row.containsKey(nonbasic)) {
            move(basic, change.times(row.get(nonbasic)));
          }
        });
  }

  private void move(int j, Rational change) {
    unknowns.get(j).value = unknowns.get(j).value.plus(change);
  }

  private void pivot(int entering, int leaving) {
    Map<Integer, Rational> old = tableau.remove(leaving);
    Rational inverse = old.remove(entering).reciprocal();
    Map<Integer, Rational> solved = new HashMap<>();
    Unknown left = unknowns.get(leaving);
    // An equation's value never moves again, so nothing needs its rates.
    if (left.lower == null || !left.lower.equals(left.upper) || integers.contains(leaving)) {
      solved.put(leaving, inverse);
    }
    add(solved, inverse.negate(), old);
    for (Map<Integer, Rational> row : tableau.values()) {
      Rational rate = row.remove(entering);
      if (rate != null) {
        add(row, rate, solved);
      }
    }
    tableau.put(entering, solved);
  }
}
