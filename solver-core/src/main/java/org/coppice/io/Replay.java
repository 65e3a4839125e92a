package org.coppice.io;

import static com.google.common.base.Preconditions.checkArgument;

import com.google.common.collect.ImmutableMap;
import com.google.common.collect.ListMultimap;
import com.google.common.collect.Lists;
import com.google.common.collect.Maps;
import com.google.common.collect.Multimaps;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.coppice.internal.Cycles;
import org.coppice.internal.EarlierValues;
import org.coppice.io.files.Listing;
import org.coppice.io.replay.ObservedVariables;
import org.coppice.io.replay.ParameterNames;
import org.coppice.io.replay.StageNodes;
import org.coppice.io.sof.NodeMeanings;
import org.coppice.model.Exogenous;
import org.coppice.model.Node;
import org.coppice.model.Outcome;
import org.coppice.model.Parameter;
import org.coppice.model.Stage;
import org.coppice.model.StochasticProgram;
import org.coppice.model.Transition;
import org.coppice.sampling.Step;

/**
 * Follows what was observed through a program, stage by stage. Each step is at the nearest node,
 * whose cuts a policy then uses, and has the true values, on which it decides. A replay serves one
 * thread.
 *
 * <p>An observation is named after a random parameter, as in {@code rhs:DEMAND}; after a random
 * variable of a StochOptFormat file; or after a variable that no decision affects.
 */
public final class Replay {
  private record StageView(
      StageNodes nodes,
      ObservedVariables variables,
      Map<String, Parameter> parameters,
      Set<String> names) {}

  private final StochasticProgram program;
  private final NodeMeanings meanings;
  private final List<StageView> stages = new ArrayList<>();
  private final List<Step> steps = new ArrayList<>();
  private EarlierValues earlier;

  private Replay(StochasticProgram program, NodeMeanings meanings) {
    this.program = program;
    this.meanings = meanings;
    earlier = new EarlierValues(program);
    ListMultimap<Integer, Exogenous> exogenous =
        Multimaps.index(program.exogenousVariables(), one -> one.variable().stage());
    for (Stage stage : program.stages()) {
      ObservedVariables variables = new ObservedVariables(stage, exogenous.get(stage.index()));
      ImmutableMap.Builder<String, Parameter> named = ImmutableMap.builder();
      stage.randomParameters().forEach(random -> named.put(ParameterNames.of(random), random));
      Map<String, Parameter> parameters = named.buildKeepingLast();
      Set<String> names = new LinkedHashSet<>();
      program.nodes(stage.index()).forEach(node -> names.addAll(meanings.at(node).names()));
      names.addAll(variables.names());
      names.addAll(parameters.keySet());
      StageNodes nodes = new StageNodes(program, stage.index(), this::isObservable);
      stages.add(new StageView(nodes, variables, parameters, names));
    }
  }

  /** Returns a replay that stands before a program's first stage. */
  public static Replay of(StochasticProgram program) {
    boolean empty =
        program.stage(0).variables().stream().allMatch(program.root()::fixes)
            && program.stage(0).constraints().isEmpty();
    return new Replay(program, new NodeMeanings(Map.of(), Set.of(), empty));
  }

  /** Returns a replay that also knows a file's random variables by name. */
  public static Replay of(SofProblem problem) {
    return new Replay(problem.program(), problem.meanings);
  }

  /** Returns the program. */
  public StochasticProgram program() {
    return program;
  }

  /** Returns the names of what can be observed in the stage with this index. */
  public Set<String> names(int stage) {
    return Collections.unmodifiableSet(stages.get(stage).names);
  }

  /** Returns whether the path goes on. */
  public boolean hasNext() {
    return steps.isEmpty() || !arcs().isEmpty();
  }

  /** Returns the index of the stage that comes next. */
  public int nextStage() {
    return Cycles.stageAt(program, steps.size());
  }

  /**
   * Takes the next step.
   *
   * @throws IllegalArgumentException if a name is not among the stage's, or a value is lacking
   */
  public Step next(Map<String, Double> observed) {
    return next(Outcome.none(), observed);
  }

