package org.coppice.checker;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import org.coppice.model.Constraint;
import org.coppice.model.DiscreteDistribution;
import org.coppice.model.Node;
import org.coppice.model.Outcome;
import org.coppice.model.Parameter;
import org.coppice.model.Parameter.Kind;
import org.coppice.model.Relation;
import org.coppice.model.Stage;
import org.coppice.model.StochasticProgram;
import org.coppice.model.Variable;

/**
 * The LP of one stage, in the program's own doubles, with one outcome loaded at a time.
 *
 * <p>Its columns are the stage's variables, and then the incoming state. Every number has a slot in
 * one array, so loading an outcome takes as long as the outcome has changes.
 */
@SuppressWarnings("EnumOrdinal") // The slots live only in memory, where any order will do.
final class Template {
  /** A limit of this size, on its permissive side, is none. */
  private static final double NO_LIMIT = 1e20;

  private static final Comparator<Variable> STATE_ORDER =
      Comparator.comparingInt(Variable::stage).thenComparingInt(Variable::index);

  final Stage stage;
  final int variableCount;
  final int rowCount;
  final List<Variable> columns;

  /** The column of each position in the outgoing state. */
  final int[] outgoingColumns;

  /** Row {@code i} has the entries from {@code rowStart[i]} to before {@code rowStart[i + 1]}. */
  final int[] rowStart;

  final int[] columnOfEntry;

  /** Turns the stage's costs into those of the minimising form. */
  final double costFactor;

  private final Map<Parameter, Integer> randomEntries = new HashMap<>();
  private final IdentityHashMap<Outcome, int[]> slotsOfOutcome = new IdentityHashMap<>();
  private final List<int[]> changedSlots = new ArrayList<>();
  private final int[] firstSlot = new int[Kind.values().length];
  private final int[] uses;
  private final double[] base;
  private final double[] numbers;

  /** Returns the templates of all stages. The states are found from the last stage backwards. */
  static List<Template> allOf(StochasticProgram program) {
    List<Template> templates = new ArrayList<>();
    Set<Variable> state = new TreeSet<>(STATE_ORDER);
    for (int t = program.stages().size() - 1; t >= 0; t--) {
      Stage stage = program.stage(t);
      List<Map<Variable, Double>> rows = rowsOf(stage);
      List<Variable> outgoing = List.copyOf(state);
      state.removeIf(variable -> variable.stage() == stage.index());
      rows.forEach(
          row -> row.keySet().stream().filter(v -> v.stage() < stage.index()).forEach(state::add));
      templates.add(
          new Template(stage, program.sense().sign(), rows, List.copyOf(state), outgoing));
    }
    Collections.reverse(templates);
    return templates;
  }

  /** Returns the terms of each row, with a zero for each that only an outcome brings in. */
  private static List<Map<Variable, Double>> rowsOf(Stage stage) {
    List<Map<Variable, Double>> rows = new ArrayList<>();
    stage.constraints().forEach(row -> rows.add(new LinkedHashMap<>(row.terms())));
    for (Parameter parameter : stage.randomParameters()) {
      if (parameter.kind() == Kind.COEFFICIENT) {
        rows.get(parameter.constraint().index()).putIfAbsent(parameter.variable(), 0.0);
      }
    }
    return rows;
  }

  private Template(
      Stage stage,
      int sign,
      List<Map<Variable, Double>> rows,
      List<Variable> incoming,
      List<Variable> outgoing) {
    this.stage = stage;
    variableCount = stage.variables().size();
    rowCount = rows.size();
    costFactor = sign * stage.discount();
    columns = new ArrayList<>(stage.variables());
    columns.addAll(incoming);
    outgoingColumns = outgoing.stream().mapToInt(this::columnOf).toArray();
    rowStart = new int[rowCount + 1];
    columnOfEntry = new int[rows.stream().mapToInt(Map::size).sum()];
    int slotCount = 0;
    for (Kind kind : Kind.values()) {
      firstSlot[kind.ordinal()] = slotCount;
      slotCount +=
          switch (kind) {
            case CONSTANT -> 1;
            case COST, LOWER_BOUND, UPPER_BOUND -> variableCount;
            case RHS, RANGE -> rowCount;
            case COEFFICIENT -> columnOfEntry.length;
          };
    }
    base = new double[slotCount];
    base[slot(Kind.CONSTANT, 0)] = stage.constant();
    for (Variable variable : stage.variables()) {
      base[slot(Kind.COST, variable.index())] = variable.cost();
      base[slot(Kind.LOWER_BOUND, variable.index())] = variable.lowerBound();
      base[slot(Kind.UPPER_BOUND, variable.index())] = variable.upperBound();
    }
    stage.constraints().forEach(row -> addRow(row, rows.get(row.index())));
    numbers = base.clone();
    uses = new int[columns.size()];
    Arrays.stream(columnOfEntry).forEach(column -> uses[column]++);
    Arrays.stream(outgoingColumns).forEach(column -> uses[column]++);
  }

