package org.coppice.io.scenarios;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.coppice.io.common.Budget;
import org.coppice.io.common.Conditions;
import org.coppice.io.common.UniqueNames;
import org.coppice.io.common.Warnings;
import org.coppice.io.scenarios.NodeProblem.PathRow;
import org.coppice.io.scenarios.Slots.Origin;
import org.coppice.io.smps.MpsFile.Column;
import org.coppice.io.smps.MpsFile.Product;
import org.coppice.io.smps.MpsFile.Row;
import org.coppice.model.Condition;
import org.coppice.model.Constraint;
import org.coppice.model.Expression;
import org.coppice.model.NodeBuilder;
import org.coppice.model.Outcome;
import org.coppice.model.Parameter;
import org.coppice.model.ProgramBuilder;
import org.coppice.model.Quadratic;
import org.coppice.model.StageBuilder;
import org.coppice.model.Variable;

/**
 * Makes one stage of nodes that need not have the same shape. The stage has every column and row
 * that any of them has. A node fixes at 0 the columns that it lacks, and empties such rows.
 */
final class StageAssembler {
  /** A node of the program, and the variable for each column along its path. */
  private record Added(NodeBuilder builder, List<Variable> path) {}

  private final StageBuilder stage;
  private final List<NodeProblem> nodes;
  private final Map<NodeProblem, Added> parents;
  private final Warnings warnings;
  private final Slots columns;
  private final Slots rows;
  private final List<Variable> variables = new ArrayList<>();
  private final List<Constraint> constraints = new ArrayList<>();
  private final List<List<Variable>> paths = new ArrayList<>();

  private StageAssembler(
      StageBuilder stage,
      List<NodeProblem> nodes,
      Map<NodeProblem, Added> parents,
      Warnings warnings) {
    this.stage = stage;
    this.nodes = nodes;
    this.parents = parents;
    this.warnings = warnings;
    columns = new Slots(nodes, NodeProblem::columnLabels, NodeProblem::columnSizes);
    rows = new Slots(nodes, NodeProblem::rowLabels, NodeProblem::rowSizes);
  }

  /** Adds the stages, given the nodes of each. */
  static void addAll(
      ProgramBuilder program,
      List<String> names,
      List<List<NodeProblem>> levels,
      Budget budget,
      Warnings warnings) {
    Map<NodeProblem, Added> parents = Map.of();
    for (int t = 0; t < levels.size(); t++) {
      StageAssembler stage =
          new StageAssembler(program.addStage(names.get(t)), levels.get(t), parents, warnings);
      stage.addVariables();
      stage.warnOfOtherNames();
      stage.addConstraints();
      stage.addProducts();
      parents = stage.addNodes(budget);
    }
  }

  private void addVariables() {
    UniqueNames names = new UniqueNames();
    for (Origin origin : columns.origins()) {
      Column column = nodes.get(origin.node()).columns.get(origin.item());
      String name = names.claim(column.name());
      variables.add(
          column.integer()
              ? stage.addIntegerVariable(name, column.cost(), column.lower(), column.upper())
              : stage.addVariable(name, column.cost(), column.lower(), column.upper()));
    }
    for (int n = 0; n < nodes.size(); n++) {
      NodeProblem node = nodes.get(n);
      List<Variable> path = new ArrayList<>(node.pathWidth());
      if (node.parent != null) {
        path.addAll(requireNonNull(parents.get(node.parent)).path);
      }
      for (int k = 0; k < node.columns.size(); k++) {
        path.add(variables.get(columns.of(n, k)));
      }
      paths.add(path);
    }
  }

  /**
   * Returns each row's entries in the first node that has it, and those of the columns that later
   * nodes bring. A column that only some nodes have then leaves the matrix the same.
   */
  private List<Map<Variable, Double>> templateTerms() {
    List<Map<Variable, Double>> terms = new ArrayList<>();
    for (Origin origin : rows.origins()) {
      PathRow row = nodes.get(origin.node()).rows.get(origin.item());
      terms.add(row.terms(paths.get(origin.node())::get));
    }
    int[] bringers =
        columns.origins().stream().mapToInt(Origin::node).filter(n -> n > 0).distinct().toArray();
    for (int n : bringers) {
      for (int k = 0; k < nodes.get(n).rows.size(); k++) {
        Map<Variable, Double> own = nodes.get(n).rows.get(k).terms(paths.get(n)::get);
        own.keySet()
            .removeIf(
                variable ->
                    variable.stage() != stage.index()
                        || columns.origins().get(variable.index()).node() != n);
        terms.get(rows.of(n, k)).putAll(own);
      }
    }
    return terms;
  }

  private void addConstraints() {
    UniqueNames names = new UniqueNames();
    List<Map<Variable, Double>> terms = templateTerms();
    for (Origin origin : rows.origins()) {
      Expression.Builder sum = Expression.builder();
      terms.get(constraints.size()).forEach((variable, value) -> sum.add(value, variable));
      Row row = nodes.get(origin.node()).rows.get(origin.item()).row();
      Condition condition = Conditions.of(sum.build(), row.relation(), row.rhs(), row.range());
      constraints.add(stage.addConstraint(names.claim(row.name()), condition));
    }
  }

