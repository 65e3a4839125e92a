package org.coppice.internal;

import static com.google.common.base.Preconditions.checkArgument;

import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.coppice.model.Constraint;
import org.coppice.model.CurveTerm;
import org.coppice.model.Outcome;
import org.coppice.model.Parameter;
import org.coppice.model.Relation;
import org.coppice.model.Stage;
import org.coppice.model.StochasticProgram;
import org.coppice.model.Variable;
import org.jspecify.annotations.Nullable;

/**
 * A program as scaled {@link Block}s that minimise.
 *
 * <p>A stage's block has the stage's variables and constraints first. Then, for each earlier
 * variable that a later stage still needs, it has a column and a row that copy it. So every block
 * speaks only to its parent and its children, however far back its rows reach.
 */
public final class ScaledProgram {
  /** Which question is asked of the program. */
  public enum Form {
    /** What is the optimum? */
    ORIGINAL,
    /** Is there a feasible policy? All costs are zero. */
    FEASIBILITY,
    /** Does the cost fall along some ray? Finite limits are zero, and missing bounds are 1 away. */
    RECESSION
  }

  private final StochasticProgram program;
  private final Scaling scaling;
  private final Form form;
  private final double[] costFactors;
  private final List<List<Variable>> states;
  private final List<Map<Variable, Integer>> statePositions = new ArrayList<>();
  private final List<Block> templates = new ArrayList<>();

  private final @Nullable Restriction restriction;
  private final Set<Variable> curvedCosts;

  /** The arguments of curves, if this form asks for rays: those cannot move them. */
  private final Set<Variable> heldArguments;

  public ScaledProgram(StochasticProgram program, Scaling scaling, Form form) {
    restriction = null;
    curvedCosts = CurveUses.costsAlone(program);
    heldArguments = form == Form.RECESSION ? CurveUses.arguments(program) : Set.of();
    this.program = program;
    this.scaling = scaling;
    this.form = form;
    states = States.of(program);
    costFactors =
        program.stages().stream().mapToDouble(stage -> scaling.cost() * stage.discount()).toArray();
    for (Stage stage : program.stages()) {
      Map<Variable, Integer> positions = new HashMap<>();
      for (Variable variable : incomingState(stage.index())) {
        positions.put(variable, positions.size());
      }
      statePositions.add(positions);
      templates.add(compile(stage));
    }
  }

  private ScaledProgram(ScaledProgram whole, Restriction restriction) {
    this.restriction = restriction;
    curvedCosts = whole.curvedCosts;
    heldArguments = whole.heldArguments;
    program = whole.program;
    scaling = whole.scaling;
    form = whole.form;
    states = whole.states;
    costFactors = whole.costFactors;
    statePositions.addAll(whole.statePositions);
    templates.addAll(whole.templates);
    templates.set(restriction.stage, compile(program.stage(restriction.stage)));
  }

  /** Returns the program with only a part of its last stage. The state stays whole. */
  public ScaledProgram restricted(Restriction part) {
    return new ScaledProgram(this, part);
  }

  public StochasticProgram program() {
    return program;
  }

  public Scaling scaling() {
    return scaling;
  }

  public Form form() {
    return form;
  }

  /** Returns the variables of the state that enters a stage. */
  public List<Variable> incomingState(int stage) {
    return stage == 0 ? List.of() : states.get(stage - 1);
  }

  /** Returns a stage's block as it is without any outcome. Not to be changed. */
  public Block template(int stage) {
    return templates.get(stage);
  }

  /** Returns a new block with an outcome applied. */
  public Block block(int stage, Outcome outcome) {
    Block block = new Block(templates.get(stage));
    apply(block, outcome);
    return block;
  }

  /** Writes an outcome into a block of its stage. One that is refused leaves nothing behind. */
  public void apply(Block block, Outcome outcome) {
    block.removePrices();
    for (int k = 0; k < outcome.size(); k++) {
      try {
        set(block, outcome.parameter(k), outcome.value(k));
      } catch (IllegalArgumentException e) {
        revert(block, outcome, k);
        throw e;
      }
    }
  }

  /** Takes an outcome out of a block again. */
  public void revert(Block block, Outcome outcome) {
    revert(block, outcome, outcome.size());
  }

