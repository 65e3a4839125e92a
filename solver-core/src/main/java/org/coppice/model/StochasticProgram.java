package org.coppice.model;

import com.google.common.collect.Lists;
import java.io.Serializable;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * A multistage stochastic program: stage templates, and a graph of nodes that hold only what
 * differs from them. Immutable. The scenario tree is the set of paths through the graph and the
 * nodes' outcomes; it is never stored.
 *
 * <pre>{@code
 * ProgramBuilder model = StochasticProgram.maximize("newsvendor");
 * Variable buy = model.addStage("morning").addVariable("buy", -1);
 * StageBuilder day = model.addStage("day");
 * Variable sell = day.addVariable("sell", 1.5);
 * day.addConstraint("stock", sell.minus(buy).atMost(0));
 * day.addRandom(Distribution.discrete(
 *     Parameter.upperBound(sell), new double[] {10, 14}, new double[] {0.4, 0.6}));
 * StochasticProgram program = model.build();
 * }</pre>
 */
public final class StochasticProgram implements Serializable {
  private final String name;
  private final Sense sense;
  private final Risks risks;
  private final List<Stage> stages;

  /** Targets come before their sources, so that serialization does not recurse along paths. */
  private final List<Node> nodesLastFirst;

  private final @Nullable Returns returns;

  StochasticProgram(
      String name,
      Sense sense,
      Risks risks,
      List<Stage> stages,
      List<Node> nodesLastFirst,
      @Nullable Returns returns) {
    this.name = name;
    this.sense = sense;
    this.risks = risks;
    this.stages = List.copyOf(stages);
    this.nodesLastFirst = List.copyOf(nodesLastFirst);
    this.returns = returns;
    closeCycle();
  }

  /** Starts a program that minimises. */
  public static ProgramBuilder minimize(String name) {
    return new ProgramBuilder(name, Sense.MINIMIZE);
  }

  /** Starts a program that maximises. */
  public static ProgramBuilder maximize(String name) {
    return new ProgramBuilder(name, Sense.MAXIMIZE);
  }

  /** Returns the name. */
  public String name() {
    return name;
  }

  /** Returns the direction of the objective. */
  public Sense sense() {
    return sense;
  }

  /** Returns the measure of the stages and nodes that have none of their own. */
  public RiskMeasure risk() {
    return risks.general();
  }

  /** Returns the measure with which a node weighs its children. */
  public RiskMeasure risk(Node node) {
    return risks.after(node);
  }

  /**
   * Returns the measure of {@link #risk(Node)}, ready to weigh: one that depends on the children's
   * outcomes has been given them.
   */
  public RiskMeasure riskGivenOutcomes(Node node) {
    if (!(risk(node) instanceof RiskMeasure.OfOutcomes measure)) {
      return risk(node);
    }
    List<Outcome> outcomes = new ArrayList<>();
    for (Transition arc : node.transitions()) {
      Stage stage = stage(arc.target().stage());
      Outcome.Builder base = Outcome.builder();
      stage.randomParameters().forEach(random -> base.set(random, stage.baseValue(random)));
      Outcome template = base.build();
      for (int k = 0; k < arc.target().outcomeCount(); k++) {
        outcomes.add(template.and(arc.target().outcome(k)));
      }
    }
    return outcomes.isEmpty() ? RiskMeasure.expectation() : measure.given(List.copyOf(outcomes));
  }

  /** Returns whether no stage has a {@link CurveTerm} or a {@link PriceTerm}. */
  public boolean isLinear() {
    return stages.stream().allMatch(Stage::isLinear);
  }

  /** Returns whether some stage has a {@link PriceTerm}. */
  public boolean hasPriceTerms() {
    return stages.stream().anyMatch(stage -> !stage.priceTerms().isEmpty());
  }

  /** Returns whether some stage has a {@link ChanceConstraint}. */
  public boolean hasChanceConstraints() {
    return stages.stream().anyMatch(stage -> !stage.chanceConstraints().isEmpty());
  }

  /** Returns whether the objective is the plain expectation. */
  public boolean isRiskNeutral() {
    return risks.isNeutral();
  }

  /** Returns the variables of {@link ProgramBuilder#addInitialState}, by the names given there. */
  public Map<String, Variable> initialState() {
    return stages.get(0).initialState;
  }

  /**
   * Returns what in the model is legal but probably not meant, such as scenarios that know their
   * future. Results repeat these warnings.
   */
  public List<String> warnings() {
    List<String> all = new ArrayList<>(stageWarnings());
    if (returns == null && stages.size() > 2 && nodesLastFirst.size() > stages.size()) {
      Foresight.warning(this).ifPresent(all::add);
    }
    return List.copyOf(all);
  }

  List<String> stageWarnings() {
    return stages.stream().flatMap(stage -> stage.warnings.stream()).toList();
  }

