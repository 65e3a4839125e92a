package org.coppice.exact;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.HashMap;
import java.util.Map;
import org.coppice.model.Constraint;
import org.coppice.model.Node;
import org.coppice.model.Outcome;
import org.coppice.model.Parameter;
import org.coppice.model.Relation;
import org.coppice.model.Stage;
import org.coppice.model.StochasticProgram;
import org.coppice.model.Transition;
import org.coppice.model.Variable;
import org.coppice.solver.Result;
import org.coppice.solver.Status;

/** How a small program ends, from its deterministic equivalent in rational arithmetic. */
public record ExactOptimum(Status status, double value) {

  /** Solves a risk-neutral program. */
  public static ExactOptimum of(StochasticProgram program) {
    return of(program, 0, 1);
  }

  /** Solves under the nested mix of mean and CVaR. A tail of zero is the worst case. */
  public static ExactOptimum of(StochasticProgram program, double weight, double tail) {
    Equivalent equivalent = new Equivalent(program, exact(weight), exact(tail));
    Status status = equivalent.lp.minimize(equivalent.costFrom(program.root(), 0, Map.of()));
    return new ExactOptimum(
        status,
        status == Status.OPTIMAL
            ? program.sense().sign() * equivalent.lp.optimum().doubleValue()
            : Double.NaN);
  }

  /** Checks that a result has this status unless it has failed, and that its bounds hold. */
  public void assertAdmits(Result result, String label) {
    assertThat(result.status()).as(label).isIn(status, Status.NUMERICAL_FAILURE);
    if (status == Status.OPTIMAL) {
      double tolerance = 1e-6 * (Math.abs(value) + 0.1);
      assertThat(result.lowerBound()).as(label).isLessThanOrEqualTo(value + tolerance);
      assertThat(result.upperBound()).as(label).isGreaterThanOrEqualTo(value - tolerance);
    }
    if (result.status() == Status.OPTIMAL) {
      assertThat(result.gap()).as(label).isLessThanOrEqualTo(1e-6);
    }
  }

  private static Rational exact(double number) {
    return Math.abs(number) >= 1e20 ? null : Rational.of(number);
  }

  private static final class Equivalent {
    final RationalLp lp = new RationalLp();
    private final int one = lp.addVariable(Rational.ONE, Rational.ONE);
    private final StochasticProgram program;
    private final Rational weight;
    private final Rational tail;

    Equivalent(StochasticProgram program, Rational weight, Rational tail) {
      this.program = program;
      this.weight = weight;
      this.tail = tail;
    }

    /** Adds a node of the tree and all below it, and returns the terms of their cost. */
    Map<Integer, Rational> costFrom(Node node, int outcome, Map<Variable, Integer> earlier) {
      Stage stage = program.stage(node.stage());
      Outcome data = node.outcome(outcome);
      Map<Variable, Integer> columns = new HashMap<>(earlier);
      Map<Integer, Rational> own = new HashMap<>();
      own.put(one, exact(data.valueOr(Parameter.constant(stage.index()), stage.constant())));
      for (Variable x : stage.variables()) {
        int column =
            lp.addVariable(
                exact(data.valueOr(Parameter.lowerBound(x), x.lowerBound())),
                exact(data.valueOr(Parameter.upperBound(x), x.upperBound())));
        columns.put(x, column);
        own.put(column, exact(data.valueOr(Parameter.cost(x), x.cost())));
        if (stage.isInteger(x)) {
          lp.markInteger(column);
        }
      }
      stage.constraints().forEach(row -> addRow(row, data, columns));
      Map<Integer, Rational> cost = futureOf(node, columns);
      RationalLp.add(cost, exact(program.sense().sign() * stage.discount()), own);
      return cost;
    }

    /** CVaR is the least of a threshold plus the mean excess over it, divided by the tail. */
    private Map<Integer, Rational> futureOf(Node node, Map<Variable, Integer> columns) {
      Map<Integer, Rational> future = new HashMap<>();
      int threshold = lp.addVariable(null, null);
      for (Transition arc : node.transitions()) {
        for (int k = 0; k < arc.target().outcomeCount(); k++) {
          Rational p = exact(arc.probability()).times(exact(arc.target().probability(k)));
          Map<Integer, Rational> child = costFrom(arc.target(), k, columns);
          RationalLp.add(future, p.times(Rational.ONE.minus(weight)), child);
          if (weight.signum() > 0) {
            boolean worst = tail.signum() == 0;
            int excess = lp.addVariable(Rational.ZERO, worst ? Rational.ZERO : null);
            child.put(threshold, Rational.of(-1));
            child.put(excess, Rational.of(-1));
            lp.addRow(child, null, Rational.ZERO);
            RationalLp.add(
                future,
                p.times(weight),
                Map.of(threshold, Rational.ONE, excess, worst ? tail : tail.reciprocal()));
          }
        }
      }
      return future;
    }

    private void addRow(Constraint row, Outcome data, Map<Variable, Integer> columns) {
      Map<Integer, Rational> terms = new HashMap<>();
      row.terms().forEach((x, entry) -> terms.put(columns.get(x), exact(entry)));
      for (int k = 0; k < data.size(); k++) {
        Parameter parameter = data.parameter(k);
        if (parameter.kind() == Parameter.Kind.COEFFICIENT && parameter.constraint().equals(row)) {
          terms.put(columns.get(parameter.variable()), exact(data.value(k)));
        }
      }
      Rational rhs = exact(data.valueOr(Parameter.rhs(row), row.rhs()));
      Rational range =
          row.relation() == Relation.EQUAL
              ? Rational.ZERO
              : exact(data.valueOr(Parameter.range(row), row.range()));
      boolean open = rhs == null || range == null;
      if (row.relation() == Relation.AT_MOST) {
        lp.addRow(terms, open ? null : rhs.minus(range), rhs);
      } else {
        lp.addRow(terms, rhs, open ? null : rhs.plus(range));
      }
    }
  }
}
