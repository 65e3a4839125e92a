package org.coppice.io.replay;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import org.coppice.model.ContinuousDistribution;
import org.coppice.model.DiscreteDistribution;
import org.coppice.model.Distribution;
import org.coppice.model.Node;
import org.coppice.model.Outcome;
import org.coppice.model.Parameter;
import org.coppice.model.Stage;
import org.coppice.model.StochasticProgram;
import org.coppice.model.Transition;

/** The nodes of one stage, among which an observation finds the nearest. */
public final class StageNodes {
  private final Stage stage;
  private final List<Node> nodes;
  private final boolean tree;

  /** For each node, the mean of each of the stage's random parameters. */
  private final Map<Node, double[]> means = new HashMap<>();

  /** Surveys the nodes of a stage at which a path can be observed. */
  public StageNodes(StochasticProgram program, int index, Predicate<Node> observable) {
    stage = program.stage(index);
    nodes = program.nodes(index).stream().filter(observable).toList();
    Set<Node> entered = new HashSet<>();
    tree =
        program.cycle().isEmpty()
            && program.nodes(Math.max(0, index - 1)).stream()
                .flatMap(node -> node.transitions().stream())
                .map(Transition::target)
                .filter(observable)
                .allMatch(entered::add);
  }

  /**
   * Returns the nodes to choose from. A node of a tree stands for its whole past, so there only the
   * children count. A lattice may lack a transition just because its data did.
   */
  public List<Node> choices(List<Node> successors) {
    return tree ? successors : nodes;
  }

  /** Returns a parameter in which some nodes differ, and which has not been observed. */
  public Optional<Parameter> unobserved(List<Node> choices, Outcome observed) {
    List<Parameter> random = stage.randomParameters();
    double[] first = means(choices.get(0));
    for (int k = 0; k < random.size(); k++) {
      int position = k;
      if (!observed.sets(random.get(k))
          && choices.stream().anyMatch(node -> means(node)[position] != first[position])) {
        return Optional.of(random.get(k));
      }
    }
    return Optional.empty();
  }

  /**
   * Returns the likeliest node that has these very values, or else the one whose means are nearest.
   *
   * @param arcs the transitions from the node before
   */
  public Node nearest(List<Node> choices, List<Transition> arcs, Outcome observed) {
    Map<Node, Double> chances = new HashMap<>();
    arcs.forEach(arc -> chances.put(arc.target(), arc.probability()));
    Map<Node, Double> distances = distances(choices, observed);
    Map<Node, Double> matches = new HashMap<>();
    choices.forEach(node -> matches.put(node, likelihood(node, observed)));
    return Collections.max(
        choices,
        Comparator.<Node>comparingDouble(
                node -> matches.getOrDefault(node, 0.0) * chances.getOrDefault(node, 0.0))
            .thenComparing(node -> matches.getOrDefault(node, 0.0) > 0)
            .thenComparingDouble(node -> -distances.getOrDefault(node, 0.0))
            .thenComparingDouble(node -> chances.getOrDefault(node, 0.0)));
  }

  /**
   * Each number's squared distances are divided by their sum over the nodes. That frees them of
   * units, and a number in which the nodes hardly differ has no say.
   */
  private Map<Node, Double> distances(List<Node> choices, Outcome observed) {
    Map<Node, Double> distances = new HashMap<>();
    double[] squares = new double[choices.size()];
    for (int k = 0; k < observed.size(); k++) {
      int position = Collections.binarySearch(stage.randomParameters(), observed.parameter(k));
      if (position < 0) {
        continue;
      }
      double value = observed.value(k);
      Arrays.setAll(squares, n -> Math.pow(means(choices.get(n))[position] - value, 2));
      double sum = Arrays.stream(squares).filter(Double::isFinite).sum();
      for (int n = 0; n < squares.length; n++) {
        double share = Double.isInfinite(squares[n]) ? 1 : squares[n] > 0 ? squares[n] / sum : 0;
        distances.merge(choices.get(n), share, Double::sum);
      }
    }
    return distances;
  }

  private double likelihood(Node node, Outcome observed) {
    List<Parameter> fixed = new ArrayList<>(stage.randomParameters());
    double product = 1;
    for (Distribution distribution : node.distributions()) {
      if (!(distribution instanceof DiscreteDistribution discrete)) {
        return 0;
      }
      double sum = 0;
      for (int k = 0; k < discrete.outcomes().size(); k++) {
        if (agree(node, discrete.outcomes().get(k), observed, discrete.parameters())) {
          sum += discrete.probability(k);
        }
      }
      product *= sum;
      fixed.removeAll(new HashSet<>(discrete.parameters()));
    }
    return agree(node, Outcome.none(), observed, fixed) ? product : 0;
  }

  private boolean agree(Node node, Outcome drawn, Outcome observed, List<Parameter> parameters) {
    for (Parameter parameter : parameters) {
      double own = drawn.valueOr(parameter, atNode(node, parameter));
      if (observed.valueOr(parameter, own) != own) {
        return false;
      }
    }
    return true;
  }

  private double atNode(Node node, Parameter parameter) {
    return node.data().valueOr(parameter, stage.baseValue(parameter));
  }

  /** Returns the mean of each random parameter at a node. */
  public Outcome meanOutcome(Node node) {
    return Outcome.of(stage.randomParameters(), means(node));
  }

  private double[] means(Node node) {
    return means.computeIfAbsent(node, this::findMeans);
  }

  private double[] findMeans(Node node) {
    List<Parameter> random = stage.randomParameters();
    double[] found = random.stream().mapToDouble(one -> atNode(node, one)).toArray();
    for (Distribution distribution : node.distributions()) {
      for (Parameter parameter : distribution.parameters()) {
        int position = Collections.binarySearch(random, parameter);
        found[position] = mean(distribution, parameter, found[position]);
      }
    }
    return found;
  }

  private static double mean(Distribution distribution, Parameter parameter, double otherwise) {
    if (!(distribution instanceof DiscreteDistribution discrete)) {
      return ((ContinuousDistribution) distribution).mean();
    }
    double sum = 0;
    for (int k = 0; k < discrete.outcomes().size(); k++) {
      sum += discrete.probability(k) * discrete.outcomes().get(k).valueOr(parameter, otherwise);
    }
    return sum;
  }
}
