package org.coppice.model;

import static com.google.common.base.Preconditions.checkArgument;
import static com.google.common.base.Preconditions.checkState;
import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import com.google.common.base.Suppliers;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * A stochastic program under construction. Add the stages in order, then say what is uncertain:
 *
 * <ul>
 *   <li>independent stages, by {@link StageBuilder#addRandom};
 *   <li>a Markov chain, by {@link StageBuilder#addMarkovStates};
 *   <li>a tree, by {@link #root} and {@link NodeBuilder#addChild};
 *   <li>a tree from scenarios, by {@link #addScenario} or {@link #addObservedScenario}.
 * </ul>
 *
 * <p>Independent randomness combines with any of the others. {@link #repeatFrom} makes the horizon
 * infinite.
 */
public final class ProgramBuilder {
  final String name;
  final Sense sense;
  final List<StageBuilder> stages = new ArrayList<>();
  private final ScenarioMerger scenarios = new ScenarioMerger(this);
  private RiskMeasure risk = RiskMeasure.expectation();
  private final Map<Integer, Double> discounts = new HashMap<>();
  private @Nullable Cycle cycle;
  private double discount = 1;
  private boolean built;

  /** The initial state, until there is a first stage to hold it. */
  private final Map<String, Variable> waitingState = new LinkedHashMap<>();

  private boolean startsWithDraw;

  /** Those of the program that this one derives from, which have been logged already. */
  final Set<String> knownWarnings = new HashSet<>();

  ProgramBuilder(String name, Sense sense) {
    this.name = name;
    this.sense = sense;
  }

  /** Adds a stage after those added so far. */
  public StageBuilder addStage(String stageName) {
    checkState(cycle == null, "no stage can be added after repeatFrom");
    StageBuilder stage = new StageBuilder(this, stages.size(), stageName);
    stages.add(stage);
    if (stage.index == 0) {
      waitingState.values().forEach(variable -> stage.variables.put(variable.name(), variable));
      stage.initialState.putAll(waitingState);
    }
    return stage;
  }

  /**
   * Adds a first stage that may be random. It has the index 1, because a program begins with one
   * certain node: that gets a stage of its own, {@code start}, which holds the initial state and is
   * not discounted after.
   */
  public StageBuilder addRandomFirstStage(String stageName) {
    checkState(stages.isEmpty(), "the program already has a first stage");
    startsWithDraw = true;
    addStage("start");
    return addStage(stageName);
  }

  /**
   * Adds a named value from before the first decision, such as an opening stock, and returns a
   * variable that is fixed at it. The variable is called {@code initial name}, and lies in the
   * stage with index 0. {@link StochasticProgram#withInitialState} changes the value.
   */
  public Variable addInitialState(String stateName, double value) {
    Map<String, Variable> state = stages.isEmpty() ? waitingState : stage(0).initialState;
    checkArgument(!state.containsKey(stateName), "there already is an initial %s", stateName);
    String variableName = "initial " + stateName;
    Variable variable =
        stages.isEmpty()
            ? new Variable(0, state.size(), variableName, 0, value, value)
            : stage(0).addVariable(variableName, 0, value, value);
    state.put(stateName, variable);
    return variable;
  }

  /**
   * Discounts each stage by this factor against the one before, unless {@link #discountAfter} gives
   * another. Costs are still written undiscounted, in outcomes too.
   */
  public ProgramBuilder discount(double factor) {
    checkDiscount(factor);
    discount = factor;
    return this;
  }

  /** Returns the stage with this index, from 0. */
  public StageBuilder stage(int index) {
    checkArgument(index >= 0 && index < stages.size(), "there is no stage with index %s", index);
    return stages.get(index);
  }

  /** Returns the one node of the first stage. */
  public NodeBuilder root() {
    return stage(0).nodesOrDefault().get(0);
  }

  /**
   * Adds a scenario by its differences from the stage templates, which are the base case. Scenarios
   * share nodes for as long as their data agree. Those of probability zero are dropped.
   */
  public ProgramBuilder addScenario(String scenarioName, double probability, Outcome differences) {
    scenarios.add(scenarioName, probability, false, differences);
    return this;
  }

  /** Adds a scenario as {@link #addScenario} does, weighted by how often it was observed. */
  public ProgramBuilder addObservedScenario(
      String scenarioName, double frequency, Outcome differences) {
    scenarios.add(scenarioName, frequency, true, differences);
    return this;
  }

  /** Replaces the expectation by a nested risk measure, where no stage or node has its own. */
  public ProgramBuilder risk(RiskMeasure measure) {
    risk = measure;
    return this;
  }

  /**
   * Lets the stages from {@code first} to the last repeat for ever. Call it once all stages are
   * added, then give the last stage's nodes transitions to those of {@code first}. If none has any
   * and {@code first} has one node, all lead to that.
   *
   * <p>In such a program a node's probabilities may add up to less than 1, and their sum is the
   * factor by which all later costs are discounted. Every cycle needs a discount.
   *
   * @param first any stage but the program's first
   * @param carried for a variable from before the cycle, the variable whose value it takes each
   *     time the cycle starts again: the opening stock takes that of the closing stock. A variable
   *     that is not listed keeps its value for ever.
   */
  public ProgramBuilder repeatFrom(StageBuilder first, Map<Variable, Variable> carried) {
    checkState(cycle == null, "the program already has a cycle");
    checkArgument(first.program == this, "%s belongs to another program", Stage.title(first.name));
    checkArgument(
        first.index > 0, "the first stage cannot repeat; put one before it that sets the state");
    Set<Variable> sources = new HashSet<>();
    carried.forEach(
        (opening, closing) -> {
          for (Variable variable : List.of(opening, closing)) {
            checkArgument(
                variable.stage() < stages.size()
                    && variable.equals(stage(variable.stage()).variables.get(variable.name())),
                "%s belongs to another program",
                variable);
          }
          checkArgument(
              opening.stage() < first.index, "%s is not decided before the cycle", opening);
          checkArgument(sources.add(closing), "%s is carried into two variables", closing);
        });
    cycle = new Cycle(first.index, carried);
    return this;
  }

  /**
   * Discounts all that follows a stage, in place of {@link #discount}. In a program with a cycle
   * the factor goes into the probabilities of the stage's transitions; in others, into the later
   * stages' {@link Stage#discount}.
   */
  public ProgramBuilder discountAfter(StageBuilder stage, double factor) {
    checkArgument(stage.program == this, "%s belongs to another program", Stage.title(stage.name));
    checkDiscount(factor);
    discounts.put(stage.index, factor);
    return this;
  }

  private static void checkDiscount(double factor) {
    checkArgument(factor > 0 && factor <= 1, "a discount factor cannot be %s", factor);
  }

  /** Returns the index of the stage that follows one. */
  int after(StageBuilder stage) {
    return cycle != null && stage.index == stages.size() - 1 ? cycle.firstStage() : stage.index + 1;
  }

  /** Returns the program. A builder builds once. */
  public StochasticProgram build() {
    checkState(!stages.isEmpty(), "a program needs at least one stage");
    checkState(!built, "this builder has already built its program");
    built = true;
    scenarios.growTree();
    stages.forEach(StageBuilder::nodesOrDefault);
    if (cycle != null) {
      leadBackByDefault(stage(cycle.firstStage()));
    }
    List<NodeBuilder> ordered = reachableNodes();
    List<Node> nodes = freeze(ordered);
    // A short linear solve would notice the classes that this loads.
    if (stages.stream().anyMatch(stage -> stage.quadratic != null || !stage.priceTerms.isEmpty())) {
      addQuadraticTerms(nodes);
    }
    List<Stage> templates = new ArrayList<>();
    double weight = 1;
    for (StageBuilder stage : stages) {
      checkChanceConstraints(stage);
      stage.discount *= weight;
      weight *= cycle == null ? factorAfter(stage) : 1;
      templates.add(new Stage(stage));
    }
    StochasticProgram program =
        new StochasticProgram(
            name, sense, risks(ordered, nodes), templates, nodes, returns(ordered));
    // Readers and samplers build trees too, and their callers hear of foresight from the result.
    for (String warning : scenarios.given ? program.warnings() : program.stageWarnings()) {
      if (!knownWarnings.contains(warning)) {
        System.getLogger("org.coppice").log(System.Logger.Level.WARNING, name + ": " + warning);
      }
    }
    if (cycle != null) {
      Returns.checkDiscounted(program.nodes());
    }
    return program;
  }

  /** Which factors are prices depends on what the nodes fix, in a copy of the stages too. */
  private void addQuadraticTerms(List<Node> nodes) {
    Supplier<ExogenousVariables> search =
        () -> new ExogenousVariables(stages, nodes, cycle != null);
    Supplier<ExogenousVariables> written = Suppliers.memoize(search::get);
    for (StageBuilder stage : stages) {
      if (stage.quadratic != null) {
        new QuadraticTerms(stage, "objective", sense.sign())
            .addToObjective(stage.quadratic.build(), written.get());
      }
    }
    if (stages.stream().allMatch(stage -> stage.priceTerms.isEmpty())) {
      return;
    }
    ExogenousVariables all = search.get();
    for (StageBuilder stage : stages) {
      stage.exogenous = all.of(stage);
      for (PriceTerm term : stage.priceTerms) {
        checkArgument(
            all.contains(term.price()),
            "the price %s of %s must stay out of the reach of decisions",
            term.price(),
            Stage.title(stage.name));
      }
    }
  }

  private void checkChanceConstraints(StageBuilder stage) {
    for (ChanceConstraint chance : stage.chanceConstraints) {
      checkArgument(
          stage.index == 1 && stages.size() == 2 && cycle == null,
          "the chance constraint %s must lie in the second of two stages",
          chance.name());
      for (Constraint row : chance.rows()) {
        checkArgument(
            !stage.randomParameters.contains(Parameter.range(row)),
            "the chance constraint %s cannot hold %s, which has a random range",
            chance.name(),
            row);
      }
    }
  }

  private Risks risks(List<NodeBuilder> ordered, List<Node> nodes) {
    Map<Integer, RiskMeasure> ofStage = new HashMap<>();
    for (StageBuilder stage : stages) {
      ofStage.put(stage.index, requireNonNullElse(stage.risk, risk));
    }
    Risks general = Risks.everywhere(risk).withStages(ofStage);
    return general.withNodes(
        nodes, node -> requireNonNullElse(ordered.get(node.index()).risk, general.after(node)));
  }

  private void leadBackByDefault(StageBuilder first) {
    List<NodeBuilder> last = stage(stages.size() - 1).nodesOrDefault();
    if (first.nodes.size() == 1 && last.stream().allMatch(node -> node.transitions.isEmpty())) {
      last.forEach(node -> node.addTransition(first.nodesOrDefault().get(0), 1));
    }
  }

  private @Nullable Returns returns(List<NodeBuilder> ordered) {
    if (cycle == null) {
      return null;
    }
    Map<NodeBuilder, Integer> indices = new HashMap<>();
    ordered.forEach(node -> indices.put(node, indices.size()));
    List<Returns.Arc> arcs = new ArrayList<>();
    for (NodeBuilder node : ordered) {
      node.transitions.forEach(
          (target, probability) -> {
            if (probability > 0 && target.stage.index <= node.stage.index) {
              arcs.add(
                  new Returns.Arc(
                      requireNonNull(indices.get(node)),
                      requireNonNull(indices.get(target)),
                      probability * discountOf(node)));
            }
          });
    }
    checkArgument(
        !arcs.isEmpty(),
        "no transition leads back to %s",
        Stage.title(stage(cycle.firstStage()).name));
    return new Returns(cycle, List.copyOf(arcs));
  }

  private double discountOf(NodeBuilder node) {
    return cycle == null ? 1 : factorAfter(node.stage);
  }

  private double factorAfter(StageBuilder stage) {
    return discounts.getOrDefault(stage.index, startsWithDraw && stage.index == 0 ? 1 : discount);
  }

  private List<NodeBuilder> reachableNodes() {
    Set<NodeBuilder> reached = new HashSet<>(List.of(root()));
    Deque<NodeBuilder> open = new ArrayDeque<>(reached);
    while (!open.isEmpty()) {
      open.remove()
          .transitions
          .forEach(
              (target, probability) -> {
                if (probability > 0 && reached.add(target)) {
                  open.add(target);
                }
              });
    }
    List<NodeBuilder> ordered = new ArrayList<>();
    for (StageBuilder stage : stages) {
      int before = ordered.size();
      stage.nodes.values().stream().filter(reached::contains).forEach(ordered::add);
      checkArgument(ordered.size() > before, "no transition leads to %s", Stage.title(stage.name));
    }
    return ordered;
  }

  private List<Node> freeze(List<NodeBuilder> ordered) {
    Map<NodeBuilder, Node> frozen = new HashMap<>();
    List<Node> lastFirst = new ArrayList<>();
    for (int index = ordered.size() - 1; index >= 0; index--) {
      NodeBuilder source = ordered.get(index);
      List<Transition> transitions = new ArrayList<>();
      double sum = 0;
      for (Map.Entry<NodeBuilder, Double> arc : source.transitions.entrySet()) {
        sum += arc.getValue();
        if (arc.getValue() > 0 && arc.getKey().stage.index > source.stage.index) {
          transitions.add(
              new Transition(
                  requireNonNull(frozen.get(arc.getKey())), arc.getValue() * discountOf(source)));
        }
      }
      if (cycle != null) {
        checkArgument(
            sum <= 1 + Returns.ROUNDING,
            "the probabilities of the transitions from %s add up to %s, more than 1",
            source.name,
            sum);
      } else if (!source.transitions.isEmpty()) {
        Probabilities.checkSum(sum, "the transitions from " + source.name);
      }
      Node node =
          new Node(
              index,
              source.stage.index,
              source.name,
              source.data,
              distributionsOf(source),
              transitions);
      checkArgument(
          index > 0 || node.outcomeCount() == 1,
          "the first stage cannot be random when addStage adds it; use addRandomFirstStage");
      frozen.put(source, node);
      lastFirst.add(node);
    }
    return lastFirst;
  }

  private static List<Distribution> distributionsOf(NodeBuilder node) {
    List<Distribution> all = new ArrayList<>(node.stage.distributions);
    all.addAll(node.distributions);
    Set<Parameter> seen = new HashSet<>();
    for (Distribution distribution : all) {
      for (Parameter parameter : distribution.parameters()) {
        checkArgument(seen.add(parameter), "%s has two distributions", parameter);
      }
    }
    for (Distribution distribution : node.stage.distributions) {
      for (Parameter parameter : distribution.parameters()) {
        checkArgument(
            !node.data.sets(parameter) || !distribution.alwaysSets(parameter),
            "the stage's distribution would replace the value that node %s gives %s; give each"
                + " node a distribution of its own",
            node.name,
            parameter);
      }
    }
    return all;
  }
}
