package org.coppice.io.sof;

import static java.lang.Double.NEGATIVE_INFINITY;
import static java.lang.Double.POSITIVE_INFINITY;
import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.toSet;
import static org.coppice.internal.Scaling.NO_LIMIT;

import com.google.common.collect.Maps;
import com.google.common.collect.Sets;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.Map;
import java.util.Set;
import org.coppice.io.common.Budget;
import org.coppice.io.common.Conditions;
import org.coppice.io.common.UniqueNames;
import org.coppice.io.sof.Subproblem.Column;
import org.coppice.model.Condition;
import org.coppice.model.Constraint;
import org.coppice.model.Expression;
import org.coppice.model.NotConvexException;
import org.coppice.model.Outcome;
import org.coppice.model.Parameter;
import org.coppice.model.Quadratic;
import org.coppice.model.Relation;
import org.coppice.model.StageBuilder;
import org.coppice.model.Variable;

/**
 * One template for all the subproblems of a stage. Variables and rows of the same name are shared.
 * Where a subproblem lacks one, the variable is fixed at zero or the row is emptied.
 */
final class MergedStage {
  private record ColumnKey(String name, boolean integer) {}

  /** The role tells a file's own rows from those that pass states in and out. */
  private record RowKey(
      String name, String role, Relation relation, Form form, Map<String, Variable> inForm) {
    static RowKey ofState(String name, String role) {
      return new RowKey(name, role, Relation.EQUAL, Form.NONE, Map.of());
    }

    /** A quadratic row cannot be emptied, so it loses its limit. */
    Line absent(double range) {
      double rhs = form.isEmpty() ? 0 : relation == Relation.AT_MOST ? NO_LIMIT : -NO_LIMIT;
      return new Line(Map.of(), Polynomial.of(rhs), range);
    }
  }

  private record Line(Map<Variable, Polynomial> terms, Polynomial rhs, double range) {}

  /** The variable in which each state leaves, whichever subproblem is solved. */
  final Map<String, Variable> outgoing = new LinkedHashMap<>();

  private final StageBuilder stage;
  private final Map<String, Expression> incoming;
  private final Map<ColumnKey, Variable> columns = new LinkedHashMap<>();
  private final Map<RowKey, Constraint> rows = new LinkedHashMap<>();
  private final Map<Subproblem, Embedding> embeddings = new HashMap<>();
  private final UniqueNames columnNames = new UniqueNames();
  private final UniqueNames rowNames = new UniqueNames();
  private final Set<Form> forms = new LinkedHashSet<>();

  /** The variables that stand for the quadratic parts of rows. No subproblem knows of them. */
  private final Set<Variable> squares = new HashSet<>();

  private final double constant;

  /** Fills a stage. Each incoming state is a constant, or a variable of the stage before. */
  MergedStage(
      StageBuilder stage,
      Collection<Subproblem> subproblems,
      Map<String, Expression> incoming,
      Budget budget) {
    this.stage = stage;
    this.incoming = incoming;
    constant = subproblems.iterator().next().objective.constant().constant();
    stage.addConstant(constant);
    Map<Subproblem, Subproblem> views = ObjectiveForms.keptApart(subproblems);
    Map<Subproblem, Map<String, Variable>> variables = new LinkedHashMap<>();
    views.values().forEach(subproblem -> variables.put(subproblem, addVariables(subproblem)));
    variables.forEach(
        (subproblem, own) -> {
          if (!subproblem.objectiveForm.isEmpty() && forms.add(subproblem.objectiveForm)) {
            stage.addObjective(subproblem.objectiveForm.on(own));
          }
        });
    chooseOutgoing(variables);
    Map<Subproblem, Map<RowKey, Line>> lines = new HashMap<>();
    variables.forEach((subproblem, own) -> lines.put(subproblem, addRows(subproblem, own)));
    views.forEach(
        (subproblem, view) -> {
          Embedding embedding =
              embed(view, requireNonNull(variables.get(view)), requireNonNull(lines.get(view)));
          budget.spendValues(embedding.differences().size(), subproblem.place);
          embeddings.put(subproblem, embedding);
        });
  }