  /**
   * Returns the variables that no decision affects, each after those that it follows from. On a
   * cycle they are those of the first round.
   */
  public List<Exogenous> exogenousVariables() {
    List<StageBuilder> copies = copyStages().stages;
    ExogenousVariables search = new ExogenousVariables(copies, nodes(), false);
    return copies.stream().flatMap(stage -> search.of(stage).stream()).toList();
  }

  /** Returns the stages, in order. */
  public List<Stage> stages() {
    return stages;
  }

  /** Returns the stage with this index, from 0. */
  public Stage stage(int index) {
    return stages.get(index);
  }

  /** Returns how the stages repeat, or nothing if the horizon is finite. */
  public Optional<Cycle> cycle() {
    return Optional.ofNullable(returns).map(Returns::cycle);
  }

  /** Returns the one node of the first stage. */
  public Node root() {
    return nodesLastFirst.get(nodesLastFirst.size() - 1);
  }

  /** Returns all nodes of the graph, stage by stage. */
  public List<Node> nodes() {
    return Lists.reverse(nodesLastFirst);
  }

  /** Returns the nodes of one stage. */
  public List<Node> nodes(int stage) {
    Objects.checkIndex(stage, stages.size());
    return nodes().subList(firstNodeOf(stage), firstNodeOf(stage + 1));
  }

  /** Returns a node by its name, or throws {@link IllegalArgumentException}. */
  public Node node(int stage, String nodeName) {
    for (Node node : nodes(stage)) {
      if (node.name().equals(nodeName)) {
        return node;
      }
    }
    throw new IllegalArgumentException(stage(stage).title() + " has no node " + nodeName);
  }

  /** Returns the number of scenarios, or nothing with a cycle or a continuous distribution. */
  public Optional<BigInteger> scenarioCount() {
    if (returns != null) {
      return Optional.empty();
    }
    BigInteger[] below = new BigInteger[nodesLastFirst.size()];
    for (Node node : nodesLastFirst) {
      BigInteger count = node.transitions().isEmpty() ? BigInteger.ONE : BigInteger.ZERO;
      for (Transition transition : node.transitions()) {
        count = count.add(below[transition.target().index()]);
      }
      for (Distribution distribution : node.distributions()) {
        if (!(distribution instanceof DiscreteDistribution discrete)) {
          return Optional.empty();
        }
        count = count.multiply(BigInteger.valueOf(discrete.outcomes().size()));
      }
      below[node.index()] = count;
    }
    return Optional.of(below[0]);
  }

  /** Returns the number of scenario-tree nodes in each stage. Counts may be infinite. */
  public double[] treeNodeCounts() {
    double[] paths = new double[nodesLastFirst.size()];
    double[] counts = new double[stages.size()];
    paths[0] = 1;
    for (Node node : nodes()) {
      double copies = paths[node.index()] * node.outcomeCount();
      counts[node.stage()] += copies;
      for (Transition transition : node.transitions()) {
        paths[transition.target().index()] += copies;
      }
    }
    if (returns != null) {
      Arrays.fill(counts, returns.cycle().firstStage(), counts.length, Double.POSITIVE_INFINITY);
    }
    return counts;
  }

  /** Returns the same coefficients, optimised in the given direction. */
  public StochasticProgram withSense(Sense direction) {
    return new StochasticProgram(name, direction, risks, stages, nodesLastFirst, returns);
  }

  /** Returns the same program under one nested risk measure, at every stage and node. */
  public StochasticProgram withRisk(RiskMeasure measure) {
    return new StochasticProgram(
        name, sense, Risks.everywhere(measure), stages, nodesLastFirst, returns);
  }

  /** Returns the program in which one stage's nodes weigh their children by this measure. */
  public StochasticProgram withRiskAfter(int stage, RiskMeasure measure) {
    Objects.checkIndex(stage, stages.size());
    Risks changed =
        risks
            .withStages(Map.of(stage, measure))
            .withNodes(nodes(), node -> node.stage() == stage ? measure : risk(node));
    return new StochasticProgram(name, sense, changed, stages, nodesLastFirst, returns);
  }

  /**
   * Returns the program in which each node weighs its children by the measure that a function gives
   * it. Nodes can share their cuts only if their measures are equal.
   */
  public StochasticProgram withRiskAfter(Function<Node, RiskMeasure> measures) {
    return new StochasticProgram(
        name, sense, risks.withNodes(nodes(), measures), stages, nodesLastFirst, returns);
  }

  /** Returns the program with other values for some of the {@link #initialState}. */
  public StochasticProgram withInitialState(Map<String, ? extends Number> values) {
    Outcome.Builder changes = Outcome.builder();
    values.forEach(
        (stateName, value) -> {
          Variable variable = initialState().get(stateName);
          if (variable == null) {
            throw new IllegalArgumentException(
                "the initial state has no " + stateName + "; it is " + initialState().keySet());
          }
          changes.fix(variable, value.doubleValue());
        });
    return withFirstStage(changes.build());
  }