  /** Takes the next step, in which some parameters are known without their names. */
  public Step next(Outcome known, Map<String, Double> observed) {
    StageNodes nodes = view().nodes;
    List<Node> successors = successors();
    if (known.size() == 0 && observed.isEmpty()) {
      if (successors.size() != 1) {
        throw needsLabel("nothing tells which node comes next;", successors);
      }
      return nextAt(successors.get(0), known, observed);
    }
    List<Node> choices = nodes.choices(successors);
    Node first = choices.get(0);
    Outcome values = values(first, known, observed);
    if (choices.size() == 1) {
      return arrive(first, values, observed);
    }
    Parameter lacking = nodes.unobserved(choices, values).orElse(null);
    if (lacking != null) {
      throw needsLabel(
          "there is no value for "
              + nameOf(first, lacking, observed)
              + ", in which the nodes differ; without it",
          successors);
    }
    if (choices.stream()
            .map(meanings::at)
            .distinct()
            .map(own -> own.at(observed))
            .distinct()
            .count()
        > 1) {
      throw needsLabel("the nodes differ in their subproblems, so", successors);
    }
    return nextAt(nodes.nearest(choices, arcs(), values), known, observed);
  }

  private static IllegalArgumentException needsLabel(String reason, List<Node> successors) {
    return new IllegalArgumentException(
        reason + " the label must be one of " + Listing.some(successors));
  }

  /** Returns the steps so far, and starts a new path. */
  public List<Step> finish() {
    List<Step> path = List.copyOf(steps);
    steps.clear();
    earlier = new EarlierValues(program);
    return path;
  }

  /** Takes the next step to a given node, which need not be a successor. */
  Step nextAt(Node node, Outcome known, Map<String, Double> observed) {
    return arrive(node, values(node, known, observed), observed);
  }

  /** Returns the nodes that the program's transitions lead to next. */
  List<Node> successors() {
    List<Node> all =
        steps.isEmpty() ? List.of(program.root()) : Lists.transform(arcs(), Transition::target);
    List<Node> observable = all.stream().filter(this::isObservable).toList();
    return observable.isEmpty() ? all : observable;
  }

  /** Returns whether the program has a transition to a node from where the path is. */
  boolean leadsTo(Node node) {
    return steps.isEmpty() || arcs().stream().anyMatch(arc -> arc.target().equals(node));
  }

  /** Returns whether the first stage only holds the initial state. */
  boolean startsEmpty() {
    return meanings.startsEmpty();
  }

  private boolean isObservable(Node node) {
    return !meanings.ends().contains(node);
  }

  private List<Transition> arcs() {
    return steps.isEmpty() ? List.of() : steps.get(steps.size() - 1).node(program).transitions();
  }

  private StageView view() {
    checkArgument(hasNext(), "the path has ended in stage %s", steps.size());
    return stages.get(nextStage());
  }

  private Outcome values(Node node, Outcome known, Map<String, Double> observed) {
    StageView view = view();
    Outcome.Builder stated = Outcome.builder();
    observed.forEach(
        (name, value) -> {
          checkArgument(
              view.names.contains(name), "%s is not random in stage %s", name, node.stage() + 1);
          checkArgument(!value.isNaN(), "%s has no value", name);
          Parameter parameter = view.parameters.get(name);
          if (parameter != null) {
            stated.set(parameter, value);
          }
        });
    Outcome values = known.and(meanings.at(node).at(observed)).and(stated.build());
    Map<String, Double> variables = Maps.filterKeys(observed, view.variables.names()::contains);
    if (variables.isEmpty()) {
      return values;
    }
    Outcome typical = view.nodes.meanOutcome(node).and(values);
    return values.and(view.variables.explain(variables, typical, earlier)).and(stated.build());
  }

  private Step arrive(Node node, Outcome values, Map<String, Double> observed) {
    boolean certain = node.outcomeCount() == 1;
    // A parameter that lacks one of its random variables would lose the others' values too.
    List<Parameter> needed = new ArrayList<>(meanings.at(node).touchedBy(observed));
    if (!certain) {
      node.distributions().forEach(distribution -> needed.addAll(distribution.parameters()));
    }
    for (Parameter parameter : needed) {
      if (!values.sets(parameter)) {
        throw new IllegalArgumentException(
            "there is no value for " + nameOf(node, parameter, observed));
      }
    }
    Step step = Step.of(node, certain ? node.outcome(0).and(values) : values);
    earlier.add(view().variables.values(step.outcome(), earlier));
    steps.add(step);
    return step;
  }

  private String nameOf(Node node, Parameter parameter, Map<String, Double> observed) {
    String own = ParameterNames.of(parameter);
    return meanings
        .at(node)
        .lackedBy(parameter, observed)
        .map(name -> name + " (" + own + ")")
        .orElse(own);
  }
}
