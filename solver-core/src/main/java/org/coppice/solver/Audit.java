package org.coppice.solver;

import static com.google.common.base.Preconditions.checkArgument;

import com.google.common.collect.Lists;
import java.util.ArrayDeque;
import java.util.Collections;
import java.util.Comparator;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.coppice.model.ChanceConstraint;
import org.coppice.model.Constraint;
import org.coppice.model.CurveTerm;
import org.coppice.model.Node;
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
  /**
   * A chance constraint may fail more often than it should by this share, for the rounding of a
   * sum.
   */
  private static final double PROBABILITY_ROUNDING = 1e-8;

  private final StochasticProgram program;

  /** The measures that see their outcomes, which take long to list. */
  private final Map<Node, RiskMeasure> givenOutcomes = new HashMap<>();

  private double violation;
  private final double objective;

  /** By how much a row fails, which is negative if it holds, and how large its terms are. */
  private record Breach(double amount, double magnitude) {
    double share() {
      return amount / (1 + magnitude);
    }
  }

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
    for (ChanceConstraint chance : program.stage(1).chanceConstraints()) {
      checkChance(chance, frame.children, shares);
    }
    RiskMeasure measure = program.risk(frame.solution.node());
    if (measure instanceof RiskMeasure.OfOutcomes) {
      measure = givenOutcomes.computeIfAbsent(frame.solution.node(), program::riskGivenOutcomes);
    }
    double[] weights = measure.reweight(shares, frame.values);
    double value =
        IntStream.range(0, weights.length).mapToDouble(k -> weights[k] * frame.values[k]).sum()
            - measure.penalty(shares, weights);
    return program.sense().sign() * value * total / frame.solution.probability();
  }

  private double checkAndPrice(NodeSolution at) {
    Stage stage = program.stage(at.node().stage());
    Outcome data = at.outcome();
    for (Variable variable : stage.variables()) {
      double value = at.value(variable);
      check(
          value,
          data.valueOr(Parameter.lowerBound(variable), variable.lowerBound()),
          data.valueOr(Parameter.upperBound(variable), variable.upperBound()),
          Math.abs(value));
      if (stage.isInteger(variable)) {
        check(value, Math.rint(value), Math.rint(value), 0);
      }
    }
    for (CurveTerm term : stage.curveTerms()) {
      double needed = term.curve().value(at.value(term.argument()));
      check(
          term.curve().sign() * (needed - at.value(term.value())),
          Double.NEGATIVE_INFINITY,
          0,
          Math.abs(needed));
    }
    Map<Constraint, Map<Variable, Double>> changed = changedRows(data);
    List<ChanceConstraint> chances = stage.chanceConstraints();
    for (Constraint row : stage.constraints()) {
      if (chances.isEmpty() || chances.stream().noneMatch(one -> one.rows().contains(row))) {
        violation = Math.max(violation, breach(at, data, row, changed).share());
      }
    }
    return stage.discount() * stage.objective(data, at::value);
  }

  /** The breach of a counted constraint is the largest that is left once some outcomes may fail. */
  private void checkChance(ChanceConstraint chance, List<NodeSolution> children, double[] shares) {
    double mean = 0;
    double magnitude = 0;
    NavigableMap<Double, Double> massByBreach = new TreeMap<>();
    for (int k = 0; k < shares.length; k++) {
      Outcome data = children.get(k).outcome();
      Map<Constraint, Map<Variable, Double>> changed = changedRows(data);
      NodeSolution child = children.get(k);
      List<Breach> rows = Lists.transform(chance.rows(), row -> breach(child, data, row, changed));
      Breach largest = Collections.max(rows, Comparator.comparingDouble(Breach::amount));
      mean += shares[k] * Math.max(0, largest.amount);
      magnitude += shares[k] * largest.magnitude;
      massByBreach.merge(
          Collections.max(Lists.transform(rows, Breach::share)), shares[k], Double::sum);
    }
    if (chance.integrated()) {
      check(mean, 0, chance.level(), magnitude);
      return;
    }
    double allowed = (1 - chance.level()) * (1 + PROBABILITY_ROUNDING) + 4 * Math.ulp(1.0);
    double failing = 0;
    for (Map.Entry<Double, Double> outcomes : massByBreach.descendingMap().entrySet()) {
      failing += outcomes.getValue();
      violation = Math.max(violation, failing > allowed ? outcomes.getKey() : 0);
    }
  }

  private static Map<Constraint, Map<Variable, Double>> changedRows(Outcome data) {
    Map<Constraint, Map<Variable, Double>> changed = new HashMap<>();
    for (int k = 0; k < data.size(); k++) {
      Parameter parameter = data.parameter(k);
      if (parameter.kind() == Parameter.Kind.COEFFICIENT) {
        changed
            .computeIfAbsent(parameter.constraint(), row -> new HashMap<>(row.terms()))
            .put(parameter.variable(), data.value(k));
      }
    }
    return changed;
  }

  private static Breach breach(
      NodeSolution at,
      Outcome data,
      Constraint constraint,
      Map<Constraint, Map<Variable, Double>> changed) {
    Map<Variable, Double> terms = changed.getOrDefault(constraint, constraint.terms());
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
    return new Breach(
        Math.max(relation.lower(rhs, range) - left, left - relation.upper(rhs, range)), magnitude);
  }

  private void check(double value, double lower, double upper, double magnitude) {
    violation = Math.max(violation, Math.max(lower - value, value - upper) / (1 + magnitude));
  }
}
