package org.coppice.solver;

import static com.google.common.base.Preconditions.checkArgument;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.coppice.model.Constraint;
import org.coppice.model.Outcome;
import org.coppice.model.Parameter;
import org.coppice.model.Relation;
import org.coppice.model.RiskMeasure;
import org.coppice.model.Stage;
import org.coppice.model.StochasticProgram;
import org.coppice.model.Variable;

/**
 * A check of a result against its program, in the program's own numbers and without a solver. It
 * visits every node of the scenario tree.
 */
public final class Audit {
  private final StochasticProgram program;
  private double violation;
  private final double objective;

  /** A node whose children are being evaluated. */
  private static final class Frame {
    final NodeSolution solution;
    final List<NodeSolution> children;
    final double[] values;
    int done;

    Frame(NodeSolution solution) {
      this.solution = solution;
      children = solution.children();
      values = new double[children.size()];
    }
  }

  private Audit(StochasticProgram program, NodeSolution root) {
    this.program = program;
    Deque<Frame> path = new ArrayDeque<>(List.of(new Frame(root)));
    double value = 0;
    while (!path.isEmpty()) {
      Frame frame = path.element();
      if (frame.done < frame.values.length) {
        path.push(new Frame(frame.children.get(frame.done)));
        continue;
      }
      value = checkAndPrice(frame.solution) + futureValue(path.pop());
      if (!path.isEmpty()) {
        path.element().values[path.element().done++] = program.sense().sign() * value;
      }
    }
    objective = value;
  }

  /** Checks a result that has a solution. */
  public static Audit of(Result result) {
    checkArgument(
        result.program().cycle().isEmpty(),
        "the program has a cycle and never ends, so its decisions cannot all be checked");
    return new Audit(
        result.program(),
        result
            .solution()
            .orElseThrow(() -> new IllegalArgumentException("the result has no solution")));
  }

  /** Returns the objective of the decisions, under the program's risk measure. */
  public double objective() {
    return objective;
  }

  /** Returns the largest breach of a row, bound or integrality, over 1 plus the row's magnitude. */
  public double largestViolation() {
    return violation;
  }

  private double futureValue(Frame frame) {
    if (frame.children.isEmpty()) {
      return 0;
    }
    double total = frame.children.stream().mapToDouble(NodeSolution::probability).sum();
    double[] shares =
        frame.children.stream().mapToDouble(child -> child.probability() / total).toArray();
    RiskMeasure measure = program.risk(frame.solution.node());
    double[] weights = measure.reweight(shares, frame.values);
    double value =
        IntStream.range(0, weights.length).mapToDouble(k -> weights[k] * frame.values[k]).sum()
            - measure.penalty(shares, weights);
    return program.sense().sign() * value * total / frame.solution.probability();
  }

  private double checkAndPrice(NodeSolution at) {
    Stage stage = program.stage(at.node().stage());
    Outcome data = at.outcome();
    double cost = data.valueOr(Parameter.constant(stage.index()), stage.constant());
    for (Variable variable : stage.variables()) {
      double value = at.value(variable);
      cost += value * data.valueOr(Parameter.cost(variable), variable.cost());
      check(
          value,
          data.valueOr(Parameter.lowerBound(variable), variable.lowerBound()),
          data.valueOr(Parameter.upperBound(variable), variable.upperBound()),
          Math.abs(value));
      if (stage.isInteger(variable)) {
        check(value, Math.rint(value), Math.rint(value), 0);
      }
    }
    Map<Constraint, Map<Variable, Double>> changed = new HashMap<>();
    for (int k = 0; k < data.size(); k++) {
      Parameter parameter = data.parameter(k);
      if (parameter.kind() == Parameter.Kind.COEFFICIENT) {
        changed
            .computeIfAbsent(parameter.constraint(), row -> new HashMap<>(row.terms()))
            .put(parameter.variable(), data.value(k));
      }
    }
    for (Constraint constraint : stage.constraints()) {
      checkRow(at, data, constraint, changed.getOrDefault(constraint, constraint.terms()));
    }
    return stage.discount() * cost;
  }

  private void checkRow(
      NodeSolution at, Outcome data, Constraint constraint, Map<Variable, Double> terms) {
    double left = 0;
    double magnitude = 0;
    for (Map.Entry<Variable, Double> term : terms.entrySet()) {
      double product = term.getValue() * at.value(term.getKey());
      left += product;
      magnitude += Math.abs(product);
    }
    Relation relation = constraint.relation();
    double rhs = data.valueOr(Parameter.rhs(constraint), constraint.rhs());
    double range =
        relation == Relation.EQUAL
            ? 0
            : data.valueOr(Parameter.range(constraint), constraint.range());
    check(left, relation.lower(rhs, range), relation.upper(rhs, range), magnitude);
  }

  private void check(double value, double lower, double upper, double magnitude) {
    violation = Math.max(violation, Math.max(lower - value, value - upper) / (1 + magnitude));
  }
}
