package org.coppice.model;

import static com.google.common.base.Preconditions.checkArgument;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** A stage under construction: its variables, its constraints and its uncertainty. */
public final class StageBuilder {
  final ProgramBuilder program;
  final int index;
  final String name;
  final Map<String, Variable> variables = new LinkedHashMap<>();
  final Map<String, Constraint> constraints = new LinkedHashMap<>();
  final BitSet integers = new BitSet();
  final Set<Parameter> randomParameters = new HashSet<>();
  final Map<String, NodeBuilder> nodes = new LinkedHashMap<>();
  final List<Distribution> distributions = new ArrayList<>();
  double constant;

  StageBuilder(ProgramBuilder program, int index, String name) {
    this.program = program;
    this.index = index;
    this.name = name;
  }

  /** Returns the position in the program, from 0. */
  public int index() {
    return index;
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

  /** Adds a variable that must take whole values. */
  public Variable addIntegerVariable(String variableName, double cost, double lower, double upper) {
    Variable variable = addVariable(variableName, cost, lower, upper);
    integers.set(variable.index());
    return variable;
  }

  /** Adds a constraint over variables of this stage and of any earlier one. */
  public Constraint addConstraint(String constraintName, Condition condition) {
    for (Variable variable : condition.left.terms().keySet()) {
      checkArgument(
          variable.stage() <= index,
          "%s cannot use %s, a variable of a later stage",
          constraintName,
          variable);
      checkOwned(variable);
    }
    return put(
        constraints,
        "constraint",
        constraintName,
        new Constraint(index, constraints.size(), constraintName, condition));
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
    checkArgument(index > 0 || nodes.isEmpty(), "the first stage has one node only");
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
    checkArgument(index > 0, "the first stage has one node only");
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
    checkArgument(parameter.stage() == index, "%s does not belong to stage %s", parameter, name);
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
  }

  private void checkOwned(Variable variable) {
    checkArgument(
        variable.equals(program.stage(variable.stage()).variables.get(variable.name())),
        "%s belongs to another program",
        variable);
  }

  private <T> T put(Map<String, T> byName, String kind, String key, T value) {
    checkArgument(
        byName.putIfAbsent(key, value) == null, "stage %s already has a %s %s", name, kind, key);
    return value;
  }
}
