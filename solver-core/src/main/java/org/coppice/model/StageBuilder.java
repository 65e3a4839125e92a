package org.coppice.model;

import static com.google.common.base.Preconditions.checkArgument;
import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElseGet;

import com.google.common.collect.ImmutableMap;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** A stage under construction: its variables, its constraints and its uncertainty. */
public final class StageBuilder {
  final ProgramBuilder program;
  final int index;
  final String name;
  final Map<String, Variable> variables = new LinkedHashMap<>();
  final Map<String, Constraint> constraints = new LinkedHashMap<>();
  final BitSet integers = new BitSet();
  final BitSet auxiliaries = new BitSet();
  final Set<Parameter> randomParameters = new HashSet<>();
  final Map<String, NodeBuilder> nodes = new LinkedHashMap<>();
  final List<Distribution> distributions = new ArrayList<>();
  final Map<String, Variable> initialState = new LinkedHashMap<>();
  final List<String> warnings = new ArrayList<>();
  double constant;
  double discount = 1;
  @Nullable RiskMeasure risk;

  /** The constants within constraints' expressions, until a random value has replaced them. */
  private final Map<Constraint, Double> innerConstants = new HashMap<>();

  final Map<Variable, Variable> copies = new LinkedHashMap<>();
  final List<CurveTerm> curveTerms = new ArrayList<>();
  final List<PriceTerm> priceTerms = new ArrayList<>();
  final List<ChanceConstraint> chanceConstraints = new ArrayList<>();
  List<Exogenous> exogenous = List.of();

  /** The quadratic part of the objective, which is taken apart once the nodes are known. */
  Quadratic.@Nullable Builder quadratic;

  StageBuilder(ProgramBuilder program, int index, String name) {
    this.program = program;
    this.index = index;
    this.name = name;
  }

  /** Returns the position in the program, from 0. */
  public int index() {
    return index;
  }

  /** Adds a non-negative variable that costs nothing, unless {@link #addObjective} prices it. */
  public Variable addVariable(String variableName) {
    return addVariable(variableName, 0);
  }

  /** Adds a non-negative variable with an objective coefficient. */
  public Variable addVariable(String variableName, double cost) {
    return addVariable(variableName, cost, 0, Double.POSITIVE_INFINITY);
  }

  /** Adds a variable with an objective coefficient and bounds, which may be infinite. */
  public Variable addVariable(String variableName, double cost, double lower, double upper) {
    return put(
        variables,
        "variable",
        variableName,
        new Variable(index, variables.size(), variableName, cost, lower, upper));
  }

  /**
   * Adds non-negative variables that cost nothing, named {@code name[0]}, {@code name[1]} and on.
   */
  public Variable[] addVariables(String arrayName, int count) {
    return addVariables(arrayName, count, 0, 0, Double.POSITIVE_INFINITY);
  }

  /** Adds variables named {@code name[0]}, {@code name[1]} and on, all of one cost and range. */
  public Variable[] addVariables(
      String arrayName, int count, double cost, double lower, double upper) {
    checkArgument(count >= 0, "%s cannot have %s variables", arrayName, count);
    Variable[] array = new Variable[count];
    Arrays.setAll(array, k -> addVariable(arrayName + "[" + k + "]", cost, lower, upper));
    return array;
  }

  /** Adds a variable for each label, named {@code name[label]}, and returns them by label. */
  public Map<String, Variable> addVariables(
      String arrayName, List<String> labels, double cost, double lower, double upper) {
    ImmutableMap.Builder<String, Variable> byLabel = ImmutableMap.builder();
    for (String label : labels) {
      byLabel.put(label, addVariable(arrayName + "[" + label + "]", cost, lower, upper));
    }
    return byLabel.buildOrThrow();
  }

