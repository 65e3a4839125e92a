package org.coppice.io.smps;

import static java.util.Objects.requireNonNull;

import com.google.common.graph.GraphBuilder;
import com.google.common.graph.Graphs;
import com.google.common.graph.MutableGraph;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.coppice.io.common.Conditions;
import org.coppice.io.common.Place;
import org.coppice.io.smps.Core.Column;
import org.coppice.io.smps.Core.Entry;
import org.coppice.io.smps.Core.Row;
import org.coppice.io.smps.QuadraticSection.Product;
import org.coppice.model.Condition;
import org.coppice.model.Constraint;
import org.coppice.model.Expression;
import org.coppice.model.NotConvexException;
import org.coppice.model.ProgramBuilder;
import org.coppice.model.Quadratic;
import org.coppice.model.Sense;
import org.coppice.model.StageBuilder;
import org.coppice.model.StochasticProgram;
import org.coppice.model.Variable;

/** The core, cut into stages. */
final class Templates {
  final Core core;
  final Periods periods;
  final ProgramBuilder program;
  private final Variable[] variables;
  private final Constraint[] constraints;

  Templates(Core core, Periods periods) {
    this.core = core;
    this.periods = periods;
    program =
        core.sense == Sense.MINIMIZE
            ? StochasticProgram.minimize(core.name)
            : StochasticProgram.maximize(core.name);
    periods.names.forEach(program::addStage);
    variables = new Variable[core.columns.size()];
    constraints = new Constraint[core.rows.size()];
    for (Column column : core.columns.values()) {
      variables[column.index] = addVariable(column);
    }
    for (Row row : core.rows.values()) {
      if (row.type != 'N') {
        constraints[row.index] = addConstraint(row);
      } else if (core.isObjective(row)) {
        program.stage(0).addConstant(-row.rhs);
      }
    }
    for (Column column : core.columns.values()) {
      if (column.semiContinuous) {
        addSwitch(column);
      }
    }
    if (core.quadraticObjective != null) {
      addToObjective(core.quadraticObjective.products());
    }
  }

  /**
   * Columns that products tie together may be convex only together, so their latest period pays.
   */
  private void addToObjective(List<Product> products) {
    MutableGraph<Column> ties = GraphBuilder.undirected().allowsSelfLoops(true).build();
    products.forEach(product -> ties.putEdge(product.first(), product.second()));
    Map<Column, Integer> payers = new HashMap<>();
    for (Product product : products) {
      if (!payers.containsKey(product.first())) {
        Set<Column> tied = Graphs.reachableNodes(ties, product.first());
        int latest = tied.stream().mapToInt(one -> periods.ofColumn[one.index]).max().orElseThrow();
        tied.forEach(column -> payers.put(column, latest));
      }
      program.stage(requireNonNull(payers.get(product.first()))).addObjective(term(product));
    }
  }

  private Quadratic term(Product product) {
    return variable(product.first()).times(variable(product.second())).times(product.value());
  }

  private Constraint addConstraint(Row row) {
    StageBuilder stage = program.stage(periods.ofRow[row.index]);
    QuadraticSection section = row.quadratic;
    if (section == null) {
      return stage.addConstraint(row.name, condition(row));
    }
    Quadratic.Builder sum = Quadratic.builder();
    for (Product product : section.products()) {
      requireOrder(row, product.first(), new Place(core.file, product.line()));
      sum.add(1, term(product));
    }
    Expression rest = left(row).times(-1).plus(row.rhs);
    if (!Double.isNaN(row.range)) {
      throw section.place.error(
          "the quadratic row " + row.name + " has a range, so it is not convex");
    }
    try {
      return stage.addConstraint(
          row.name, row.type == 'L' ? sum.build().atMost(rest) : sum.build().atLeast(rest));
    } catch (NotConvexException e) {
      throw section.place.error(String.valueOf(e.getMessage()));
    }
  }

  int stageCount() {
    return periods.names.size();
  }

  Variable variable(Column column) {
    return variables[column.index];
  }

  Constraint constraint(Row row) {
    return constraints[row.index];
  }

  void requireOrder(Row row, Column column, Place place) {
    int rowPeriod = periods.ofRow[row.index];
    int columnPeriod = periods.ofColumn[column.index];
    if (columnPeriod > rowPeriod) {
      throw place.error(
          "the row "
              + row.name
              + " of period "
              + periods.names.get(rowPeriod)
              + " uses "
              + column.name
              + ", a column of the later period "
              + periods.names.get(columnPeriod));
    }
  }

  private Variable addVariable(Column column) {
    StageBuilder stage = program.stage(periods.ofColumn[column.index]);
    double lower = column.semiContinuous ? Math.min(0, column.lower) : column.lower;
    double upper = column.semiContinuous ? Math.max(0, column.upper) : column.upper;
    return column.integer
        ? stage.addIntegerVariable(column.name, column.cost, lower, upper)
        : stage.addVariable(column.name, column.cost, lower, upper);
  }

  private Expression left(Row row) {
    Expression.Builder sum = Expression.builder();
    for (Entry entry : row.entries) {
      if (entry.value() != 0) {
        requireOrder(row, entry.column(), new Place(core.file, entry.line()));
        sum.add(entry.value(), variable(entry.column()));
      }
    }
    return sum.build();
  }

  private Condition condition(Row row) {
    return Conditions.of(left(row), row.relation(), row.rhs, row.width());
  }

  /** A semi-continuous column is zero, or within its bounds, as a binary variable says. */
  private void addSwitch(Column column) {
    Variable variable = variable(column);
    StageBuilder stage = program.stage(variable.stage());
    Variable on = stage.addIntegerVariable(unused(column.name + ".on", core.columns), 0, 0, 1);
    stage.addConstraint(
        unused(column.name + ".lower", core.rows), variable.plus(-column.lower, on).atLeast(0));
    stage.addConstraint(
        unused(column.name + ".upper", core.rows), variable.plus(-column.upper, on).atMost(0));
  }

  private static String unused(String wanted, Map<String, ?> taken) {
    String name = wanted;
    while (taken.containsKey(name)) {
      name += "_";
    }
    return name;
  }
}
