package org.coppice.cli.fit;

import com.google.common.collect.ImmutableMap;
import java.util.ArrayList;
import java.util.IntSummaryStatistics;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.coppice.cli.report.Chart;
import org.coppice.cli.report.LineChart;
import org.coppice.cli.report.Report;
import org.coppice.cli.report.Table;
import org.coppice.cli.report.Text;
import org.coppice.fit.ScenarioGraph;
import org.coppice.fit.ScenarioGraph.Point;
import org.coppice.fit.ScenarioSet;

/** Shows a lattice, a tree or a set of scenarios. Nodes count from 1. */
record GraphView(ScenarioGraph graph) implements FitView {
  private static final int MOST_ROWS = 2000;

  @Override
  public void addRows(Table summary) {
    IntSummaryStatistics sizes = periods().map(t -> graph.nodes(t).size()).summaryStatistics();
    summary
        .row(
            "Nodes in a period",
            (sizes.getMin() < sizes.getMax() ? sizes.getMin() + " to " : "") + sizes.getMax())
        .row("Distance to the paths", Text.number(graph.error(), 4));
  }

  @Override
  public Map<String, Object> json() {
    Map<String, Object> json = new LinkedHashMap<>();
    json.put("error", graph.error());
    if (graph instanceof ScenarioSet set) {
      json.put("kept_paths", set.paths());
    }
    json.put("start", fromOne(graph.start()));
    json.put(
        "nodes",
        periods().mapToObj(t -> graph.nodes(t).stream().map(GraphView::json).toList()).toList());
    return json;
  }

  @Override
  public void describe(Report page) {
    List<String> headings = new ArrayList<>(List.of("Period", "Node", "Probability"));
    headings.addAll(graph.series());
    Table table = new Table(headings.toArray(new String[0]));
    List<Double> places = new ArrayList<>();
    List<Point> all = new ArrayList<>();
    for (int t = 0; t < graph.periods().size(); t++) {
      for (int k = 0; k < graph.nodes(t).size(); k++) {
        Point node = graph.nodes(t).get(k);
        List<Object> cells =
            new ArrayList<>(List.of(graph.periods().get(t), k + 1, node.probability()));
        cells.addAll(node.values());
        if (all.size() < MOST_ROWS) {
          table.row(cells.toArray());
        }
        places.add(t + 1.0);
        all.add(node);
      }
    }
    double[] x = places.stream().mapToDouble(place -> place).toArray();
    page.section("Nodes")
        .text(
            "Each node stands for the paths that are nearest to it, and has their share as its"
                + " probability.")
        .charts(
            IntStream.range(0, Math.min(graph.series().size(), Comparison.MOST_SERIES))
                .mapToObj(
                    k ->
                        new LineChart(graph.series().get(k), "Period", "")
                            .points(
                                "Nodes",
                                x,
                                all.stream().mapToDouble(node -> node.values().get(k)).toArray()))
                .toArray(Chart[]::new))
        .details(all.size() > MOST_ROWS ? "The first nodes" : "All nodes", table);
  }

  private IntStream periods() {
    return IntStream.range(0, graph.periods().size());
  }

  private static Map<String, Object> json(Point node) {
    return ImmutableMap.of(
        "values",
        node.values(),
        "probability",
        node.probability(),
        "successors",
        fromOne(node.successors()));
  }

  private static Map<Integer, Double> fromOne(Map<Integer, Double> chances) {
    Map<Integer, Double> shifted = new LinkedHashMap<>();
    chances.forEach((node, chance) -> shifted.put(node + 1, chance));
    return shifted;
  }
}