  /** Adds a table of variables named {@code name[row][column]}, all of one cost and range. */
  public Variable[][] addVariables(
      String arrayName, int rows, int columns, double cost, double lower, double upper) {
    checkArgument(rows >= 0, "%s cannot have %s rows", arrayName, rows);
    Variable[][] table = new Variable[rows][];
    Arrays.setAll(table, k -> addVariables(arrayName + "[" + k + "]", columns, cost, lower, upper));
    return table;
  }

  /**
   * Notes that a variable of this stage is {@link Stage#isAuxiliary no decision}, and returns it.
   */
  public Variable markAuxiliary(Variable variable) {
    checkArgument(
        variable.equals(variables.get(variable.name())),
        "%s is not a variable of %s",
        variable,
        Stage.title(name));
    auxiliaries.set(variable.index());
    return variable;
  }

  /**
   * Returns a variable of this stage that equals an earlier one, so that it can have a cost here,
   * and a random one. The first call adds it and its equation, both named {@code incoming name}. A
   * variable of this stage is returned as it is.
   */
  public Variable incoming(Variable earlier) {
    checkUsable(Stage.title(name), earlier);
    if (earlier.stage() == index) {
      return earlier;
    }
    return copies.computeIfAbsent(
        earlier,
        unused -> {
          int lag = index - earlier.stage();
          String copyName = "incoming " + earlier + (lag > 1 ? "[t-" + lag + "]" : "");
          return define(copyName, earlier, Double.NEGATIVE_INFINITY, Double.POSITIVE_INFINITY);
        });
  }

  /**
   * Adds an expression to this stage's objective. It may use earlier variables, which are then paid
   * for in this stage, through {@link #incoming}. The resulting coefficients are those of the built
   * stage's variables; a variable that was handed out before keeps its old {@link Variable#cost}.
   */
  public StageBuilder addObjective(Expression term) {
    term.terms().keySet().forEach(variable -> checkUsable("the objective of " + name, variable));
    term.terms()
        .forEach(
            (variable, coefficient) -> {
              Variable own = requireNonNull(variables.get(incoming(variable).name()));
              variables.put(
                  own.name(),
                  new Variable(
                      index,
                      own.index(),
                      own.name(),
                      own.cost() + coefficient,
                      own.lowerBound(),
                      own.upperBound()));
            });
    return addConstant(term.constant());
  }

  /**
   * Adds a quadratic sum to this stage's objective. All such sums together must be convex in a
   * minimum and concave in a maximum, apart from products with a price: a variable that no decision
   * affects. Outcomes that replace costs or the constant leave these sums as they are.
   */
  public StageBuilder addObjective(Quadratic term) {
    term.variables().forEach(variable -> checkUsable("the objective of " + name, variable));
    quadratic = requireNonNullElseGet(quadratic, Quadratic::builder).add(1, term);
    return this;
  }

  /**
   * Returns a new variable that stands for a function of an expression, which must then lie in the
   * function's interval. The variable is at least a convex function, or at most a concave one. So
   * costs and inequalities may only press it towards the function; a solver refuses any other use.
   */
  public Variable addFunction(String functionName, Curve curve, Expression argument) {
    argument.terms().keySet().forEach(variable -> checkUsable(functionName, variable));
    boolean convex = curve.sign() > 0;
    Variable value =
        addVariable(
            functionName,
            0,
            convex ? curve.extreme() : Double.NEGATIVE_INFINITY,
            convex ? Double.POSITIVE_INFINITY : curve.extreme());
    List<Variable> used = List.copyOf(argument.terms().keySet());
    boolean plain = used.size() == 1 && argument.times(1).equals(used.get(0).times(1));
    curveTerms.add(
        new CurveTerm(
            value,
            curve,
            plain && curve.isSquare()
                ? incoming(used.get(0))
                : define(functionName + ".argument", argument, curve.lower(), curve.upper())));
    return value;
  }

  /** Adds a variable that equals an expression, with an equation of the same name. */
  private Variable define(String wanted, Expression expression, double lower, double upper) {
    Variable variable = markAuxiliary(addVariable(unusedName(wanted), 0, lower, upper));
    addConstraint(variable.name(), variable.equalTo(expression));
    return variable;
  }