  private void revert(Block block, Outcome outcome, int count) {
    block.removePrices();
    for (int k = 0; k < count; k++) {
      Parameter parameter = outcome.parameter(k);
      set(block, parameter, program.stage(parameter.stage()).baseValue(parameter));
    }
  }

  /** Returns the numbers of a stage's blocks that nodes change. */
  public List<Parameter> randomParameters(int stage) {
    List<Parameter> all = program.stage(stage).randomParameters();
    return restriction == null ? all : all.stream().filter(this::keeps).toList();
  }

  /** Returns a variable's column in the blocks of its stage. */
  public int columnOf(Variable variable) {
    return restriction == null || variable.stage() != restriction.stage
        ? variable.index()
        : restriction.column(variable.index());
  }

  /** Returns a constraint's row in the blocks of its stage. */
  public int rowOf(Constraint constraint) {
    return restriction == null || constraint.stage() != restriction.stage
        ? constraint.index()
        : restriction.row(constraint.index());
  }

  private boolean keeps(Parameter parameter) {
    return restriction == null || restriction.keeps(parameter);
  }

  /** Returns where a matrix entry lies in the blocks of its stage. */
  public int entryOf(Parameter coefficient) {
    Block template = templates.get(coefficient.stage());
    return entryOf(template, coefficient.constraint(), coefficient.variable());
  }

  /** Returns a dual in the program's units. */
  public double unscaleDual(Constraint constraint, double dual) {
    return dual * scaling.row(constraint) / scaling.cost() + 0.0;
  }

  private int entryOf(Block block, Constraint constraint, Variable variable) {
    int row = rowOf(constraint);
    int entry =
        Arrays.binarySearch(
            block.column,
            block.rowStart[row],
            block.rowStart[row + 1],
            columnOf(constraint.stage(), variable));
    checkArgument(entry >= 0, "the program has no entry for %s in %s", variable, constraint);
    return entry;
  }

  private int columnOf(int stage, Variable variable) {
    if (variable.stage() == stage) {
      return columnOf(variable);
    }
    Integer position = statePositions.get(stage).get(variable);
    if (position == null) {
      throw new IllegalArgumentException(
          variable + " is not part of the state of " + program.stage(stage).title());
    }
    return ~position;
  }

  private void set(Block block, Parameter parameter, double value) {
    if (!keeps(parameter)) {
      return;
    }
    double priced = form == Form.FEASIBILITY ? 0 : costFactors[parameter.stage()] * value;
    switch (parameter.kind()) {
      case RHS -> block.rhs[rowOf(parameter.constraint())] = rhs(parameter.constraint(), value);
      case RANGE ->
          block.range[rowOf(parameter.constraint())] =
              limit(value, scaling.row(parameter.constraint()), Double.POSITIVE_INFINITY);
      case COST ->
          block.cost[columnOf(parameter.variable())] =
              priced * scaling.column(parameter.variable());
      case LOWER_BOUND ->
          block.lower[columnOf(parameter.variable())] = bound(parameter.variable(), value, -1);
      case UPPER_BOUND ->
          block.upper[columnOf(parameter.variable())] = bound(parameter.variable(), value, 1);
      case COEFFICIENT ->
          block.value[entryOf(block, parameter.constraint(), parameter.variable())] =
              value * scaling.row(parameter.constraint()) * scaling.column(parameter.variable());
      case CONSTANT -> block.constant = form == Form.RECESSION ? 0 : priced;
    }
  }

  private double rhs(Constraint row, double value) {
    if (Block.isNoLimit(row.relation(), value)) {
      return Math.copySign(Scaling.NO_LIMIT, value);
    }
    return form == Form.RECESSION ? 0 : value * scaling.row(row);
  }

  private double bound(Variable variable, double value, int side) {
    return heldArguments.contains(variable) ? 0 : limit(value, 1 / scaling.column(variable), side);
  }

  private double limit(double value, double factor, double noneInRecession) {
    boolean none = Math.abs(value) >= Scaling.INFINITE && value * noneInRecession > 0;
    if (form == Form.RECESSION) {
      return none ? noneInRecession : 0;
    }
    return none ? value * Double.POSITIVE_INFINITY : value * factor;
  }

