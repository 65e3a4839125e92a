package org.coppice.reformulation;

import static java.util.Objects.requireNonNull;
import static org.coppice.internal.Scaling.NO_LIMIT;

import com.google.common.collect.Iterables;
import com.google.common.collect.Lists;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.function.DoubleFunction;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.coppice.internal.Child;
import org.coppice.internal.Diagnoses;
import org.coppice.model.ChanceConstraint;
import org.coppice.model.Condition;
import org.coppice.model.Constraint;
import org.coppice.model.Expression;
import org.coppice.model.Node;
import org.coppice.model.NodeBuilder;
import org.coppice.model.Outcome;
import org.coppice.model.Parameter;
import org.coppice.model.ProgramBuilder;
import org.coppice.model.StageBuilder;
import org.coppice.model.StochasticProgram;
import org.coppice.model.Variable;
import org.coppice.solver.UnsupportedProgramException;
import org.jspecify.annotations.Nullable;

/**
 * Lets the first stage decide how far each chance constraint may fail in each outcome. That
 * <em>allowance</em> is a binary variable, or for an integrated constraint a shortfall, and one row
 * limits its mean. The outcomes are then independent again, as decomposition needs.
 *
 * <p>A chance row loses its own limit. If it has only first-stage variables, that stage gets a copy
 * for each outcome. Otherwise the second stage gets one, which takes the allowances in as state.
 */
final class Allowances implements Rewrite {
  /** A copy in the second stage has a place for every outcome's allowance, in every outcome. */
  private static final double MOST_PLACES = 2e7;

  /** The steps by which a shortfall that was not planned is found, to the last digit. */
  private static final int HALVINGS = 52;

  /** A row of the chance constraint at a position, and its copy in the second stage. */
  private record Link(int chance, Constraint row, Constraint copy) implements Serializable {}

  private final List<ChanceConstraint> chances;
  private final List<Link> links = new ArrayList<>();

  /** By chance constraint and outcome. Equal outcomes share one: no policy can tell them apart. */
  private final Variable[][] allowances;

  /** The position of the first child that has each outcome. */
  private final Map<Outcome, Integer> firstWith = new LinkedHashMap<>();

  private final StochasticProgram program;

  Allowances(StochasticProgram original) {
    chances = original.stage(1).chanceConstraints();
    checkSize(original);
    List<Child> children = Child.listAfter(original.root());
    double[] masses = new double[children.size()];
    for (int k = 0; k < masses.length; k++) {
      masses[firstWith.merge(children.get(k).outcome(), k, Math::min)] +=
          children.get(k).probability();
    }
    Shortfalls shortfalls = new Shortfalls(original, children);
    ProgramBuilder builder = original.withoutChanceConstraints().copyStages();
    List<Outcome.Builder> granted = children.stream().map(unused -> Outcome.builder()).toList();
    allowances = new Variable[chances.size()][];
    for (int c = 0; c < allowances.length; c++) {
      Variable[] distinct =
          addAllowances(builder.stage(0), c, masses, shortfalls.budget(chances.get(c)));
      allowances[c] =
          children.stream()
              .map(child -> distinct[requireNonNull(firstWith.get(child.outcome()))])
              .toArray(Variable[]::new);
      for (Constraint row : new LinkedHashSet<>(chances.get(c).rows())) {
        addCopies(builder, c, row, children, shortfalls, granted);
      }
    }
    NodeBuilder root = builder.stage(0).addNode(original.root().name(), original.root().outcome(0));
    root.riskAfter(Rewrite.riskOfCopy(original, original.root()));
    for (int k = 0; k < children.size(); k++) {
      Child child = children.get(k);
      root.addChild(
          child.node().name() + "#" + (child.number() + 1),
          child.probability(),
          moved(child.outcome(), new double[chances.size()]).and(granted.get(k).build()));
    }
    program = builder.build();
  }

  private void checkSize(StochasticProgram original) {
    Map<Constraint, List<Variable>> variables = original.stage(1).variablesByConstraint();
    double outcomes = Child.countAfter(original.root());
    double places = 0;
    for (Constraint row : Iterables.concat(Lists.transform(chances, ChanceConstraint::rows))) {
      List<Variable> own = requireNonNull(variables.get(row));
      places += outcomes * (hasRecourse(own) ? outcomes : own.size() + 100);
    }
    if (places > MOST_PLACES) {
      throw new UnsupportedProgramException(
          UnsupportedProgramException.Reason.TOO_MANY_OUTCOMES,
          Diagnoses.count(outcomes)
              + " outcomes are too many for these chance constraints; solve a sample");
    }
  }

  private static boolean hasRecourse(List<Variable> variables) {
    return variables.stream().anyMatch(variable -> variable.stage() > 0);
  }

  /** Returns a variable at the first position of each outcome, whose total probability is given. */
  private Variable[] addAllowances(StageBuilder first, int c, double[] masses, double budget) {
    Variable[] own = new Variable[masses.length];
    Expression.Builder mean = Expression.builder();
    boolean integrated = chances.get(c).integrated();
    // In units of the budget, no tolerance is as large as it, and no entry looks like a residue.
    double unit = integrated || budget == 0 ? 1 : Math.scalb(1.0, Math.getExponent(budget));
    for (int k : firstWith.values()) {
      String name = label(c) + " allowance[" + (k + 1) + "]";
      boolean affordable = integrated || masses[k] <= budget;
      own[k] =
          integrated
              ? first.addVariable(name)
              : first.addIntegerVariable(name, 0, 0, affordable ? 1 : 0);
      mean.add(affordable ? masses[k] / unit : 1, own[k]);
    }
    first.addConstraint(label(c), mean.build().atMost(budget / unit));
    return own;
  }