  String unusedName(String wanted) {
    return variables.containsKey(wanted) || constraints.containsKey(wanted)
        ? unusedName(wanted + "_")
        : wanted;
  }

  /**
   * Lets some inequalities of the second and last stage fail, as long as they all hold together
   * with at least this probability.
   */
  public StageBuilder addChanceConstraint(
      String constraintName, double probability, Constraint... rows) {
    return add(new ChanceConstraint(constraintName, List.of(rows), false, probability));
  }

  /**
   * Lets some inequalities of the second and last stage fail, as long as the largest of their
   * shortfalls is at most {@code limit} on average (Klein Haneveld and van der Vlerk, 2006).
   */
  public StageBuilder addIntegratedChanceConstraint(
      String constraintName, double limit, Constraint... rows) {
    return add(new ChanceConstraint(constraintName, List.of(rows), true, limit));
  }

  private StageBuilder add(ChanceConstraint chance) {
    for (Constraint row : chance.rows()) {
      checkArgument(
          row.equals(constraints.get(row.name())), "%s is not in %s", row, Stage.title(name));
    }
    chanceConstraints.add(chance);
    return this;
  }

  /** Sets the measure with which this stage's nodes weigh the outcomes of the next stage. */
  public StageBuilder riskAfter(RiskMeasure measure) {
    risk = measure;
    return this;
  }

  /** Adds a variable that must take whole values. */
  public Variable addIntegerVariable(String variableName, double cost, double lower, double upper) {
    Variable variable = addVariable(variableName, cost, lower, upper);
    integers.set(variable.index());
    return variable;
  }

  /**
   * Adds a constraint over variables of this stage and of any earlier one. A quadratic sum in it is
   * replaced by new variables, so outcomes can change only the rest.
   */
  public Constraint addConstraint(String constraintName, Condition condition) {
    Quadratic sum = condition.quadratic;
    if (sum != null) {
      sum.variables().forEach(variable -> checkUsable(constraintName, variable));
      int sign = condition.relation == Relation.AT_MOST ? 1 : -1;
      Expression left =
          condition.left.plus(new QuadraticTerms(this, constraintName, sign).inConstraint(sum));
      return addConstraint(
          constraintName, new Condition(left, condition.relation, condition.rhs, condition.range));
    }
    condition.left.terms().keySet().forEach(variable -> checkUsable(constraintName, variable));
    Constraint constraint = new Constraint(index, constraints.size(), constraintName, condition);
    put(constraints, "constraint", constraintName, constraint);
    if (condition.left.constant() != 0) {
      innerConstants.put(constraint, condition.left.constant());
    }
    return constraint;
  }

  /** Adds a constant to the objective. */
  public StageBuilder addConstant(double value) {
    Parameter.constant(index).check(value);
    constant += value;
    return this;
  }

  /**
   * Adds a piecewise-linear term to the objective, such as the value of what is left at the
   * horizon: the largest of the pieces when minimising, and the smallest when maximising.
   *
   * @return the variable that takes the term's value. Its cost is 1; a node may change that to any
   *     weight that is not negative.
   */
  public Variable addTerminalCost(String termName, List<? extends Expression> pieces) {
    checkArgument(!pieces.isEmpty(), "the terminal cost %s has no piece", termName);
    Variable value = addVariable(termName, 1, Double.NEGATIVE_INFINITY, Double.POSITIVE_INFINITY);
    for (int k = 0; k < pieces.size(); k++) {
      addConstraint(
          termName + "[" + (k + 1) + "]",
          value.minus(pieces.get(k)).times(program.sense.sign()).atLeast(0));
    }
    return value;
  }

  /** Adds randomness that is drawn at every node of this stage, independently of the past. */
  public StageBuilder addRandom(Distribution distribution) {
    distribution.parameters().forEach(this::declareRandom);
    distributions.add(distribution);
    return this;
  }

