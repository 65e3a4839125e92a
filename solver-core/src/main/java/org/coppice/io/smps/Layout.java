package org.coppice.io.smps;

import static com.google.common.base.Preconditions.checkArgument;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.coppice.internal.Cycles;
import org.coppice.io.smps.Element.Mode;
import org.coppice.model.ContinuousDistribution;
import org.coppice.model.Distribution;
import org.coppice.model.Node;
import org.coppice.model.Outcome;
import org.coppice.model.Parameter;
import org.coppice.model.StochasticProgram;
import org.coppice.solver.UnsupportedProgramException;

/** Decides which of a program's numbers go into the core, into distributions and into scenarios. */
final class Layout {
  private static final int MAX_TREE_NODES = 1_000_000;

  /** A continuous distribution in the terms of an INDEP line. */
  record Law(String name, Mode mode, double first, double second, double coreValue) {
    static Law of(ContinuousDistribution given, double base) {
      double a = given.firstArgument();
      double b = given.secondArgument();
      double factor = given.factor();
      double offset = given.offset();
      return switch (given.family()) {
        case UNIFORM -> {
          double one = factor * a + offset;
          double other = factor * b + offset;
          yield new Law("UNIFORM", Mode.REPLACE, Math.min(one, other), Math.max(one, other), base);
        }
        case NORMAL ->
            new Law("NORMAL", Mode.REPLACE, factor * a + offset, Math.pow(factor * b, 2), base);
        case LOG_NORMAL -> {
          checkArgument(
              factor > 0 || offset == 0,
              "SMPS cannot hold %s, a lognormal value that is both negated and shifted",
              given.parameters().get(0));
          if (factor <= 0) {
            yield new Law("LOGNORM", Mode.MULTIPLY, a, b * b, factor);
          }
          Mode mode = offset == 0 ? Mode.REPLACE : Mode.ADD;
          yield new Law("LOGNORM", mode, a + Math.log(factor), b * b, offset == 0 ? base : offset);
        }
      };
    }
  }

  /** What is left to be listed as scenarios. */
  final StochasticProgram tree;

  /** The distributions that stay implicit. */
  final List<Distribution> independent = new ArrayList<>();

  final boolean needsScenarios;
  private final Map<Parameter, Double> coreValues = new HashMap<>();

  Layout(StochasticProgram program) {
    checkArgument(program.isRiskNeutral(), "SMPS cannot hold a risk measure");
    Cycles.refuse(program, "SMPS cannot hold it; write StochOptFormat");
    int last = program.stages().size() - 1;
    needsScenarios =
        program.nodes().size() > last + 1
            || program.nodes().stream()
                .flatMap(node -> node.transitions().stream())
                .anyMatch(transition -> transition.probability() != 1);
    // Few readers take SCENARIOS together with other sections, so they mix only if they must.
    boolean expand = needsScenarios && treeNodes(program) <= MAX_TREE_NODES;
    Set<Distribution> shared = expand ? Set.of() : share(program);
    tree =
        program.withNodes(
            node -> node.index() == 0 ? node.outcome(0) : node.data(),
            node ->
                node.index() == 0
                    ? List.of()
                    : node.distributions().stream().filter(d -> !shared.contains(d)).toList());
    if (treeNodes(tree) > MAX_TREE_NODES) {
      throw new UnsupportedProgramException(
          UnsupportedProgramException.Reason.TREE_TOO_LARGE,
          "SMPS would have to list a tree of more than "
              + MAX_TREE_NODES
              + " nodes; export a sample, fewer stages, or StochOptFormat");
    }
    tree.nodes().subList(0, needsScenarios ? 1 : last + 1).forEach(node -> fold(node.data()));
    for (Distribution distribution : independent) {
      if (distribution instanceof ContinuousDistribution continuous) {
        Parameter parameter = continuous.parameters().get(0);
        checkArgument(
            parameter.kind() != Parameter.Kind.RANGE, "SMPS cannot hold a continuous range");
        coreValues.put(parameter, Law.of(continuous, coreValue(parameter)).coreValue());
      }
    }
  }

  /** Returns the value that the core file gives a parameter. */
  double coreValue(Parameter parameter) {
    Double folded = coreValues.get(parameter);
    return folded != null ? folded : tree.stage(parameter.stage()).baseValue(parameter);
  }

  private void fold(Outcome data) {
    for (int k = 0; k < data.size(); k++) {
      coreValues.put(data.parameter(k), data.value(k));
    }
  }

  private static double treeNodes(StochasticProgram program) {
    double sum = 0;
    for (double count : program.treeNodeCounts()) {
      sum += count;
    }
    return sum;
  }

  /** Finds the distributions that every path meets, and that no scenario would interfere with. */
  private Set<Distribution> share(StochasticProgram program) {
    Set<Distribution> shared = new HashSet<>();
    for (int stage = 1; stage < program.stages().size(); stage++) {
      if (program.nodes(stage - 1).stream().anyMatch(node -> node.transitions().isEmpty())) {
        break;
      }
      List<Node> nodes = program.nodes(stage);
      List<Distribution> common = new ArrayList<>(nodes.get(0).distributions());
      for (Node node : needsScenarios ? nodes : List.<Node>of()) {
        common.retainAll(new HashSet<>(node.distributions()));
        common.removeIf(distribution -> overlap(distribution, node.data()));
      }
      independent.addAll(common);
      shared.addAll(common);
    }
    return shared;
  }

  private static boolean overlap(Distribution distribution, Outcome data) {
    return distribution.parameters().stream().anyMatch(data::sets);
  }
}