  private String label(int c) {
    return "chance constraint " + (c + 1) + " (" + chances.get(c).name() + ")";
  }

  private void addCopies(
      ProgramBuilder builder,
      int c,
      Constraint row,
      List<Child> children,
      Shortfalls shortfalls,
      List<Outcome.Builder> granted) {
    String name = row + " in " + label(c);
    List<Variable> variables = shortfalls.variablesOf(row);
    Constraint copy =
        hasRecourse(variables)
            ? builder
                .stage(1)
                .addConstraint(name, condition(row, variables, Outcome.none(), Expression.of(0)))
            : null;
    if (copy != null) {
      links.add(new Link(c, row, copy));
    }
    for (int k = 0; k < children.size(); k++) {
      Variable allowance = allowances[c][k];
      double reach =
          Shortfalls.side(row)
              * (chances.get(c).integrated()
                  ? 1
                  : allowance.upperBound() > 0 ? shortfalls.of(row, k) : 0);
      if (copy == null) {
        builder
            .stage(0)
            .addConstraint(
                name + "[" + (k + 1) + "]",
                condition(row, variables, children.get(k).outcome(), allowance.times(reach)));
      } else if (reach != 0) {
        granted.get(k).set(Parameter.coefficient(copy, allowance), reach);
      }
    }
  }

  /** Returns a row as it is in one outcome, with something added to its left side. */
  private static Condition condition(
      Constraint row, List<Variable> variables, Outcome outcome, Expression added) {
    Expression.Builder left = Expression.builder().add(1, added);
    for (Variable variable : variables) {
      double written = row.terms().getOrDefault(variable, 0.0);
      left.add(outcome.valueOr(Parameter.coefficient(row, variable), written), variable);
    }
    double rhs = outcome.valueOr(Parameter.rhs(row), row.rhs());
    return Shortfalls.side(row) > 0 ? left.build().atLeast(rhs) : left.build().atMost(rhs);
  }

  /** Returns an outcome whose chance rows are free, and whose copies may fail by some amounts. */
  private Outcome moved(Outcome outcome, double[] slack) {
    Outcome.Builder changes = Outcome.builder();
    for (Constraint row : Iterables.concat(Lists.transform(chances, ChanceConstraint::rows))) {
      changes.set(Parameter.rhs(row), -Shortfalls.side(row) * NO_LIMIT);
    }
    for (Link link : links) {
      double rhs = outcome.valueOr(Parameter.rhs(link.row), link.row.rhs());
      changes.set(Parameter.rhs(link.copy), rhs - Shortfalls.side(link.row) * slack[link.chance]);
      for (int k = 0; k < outcome.size(); k++) {
        Parameter entry = outcome.parameter(k);
        if (entry.kind() == Parameter.Kind.COEFFICIENT && entry.constraint().equals(link.row)) {
          changes.set(Parameter.coefficient(link.copy, entry.variable()), outcome.value(k));
        }
      }
    }
    return outcome.and(changes.build());
  }

  @Override
  public StochasticProgram program() {
    return program;
  }

  @Override
  public Rule translate(Rule rule) {
    return new Recourse(rule);
  }

  @Override
  public String describe() {
    return "the first stage also decides how far the chance constraints may fail in each outcome";
  }

  /**
   * An outcome gets the allowances of the policy's own first stage, and one that it has never seen
   * gets none. If that is infeasible, the rows whose failures are only counted are given up, and
   * the integrated ones fall short by as little more as will do.
   */
  private final class Recourse implements Rule {
    private final Rule rule;
    private @Nullable Decided opening;

    Recourse(Rule rule) {
      this.rule = rule;
    }

    @Override
    public @Nullable Decided decide(
        Node node, Outcome outcome, ToDoubleFunction<Variable> earlier) {
      if (node.stage() == 0) {
        opening = rule.decide(program.root(), outcome, earlier);
        return opening;
      }
      double[] planned =
          IntStream.range(0, chances.size()).mapToDouble(c -> planned(c, outcome)).toArray();
      Decided decided = decide(outcome, earlier, planned);
      if (decided != null || links.isEmpty()) {
        return decided;
      }
      DoubleFunction<@Nullable Decided> beyond =
          more -> {
            double[] slack = new double[planned.length];
            Arrays.setAll(slack, c -> chances.get(c).integrated() ? planned[c] + more : NO_LIMIT);
            return decide(outcome, earlier, slack);
          };
      decided = beyond.apply(0);
      return decided != null || beyond.apply(NO_LIMIT) == null ? decided : least(beyond);
    }

    private @Nullable Decided least(DoubleFunction<@Nullable Decided> beyond) {
      double enough = 1;
      while (beyond.apply(enough) == null) {
        enough *= 2;
      }
      double tooLittle = 0;
      for (int step = 0; step < HALVINGS; step++) {
        double middle = (tooLittle + enough) / 2;
        if (beyond.apply(middle) == null) {
          tooLittle = middle;
        } else {
          enough = middle;
        }
      }
      return beyond.apply(enough);
    }

    private double planned(int c, Outcome outcome) {
      if (opening == null && !links.isEmpty()) {
        opening = rule.decide(program.root(), program.root().outcome(0), unused -> Double.NaN);
      }
      Integer seen = firstWith.get(outcome);
      double allowance = opening == null || seen == null ? 0 : opening.value(allowances[c][seen]);
      return chances.get(c).integrated() ? allowance : Math.rint(allowance) * NO_LIMIT;
    }

    private @Nullable Decided decide(
        Outcome outcome, ToDoubleFunction<Variable> earlier, double[] slack) {
      int firstAllowance = allowances[0][0].index();
      return rule.decide(
          program.nodes().get(1),
          moved(outcome, slack),
          variable -> variable.index() >= firstAllowance ? 0 : earlier.applyAsDouble(variable));
    }
  }
}