  Embedding embedding(Subproblem subproblem) {
    return requireNonNull(embeddings.get(subproblem));
  }

  private Map<String, Variable> addVariables(Subproblem subproblem) {
    Map<String, Variable> own = new LinkedHashMap<>();
    for (Column column : subproblem.columns.values()) {
      own.put(
          column.name,
          columns.computeIfAbsent(
              new ColumnKey(column.name, column.integer),
              key -> addVariable(column, cost(subproblem, column).constant())));
    }
    return own;
  }

  private Variable addVariable(Column column, double cost) {
    String name = columnNames.claim(column.name);
    return column.integer
        ? stage.addIntegerVariable(name, cost, column.lower, column.upper)
        : stage.addVariable(name, cost, column.lower, column.upper);
  }

  private static Polynomial cost(Subproblem subproblem, Column column) {
    return subproblem.objective.terms().getOrDefault(column.name, new Polynomial());
  }

  /** Where subproblems send a state out in different variables, a new one collects it. */
  private void chooseOutgoing(Map<Subproblem, Map<String, Variable>> variables) {
    Map<String, Set<Variable>> used = new LinkedHashMap<>();
    variables.forEach(
        (subproblem, own) ->
            subproblem.states.forEach(
                (name, state) ->
                    used.computeIfAbsent(name, unused -> new HashSet<>())
                        .add(requireNonNull(own.get(state.out())))));
    used.forEach(
        (name, candidates) ->
            outgoing.put(
                name,
                candidates.size() == 1
                    ? candidates.iterator().next()
                    : stage.addVariable(
                        columnNames.claim(name + ".out"),
                        0,
                        NEGATIVE_INFINITY,
                        POSITIVE_INFINITY)));
  }

  private Map<RowKey, Line> addRows(Subproblem subproblem, Map<String, Variable> own) {
    Map<RowKey, Line> lines = new LinkedHashMap<>();
    for (Subproblem.Row row : subproblem.rows) {
      Map<Variable, Polynomial> terms = new LinkedHashMap<>();
      row.terms().forEach((name, value) -> terms.put(requireNonNull(own.get(name)), value));
      lines.put(
          new RowKey(
              row.name(),
              "",
              row.relation(),
              row.form(),
              Maps.toMap(row.form().columns(), name -> requireNonNull(own.get(name)))),
          new Line(terms, row.rhs(), row.range()));
    }
    Set<Variable> leaving = new HashSet<>(outgoing.values());
    Set<String> named = subproblem.rows.stream().map(row -> row.name()).collect(toSet());
    subproblem.states.forEach(
        (name, state) -> {
          Variable in = requireNonNull(own.get(state.in()));
          Variable out = requireNonNull(own.get(state.out()));
          Variable collector = requireNonNull(outgoing.get(name));
          Expression source = incoming.getOrDefault(name, Expression.builder().build());
          lines.put(RowKey.ofState(name, ".in"), equation(in.minus(source)));
          if (!leaving.contains(in)) {
            stage.markAuxiliary(in);
          }
          if (out.name().equals(name + ".out") && onlyPassesOn(subproblem, named, state.out())) {
            stage.markAuxiliary(out);
          }
          if (!collector.equals(out)) {
            stage.markAuxiliary(collector);
            lines.put(RowKey.ofState(name, ".out"), equation(collector.minus(out)));
          }
        });
    try {
      lines.forEach((key, line) -> rows.computeIfAbsent(key, unused -> addRow(key, line)));
    } catch (NotConvexException e) {
      throw subproblem.place.error(String.valueOf(e.getMessage()));
    }
    return lines;
  }

  /** Our writer leaves a state empty, or hands it through a stage by a row of the same name. */
  private static boolean onlyPassesOn(Subproblem subproblem, Set<String> rowNames, String name) {
    Column column = requireNonNull(subproblem.columns.get(name));
    return column.lower == column.upper || rowNames.contains(name);
  }

