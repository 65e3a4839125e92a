package org.coppice.fit;

import com.google.common.primitives.Doubles;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import org.coppice.fit.ScenarioGraph.Point;
import org.coppice.fit.csv.Numbering;
import org.coppice.model.NodeBuilder;
import org.coppice.model.Outcome;
import org.coppice.model.StageBuilder;
import org.coppice.model.Variable;

/** Makes the nodes of a graph into those of a program. */
final class GraphUnrolling implements Unrolling {
  private final ScenarioGraph graph;
  private final List<List<NodeBuilder>> added = new ArrayList<>();
  private List<Point> latest = List.of();

  GraphUnrolling(ScenarioGraph graph) {
    this.graph = graph;
  }

  @Override
  public List<Variable> addVariables(StageBuilder stage, int period) {
    List<Variable> variables = new ArrayList<>();
    for (String name : graph.series()) {
      double mean =
          graph.nodes(period).stream()
              .mapToDouble(node -> node.probability() * node.values().get(variables.size()))
              .sum();
      variables.add(stage.addVariable(name, 0, mean, mean));
    }
    addChanges(
        stage,
        period,
        values -> {
          Outcome.Builder fixed = Outcome.builder();
          for (int k = 0; k < values.length; k++) {
            fixed.fix(variables.get(k), values[k]);
          }
          return fixed.build();
        });
    return variables;
  }

  @Override
  public void addChanges(StageBuilder stage, int period, Function<double[], Outcome> changes) {
    List<Point> points = graph.nodes(period);
    List<String> names = Numbering.upTo(points.size());
    List<Outcome> data =
        points.stream().map(point -> changes.apply(Doubles.toArray(point.values()))).toList();
    List<NodeBuilder> nodes = new ArrayList<>();
    if (added.isEmpty() && (stage.index() > 0 || points.size() > 1)) {
      double[] start = new double[points.size()];
      Arrays.setAll(start, k -> graph.start().getOrDefault(k, 0.0));
      try {
        nodes.addAll(stage.addMarkovStates(names, data, new double[][] {start}));
      } catch (IllegalArgumentException e) {
        throw new IllegalArgumentException(
            e.getMessage()
                + "; a lattice or tree starts after a stage with one node, and shares its stages"
                + " with no other, so fit their series together",
            e);
      }
    } else {
      for (int k = 0; k < points.size(); k++) {
        nodes.add(stage.addNode(names.get(k), data.get(k)));
      }
      leadTo(nodes);
    }
    added.add(nodes);
    latest = points;
  }

  @Override
  public void leadBack(int first) {
    leadTo(added.get(first));
  }

  private void leadTo(List<NodeBuilder> targets) {
    for (int k = 0; k < latest.size(); k++) {
      NodeBuilder source = added.get(added.size() - 1).get(k);
      latest.get(k).successors().forEach((to, p) -> source.addTransition(targets.get(to), p));
    }
  }
}