  /**
   * Adds a node, to be reached through {@link NodeBuilder#addTransition}. A stage that is given no
   * node has one, named after it, which follows every node of the stage before.
   */
  public NodeBuilder addNode(String nodeName, Outcome data) {
    checkArgument(
        index > 0 || nodes.isEmpty(),
        "the first stage has one node only; start with addRandomFirstStage to have more");
    declareRandom(data);
    return put(nodes, "node", nodeName, new NodeBuilder(this, nodeName, data));
  }

  /**
   * Adds the states of a Markov chain as nodes.
   *
   * @param names the name of each state
   * @param states what each state changes
   * @param transitions one row for each node of the stage before, in the order they were added, and
   *     one column for each new state
   */
  public List<NodeBuilder> addMarkovStates(
      List<String> names, List<Outcome> states, double[][] transitions) {
    checkArgument(
        index > 0,
        "the first stage has one node only; start with addRandomFirstStage to have more");
    checkArgument(
        names.size() == states.size(),
        "there are %s names for %s states",
        names.size(),
        states.size());
    List<NodeBuilder> sources = program.stage(index - 1).nodesOrDefault();
    checkArgument(
        transitions.length == sources.size(),
        "the transition matrix of %s needs %s rows",
        name,
        sources.size());
    List<NodeBuilder> added = new ArrayList<>();
    for (int to = 0; to < states.size(); to++) {
      added.add(addNode(names.get(to), states.get(to)));
      for (int from = 0; from < sources.size(); from++) {
        checkArgument(
            transitions[from].length == states.size(),
            "the transition matrix of %s needs %s columns",
            name,
            states.size());
        sources.get(from).addTransition(added.get(to), transitions[from][to]);
      }
    }
    return List.copyOf(added);
  }

  /** Returns the nodes, after giving this stage and the nodeless ones before it their default. */
  List<NodeBuilder> nodesOrDefault() {
    int first = index + 1;
    while (first > 0 && program.stage(first - 1).nodes.isEmpty()) {
      first--;
    }
    for (int t = first; t <= index; t++) {
      NodeBuilder only = program.stage(t).addNode(program.stage(t).name, Outcome.none());
      if (t > 0) {
        program.stage(t - 1).nodes.values().forEach(source -> source.addTransition(only, 1));
      }
    }
    return List.copyOf(nodes.values());
  }

  void declareRandom(Outcome data) {
    for (int k = 0; k < data.size(); k++) {
      declareRandom(data.parameter(k));
    }
  }

  void declareRandom(Parameter parameter) {
    checkArgument(
        parameter.stage() == index, "%s does not belong to %s", parameter, Stage.title(name));
    if (parameter.hasVariable()) {
      checkOwned(parameter.variable());
    }
    if (parameter.hasConstraint()) {
      Constraint constraint = parameter.constraint();
      checkArgument(
          constraint.equals(constraints.get(constraint.name())),
          "%s belongs to another program",
          constraint);
    }
    randomParameters.add(parameter);
    Double lost =
        parameter.replacesConstants() ? innerConstants.remove(parameter.constraint()) : null;
    if (lost != null) {
      warnings.add(
          "in "
              + Stage.title(name)
              + ", the values given to Parameter.rhs("
              + parameter.constraint()
              + ") also replace the constant "
              + Math.abs(lost)
              + " within that constraint; to keep it, use Parameter.addedToRhs");
    }
  }

  private void checkUsable(String user, Variable variable) {
    checkArgument(
        variable.stage() <= index, "%s cannot use %s, a variable of a later stage", user, variable);
    checkOwned(variable);
  }

  private void checkOwned(Variable variable) {
    checkArgument(
        variable.equals(program.stage(variable.stage()).variables.get(variable.name())),
        "%s belongs to another program",
        variable);
  }

  private <T> T put(Map<String, T> byName, String kind, String key, T value) {
    checkArgument(
        byName.putIfAbsent(key, value) == null,
        "%s already has a %s %s",
        Stage.title(name),
        kind,
        key);
    return value;
  }
}