  /** Returns whether a column of some row is the stage's own, and is used nowhere else. */
  boolean isSlack(int column) {
    return column < variableCount && uses[column] == 1;
  }

  private void addRow(Constraint row, Map<Variable, Double> terms) {
    base[slot(Kind.RHS, row.index())] = row.rhs();
    base[slot(Kind.RANGE, row.index())] = row.range();
    int entry = rowStart[row.index()];
    for (Map.Entry<Variable, Double> term : terms.entrySet()) {
      Parameter parameter = Parameter.coefficient(row, term.getKey());
      if (Collections.binarySearch(stage.randomParameters(), parameter) >= 0) {
        randomEntries.put(parameter, entry);
      }
      columnOfEntry[entry] = columnOf(term.getKey());
      base[slot(Kind.COEFFICIENT, entry++)] = term.getValue();
    }
    rowStart[row.index() + 1] = entry;
  }

  private int columnOf(Variable variable) {
    if (variable.stage() == stage.index()) {
      return variable.index();
    }
    List<Variable> incoming = columns.subList(variableCount, columns.size());
    return variableCount + Collections.binarySearch(incoming, variable, STATE_ORDER);
  }

  int incomingCount() {
    return columns.size() - variableCount;
  }

  int slotCount() {
    return base.length;
  }

  /** Returns where a number of the variable, row or entry with this index is kept. */
  int slot(Kind kind, int index) {
    return firstSlot[kind.ordinal()] + index;
  }

  int slot(Parameter parameter) {
    return slot(
        parameter.kind(),
        switch (parameter.kind()) {
          case CONSTANT -> 0;
          case COST, LOWER_BOUND, UPPER_BOUND -> parameter.variable().index();
          case RHS, RANGE -> parameter.constraint().index();
          case COEFFICIENT -> requireNonNull(randomEntries.get(parameter));
        });
  }

  /** Returns the slots of an outcome's values. */
  int[] slots(Outcome outcome) {
    int[] slots = slotsOfOutcome.get(outcome);
    if (slots == null) {
      slots = new int[outcome.size()];
      Arrays.setAll(slots, k -> slot(outcome.parameter(k)));
      slotsOfOutcome.put(outcome, slots);
    }
    return slots;
  }

  /** Returns the number in a slot when no outcome changes it. */
  double base(int slot) {
    return base[slot];
  }

  /** Puts in the numbers of {@link Node#outcome}, in place of those loaded before. */
  void load(Node node, int outcome) {
    for (int[] slots : changedSlots) {
      for (int slot : slots) {
        numbers[slot] = base[slot];
      }
    }
    changedSlots.clear();
    apply(node.data());
    int rest = outcome;
    for (int k = node.distributions().size() - 1; k >= 0; k--) {
      List<Outcome> choices = ((DiscreteDistribution) node.distributions().get(k)).outcomes();
      apply(choices.get(rest % choices.size()));
      rest /= choices.size();
    }
  }

  private void apply(Outcome outcome) {
    int[] slots = slots(outcome);
    for (int k = 0; k < slots.length; k++) {
      numbers[slots[k]] = outcome.value(k);
    }
    changedSlots.add(slots);
  }

  double constant() {
    return numbers[slot(Kind.CONSTANT, 0)];
  }

  double cost(int variable) {
    return numbers[slot(Kind.COST, variable)];
  }

  double coefficient(int entry) {
    return numbers[slot(Kind.COEFFICIENT, entry)];
  }

  double lower(int variable) {
    return asLowerLimit(numbers[slot(Kind.LOWER_BOUND, variable)]);
  }

  double upper(int variable) {
    return asUpperLimit(numbers[slot(Kind.UPPER_BOUND, variable)]);
  }

  Interval rowLimits(int row) {
    return rowLimits(
        row, Interval.of(numbers[slot(Kind.RHS, row)]), numbers[slot(Kind.RANGE, row)]);
  }

  /** Encloses the left side of a row whose right-hand side lies in an interval. */
  Interval rowLimits(int row, Interval rhs, double range) {
    Relation relation = stage.constraints().get(row).relation();
    return limits(
        relation == Relation.AT_MOST ? Rounding.addDown(rhs.lower(), -range) : rhs.lower(),
        relation == Relation.AT_LEAST ? Rounding.addUp(rhs.upper(), range) : rhs.upper());
  }

  static Interval limits(double lower, double upper) {
    return new Interval(asLowerLimit(lower), asUpperLimit(upper));
  }

  private static double asLowerLimit(double value) {
    return value <= -NO_LIMIT ? Double.NEGATIVE_INFINITY : value;
  }

  private static double asUpperLimit(double value) {
    return value >= NO_LIMIT ? Double.POSITIVE_INFINITY : value;
  }
}