  /**
   * Returns the same objective with each stage's {@link Stage#discount} multiplied into its costs.
   * Random costs then lie closer together, which a Wasserstein measure notices.
   */
  public StochasticProgram withDiscountedCosts() {
    if (stages.stream().allMatch(stage -> stage.discount() == 1)) {
      return this;
    }
    ProgramBuilder copy = copyStages();
    copy.stages.forEach(PresentValues::discount);
    PresentValues values = new PresentValues(this);
    return copyGraph(copy, node -> values.of(node.data()), node -> values.of(node.distributions()));
  }

  /** Returns the program with every variable continuous. */
  public StochasticProgram relaxed() {
    ProgramBuilder copy = copyStages();
    copy.stages.forEach(stage -> stage.integers.clear());
    return copyGraph(copy, Node::data, Node::distributions);
  }

  /** Returns the program whose objective lacks the {@link PriceTerm}s. */
  public StochasticProgram withoutPriceTerms() {
    ProgramBuilder copy = copyStages();
    copy.stages.forEach(stage -> stage.priceTerms.clear());
    return copyGraph(copy, Node::data, Node::distributions);
  }

  /** Returns the program in which the rows of chance constraints must hold in every outcome. */
  public StochasticProgram withoutChanceConstraints() {
    ProgramBuilder copy = copyStages();
    copy.stages.forEach(stage -> stage.chanceConstraints.clear());
    return copyGraph(copy, Node::data, Node::distributions);
  }

  /** Returns the program with further changes to its first stage, such as fixed decisions. */
  public StochasticProgram withFirstStage(Outcome changes) {
    return withNodes(
        node -> node.index() > 0 ? node.data() : node.outcome(0).and(changes),
        node -> node.index() > 0 ? node.distributions() : List.of());
  }

  /** Returns the same stages and graph, with the data and distributions of each node replaced. */
  public StochasticProgram withNodes(
      Function<Node, Outcome> data, Function<Node, List<Distribution>> distributions) {
    return copyGraph(copyStages(), data, distributions);
  }

  /**
   * Starts a program with the same name, sense, risk measure and stages, but no nodes or cycle yet.
   */
  public ProgramBuilder copyStages() {
    return copyStages(stages.size());
  }

  /** Starts a program as {@link #copyStages()} does, with the first {@code count} stages only. */
  public ProgramBuilder copyStages(int count) {
    ProgramBuilder copy = new ProgramBuilder(name, sense).risk(risk());
    copy.knownWarnings.addAll(stageWarnings());
    for (Stage stage : stages.subList(0, count)) {
      StageBuilder target = copy.addStage(stage.name()).addConstant(stage.constant());
      for (Variable variable : stage.variables()) {
        target.variables.put(variable.name(), variable);
        target.integers.set(variable.index(), stage.isInteger(variable));
        target.auxiliaries.set(variable.index(), stage.isAuxiliary(variable));
      }
      stage
          .constraints()
          .forEach(constraint -> target.constraints.put(constraint.name(), constraint));
      target.randomParameters.addAll(stage.randomParameters());
      target.initialState.putAll(stage.initialState);
      target.warnings.addAll(stage.warnings);
      target.copies.putAll(stage.copies);
      target.curveTerms.addAll(stage.curveTerms());
      target.priceTerms.addAll(stage.priceTerms());
      target.chanceConstraints.addAll(stage.chanceConstraints());
      target.discount = stage.discount();
      target.risk = risks.ofStage().get(stage.index());
    }
    return copy;
  }

  @Override
  public String toString() {
    return name;
  }

  private StochasticProgram copyGraph(
      ProgramBuilder copy,
      Function<Node, Outcome> data,
      Function<Node, List<Distribution>> distributions) {
    cycle().ifPresent(cycle -> copy.repeatFrom(copy.stage(cycle.firstStage()), cycle.carried()));
    List<NodeBuilder> copies = new ArrayList<>();
    for (Node node : nodes()) {
      NodeBuilder target = copy.stage(node.stage()).addNode(node.name(), data.apply(node));
      distributions.apply(node).forEach(target::addRandom);
      target.risk = risks.ofNode().get(node.index());
      copies.add(target);
    }
    for (Node node : nodes()) {
      for (Transition arc : node.transitions()) {
        copies.get(node.index()).addTransition(copies.get(arc.target().index()), arc.probability());
      }
    }
    return copy.build();
  }

  private void closeCycle() {
    if (returns != null) {
      returns.attachTo(nodes());
    }
  }

  private Object readResolve() {
    closeCycle();
    return this;
  }

  private int firstNodeOf(int stage) {
    List<Node> nodes = nodes();
    int low = 0;
    int high = nodes.size();
    while (low < high) {
      int middle = (low + high) >>> 1;
      if (nodes.get(middle).stage() < stage) {
        low = middle + 1;
      } else {
        high = middle;
      }
    }
    return low;
  }
}