  private static Line equation(Expression zero) {
    Map<Variable, Polynomial> terms = new LinkedHashMap<>();
    zero.terms().forEach((variable, value) -> terms.put(variable, Polynomial.of(value)));
    return new Line(terms, Polynomial.of(-zero.constant()), 0);
  }

  private Constraint addRow(RowKey key, Line line) {
    Expression.Builder sum = Expression.builder();
    line.terms.forEach((variable, value) -> sum.add(value.constant(), variable));
    double rhs = line.rhs.constant();
    if (!key.form.isEmpty()) {
      return addQuadraticRow(key, sum.build(), rhs);
    }
    Condition condition = Conditions.of(sum.build(), key.relation, rhs, line.range);
    return stage.addConstraint(rowNames.claim(key.name + key.role), condition);
  }

  private Constraint addQuadraticRow(RowKey key, Expression linear, double rhs) {
    Quadratic form = key.form.on(key.inForm);
    Expression rest = linear.times(-1).plus(rhs);
    Constraint row =
        stage.addConstraint(
            rowNames.claim(key.name),
            key.relation == Relation.AT_MOST ? form.atMost(rest) : form.atLeast(rest));
    squares.addAll(Sets.difference(row.terms().keySet(), linear.terms().keySet()));
    return row;
  }

  private Embedding embed(
      Subproblem subproblem, Map<String, Variable> own, Map<RowKey, Line> lines) {
    Differences changes = new Differences();
    double others =
        forms.stream()
            .filter(form -> !form.equals(subproblem.objectiveForm))
            .mapToDouble(Form::constant)
            .sum();
    changes.set(
        Parameter.constant(stage.index()), subproblem.objective.constant().minus(others), constant);
    Set<Variable> absent = new HashSet<>(columns.values());
    for (Column column : subproblem.columns.values()) {
      Variable variable = requireNonNull(own.get(column.name));
      absent.remove(variable);
      changes.set(Parameter.cost(variable), cost(subproblem, column), variable.cost());
      changes.setBounds(variable, column.lower, column.upper);
    }
    absent.forEach(variable -> changes.setBounds(variable, 0, 0));
    rows.forEach(
        (key, row) ->
            changes.setRow(
                row,
                lines.getOrDefault(key, key.absent(row.range())),
                Sets.union(absent, squares)));
    Map<String, Constraint> constraints = new LinkedHashMap<>();
    lines
        .keySet()
        .forEach(
            key -> constraints.putIfAbsent(key.name + key.role, requireNonNull(rows.get(key))));
    return new Embedding(subproblem, own, constraints, changes.fixed.build(), changes.random);
  }

  /** Collects where a subproblem departs from the template. */
  private static final class Differences {
    final Outcome.Builder fixed = Outcome.builder();
    final Map<Parameter, Polynomial> random = new LinkedHashMap<>();

    void set(Parameter parameter, Polynomial value, double base) {
      if (value.isRandom()) {
        random.put(parameter, value);
      } else if (value.constant() != base) {
        fixed.set(parameter, value.constant());
      }
    }

    void setBounds(Variable variable, double lower, double upper) {
      set(Parameter.lowerBound(variable), Polynomial.of(lower), variable.lowerBound());
      set(Parameter.upperBound(variable), Polynomial.of(upper), variable.upperBound());
    }

    void setRow(Constraint row, Line line, Set<Variable> untouched) {
      set(Parameter.rhs(row), line.rhs, row.rhs());
      if (row.relation() != Relation.EQUAL) {
        set(Parameter.range(row), Polynomial.of(line.range), row.range());
      }
      line.terms.forEach(
          (variable, value) ->
              set(
                  Parameter.coefficient(row, variable),
                  value,
                  row.terms().getOrDefault(variable, 0.0)));
      row.terms()
          .forEach(
              (variable, base) -> {
                if (!line.terms.containsKey(variable) && !untouched.contains(variable)) {
                  set(Parameter.coefficient(row, variable), new Polynomial(), base);
                }
              });
    }
  }
}