  private Block compile(Stage stage) {
    int t = stage.index();
    List<IntArrayList> rows = structure(stage);
    List<Variable> state = states.get(t);
    int[] outgoing = new int[state.size()];
    int columns = variables(stage).size();
    int ownRows = rows.size();
    for (int k = 0; k < outgoing.length; k++) {
      boolean own = state.get(k).stage() == t;
      outgoing[k] = own ? state.get(k).index() : columns++;
      if (!own) {
        rows.add(IntArrayList.of(columnOf(t, state.get(k)), outgoing[k]));
      }
    }
    int entries = 0;
    for (IntArrayList row : rows) {
      entries += row.size();
    }
    Block block = new Block(columns, rows.size(), entries, incomingState(t).size(), outgoing);
    for (int row = 0; row < rows.size(); row++) {
      int start = block.rowStart[row];
      block.rowStart[row + 1] = start + rows.get(row).size();
      rows.get(row).getElements(0, block.column, start, rows.get(row).size());
      Arrays.sort(block.column, start, block.rowStart[row + 1]);
      if (row >= ownRows) {
        block.relation[row] = Relation.EQUAL;
        block.value[start] = -1;
        block.value[start + 1] = 1;
        block.lower[block.column[start + 1]] = Double.NEGATIVE_INFINITY;
        block.upper[block.column[start + 1]] = Double.POSITIVE_INFINITY;
      }
    }
    fill(block, stage);
    block.curves = curves(stage);
    if (form == Form.ORIGINAL && !stage.priceTerms().isEmpty()) {
      block.prices = new PricedCosts(stage, scaling);
    }
    return block;
  }

  /** Along a ray no argument moves, and without costs only the curves in constraints matter. */
  private List<ScaledCurve> curves(Stage stage) {
    List<ScaledCurve> curves = new ArrayList<>();
    for (CurveTerm term : stage.curveTerms()) {
      boolean cost = curvedCosts.contains(term.value());
      if (form == Form.ORIGINAL || (form == Form.FEASIBILITY && !cost)) {
        curves.add(
            new ScaledCurve(
                columnOf(term.value()),
                columnOf(term.argument()),
                term.curve(),
                scaling.column(term.value()),
                scaling.column(term.argument()),
                cost));
      }
    }
    return List.copyOf(curves);
  }

  /** Returns each constraint's columns, with room for the entries that only some nodes have. */
  private List<IntArrayList> structure(Stage stage) {
    List<IntArrayList> rows = new ArrayList<>();
    for (Constraint constraint : constraints(stage)) {
      IntArrayList row = new IntArrayList(constraint.terms().size());
      for (Variable variable : constraint.terms().keySet()) {
        if (restriction == null || restriction.keeps(variable)) {
          row.add(columnOf(stage.index(), variable));
        }
      }
      rows.add(row);
    }
    for (Parameter parameter : randomParameters(stage.index())) {
      if (parameter.kind() == Parameter.Kind.COEFFICIENT
          && !parameter.constraint().terms().containsKey(parameter.variable())) {
        rows.get(rowOf(parameter.constraint())).add(columnOf(stage.index(), parameter.variable()));
      }
    }
    return rows;
  }

  private List<Variable> variables(Stage stage) {
    return stage.variables().stream().filter(variable -> columnOf(variable) >= 0).toList();
  }

  private List<Constraint> constraints(Stage stage) {
    return stage.constraints().stream().filter(constraint -> rowOf(constraint) >= 0).toList();
  }

  private void fill(Block block, Stage stage) {
    set(block, Parameter.constant(stage.index()), stage.constant());
    for (Variable variable : variables(stage)) {
      set(block, Parameter.cost(variable), variable.cost());
      set(block, Parameter.lowerBound(variable), variable.lowerBound());
      set(block, Parameter.upperBound(variable), variable.upperBound());
      block.integers.set(columnOf(variable), form != Form.RECESSION && stage.isInteger(variable));
    }
    for (Constraint constraint : constraints(stage)) {
      block.relation[rowOf(constraint)] = constraint.relation();
      set(block, Parameter.rhs(constraint), constraint.rhs());
      if (constraint.relation() != Relation.EQUAL) {
        set(block, Parameter.range(constraint), constraint.range());
      }
      for (Map.Entry<Variable, Double> term : constraint.terms().entrySet()) {
        set(block, Parameter.coefficient(constraint, term.getKey()), term.getValue());
      }
    }
  }
}