  /** No outcome can change a quadratic term, so all nodes must have the same. */
  private void addProducts() {
    Map<List<Variable>, Double> products = products(0);
    for (int n = 1; n < nodes.size(); n++) {
      if (!products(n).equals(products)) {
        throw nodes
            .get(n)
            .place
            .error(
                "the objective's quadratic terms cannot be random, but differ from those of "
                    + nodes.get(0).place.file().getFileName());
      }
    }
    if (!products.isEmpty()) {
      Quadratic.Builder sum = Quadratic.builder();
      products.forEach((pair, value) -> sum.add(value, pair.get(0), pair.get(1)));
      stage.addObjective(sum.build());
    }
  }

  private Map<List<Variable>, Double> products(int n) {
    Map<List<Variable>, Double> products = new LinkedHashMap<>();
    for (Product term : nodes.get(n).products) {
      List<Variable> pair =
          Stream.of(term.first(), term.second())
              .map(paths.get(n)::get)
              .sorted(Comparator.comparingInt(Variable::stage).thenComparingInt(Variable::index))
              .toList();
      products.merge(pair, term.value(), Double::sum);
    }
    return products;
  }

  private Map<NodeProblem, Added> addNodes(Budget budget) {
    double constant = nodes.get(0).constant;
    stage.addConstant(constant);
    Map<NodeProblem, Added> added = new HashMap<>();
    for (int n = 0; n < nodes.size(); n++) {
      NodeProblem node = nodes.get(n);
      Outcome.Builder changes = Outcome.builder();
      change(changes, Parameter.constant(stage.index()), constant, node.constant);
      changeRows(n, changeColumns(n, changes), changes);
      Outcome outcome = changes.build();
      budget.spendNodes(1, node.place);
      budget.spendValues(outcome.size(), node.place);
      NodeBuilder builder = stage.addNode(node.name, outcome);
      if (node.parent != null) {
        requireNonNull(parents.get(node.parent)).builder.addTransition(builder, node.probability);
      }
      added.put(node, new Added(builder, paths.get(n)));
    }
    return added;
  }

  /** Returns the slots of the columns that the node has. */
  private BitSet changeColumns(int n, Outcome.Builder changes) {
    NodeProblem node = nodes.get(n);
    BitSet present = new BitSet();
    for (int k = 0; k < node.columns.size(); k++) {
      Column column = node.columns.get(k);
      Variable variable = variables.get(columns.of(n, k));
      present.set(variable.index());
      change(changes, Parameter.cost(variable), variable.cost(), column.cost());
      changeBounds(changes, variable, column.lower(), column.upper());
    }
    variables.stream()
        .filter(variable -> !present.get(variable.index()))
        .forEach(variable -> changeBounds(changes, variable, 0, 0));
    return present;
  }

  private void changeRows(int n, BitSet presentColumns, Outcome.Builder changes) {
    NodeProblem node = nodes.get(n);
    BitSet present = new BitSet();
    for (int k = 0; k < node.rows.size(); k++) {
      Row row = node.rows.get(k).row();
      Constraint constraint = constraints.get(rows.of(n, k));
      present.set(constraint.index());
      changeTerms(constraint, node.rows.get(k).terms(paths.get(n)::get), presentColumns, changes);
      change(changes, Parameter.rhs(constraint), constraint.rhs(), row.rhs());
      if (row.range() != constraint.range()) {
        changes.set(Parameter.range(constraint), row.range());
      }
    }
    for (Constraint constraint : constraints) {
      if (!present.get(constraint.index())) {
        changeTerms(constraint, Map.of(), presentColumns, changes);
        change(changes, Parameter.rhs(constraint), constraint.rhs(), 0);
      }
    }
  }

  private void changeTerms(
      Constraint constraint,
      Map<Variable, Double> terms,
      BitSet presentColumns,
      Outcome.Builder changes) {
    terms.forEach(
        (variable, value) -> {
          if (!value.equals(constraint.terms().get(variable))) {
            changes.set(Parameter.coefficient(constraint, variable), value);
          }
        });
    for (Variable variable : constraint.terms().keySet()) {
      // The entries of a column that is fixed at 0 can stay, which keeps the matrix the same.
      boolean fixed = variable.stage() == stage.index() && !presentColumns.get(variable.index());
      if (!fixed && !terms.containsKey(variable)) {
        changes.set(Parameter.coefficient(constraint, variable), 0);
      }
    }
  }

  private static void changeBounds(
      Outcome.Builder changes, Variable variable, double lower, double upper) {
    change(changes, Parameter.lowerBound(variable), variable.lowerBound(), lower);
    change(changes, Parameter.upperBound(variable), variable.upperBound(), upper);
  }

  private static void change(
      Outcome.Builder changes, Parameter parameter, double template, double value) {
    if (value != template) {
      changes.set(parameter, value);
    }
  }

  /** Solutions and duals use the stage's names, which a user would not expect of a later file. */
  private void warnOfOtherNames() {
    for (int n = 1; n < nodes.size(); n++) {
      NodeProblem node = nodes.get(n);
      for (int k = 0; k < node.columns.size(); k++) {
        String own = node.columns.get(k).name();
        String shown = variables.get(columns.of(n, k)).name();
        if (!own.equals(shown)) {
          warnings.add(
              "renamed",
              node.place,
              "the files differ in their names, so results show " + own + " as " + shown);
          break;
        }
      }
    }
  }
}
