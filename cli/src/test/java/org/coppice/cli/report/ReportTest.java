package org.coppice.cli.report;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.jsoup.Jsoup;
import org.jsoup.nodes.Document;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ReportTest {
  private static final String NAME = "\"'></script><img src=x onerror=alert(1)>&amp; %s {a}";

  @Test
  void everyStringStaysTextAndNothingIsFetched(@TempDir Path folder) throws IOException {
    double[] values = {1, Double.NaN};
    Diagram diagram = new Diagram(NAME);
    int node = diagram.node(NAME, Diagram.Shape.BOX, NAME, 0, 0);
    Path file = folder.resolve("report.html");
    new Report(NAME)
        .section(NAME)
        .text(NAME)
        .note(NAME)
        .table(new Table(NAME).row(NAME))
        .charts(
            new LineChart(NAME, NAME, NAME).line(NAME, values, values),
            new FanChart(NAME, NAME, NAME).add(1, new double[] {0, 100}),
            new HeatMap(NAME, NAME, values, NAME, values, new double[][] {values, values}),
            diagram.arrow(node, node, NAME))
        .write(file);

    Document page = Jsoup.parse(file);
    assertThat(page.select("title, h1, h2, p, aside, th, td, figcaption").eachText())
        .hasSize(11)
        .containsOnly(NAME);
    assertThat(page.select("script")).hasSize(2);
    assertThat(page.select("[src], [href], [onerror]")).isEmpty();
    List<JsonNode> charts = new ArrayList<>();
    for (String data : page.select(".chart").eachAttr("data-chart")) {
      charts.add(new ObjectMapper().readTree(data));
    }
    assertThat(charts.get(0).at("/series/0/name").asText()).isEqualTo(NAME);
    assertThat(charts.get(1).at("/points/0"))
        .extracting(JsonNode::doubleValue)
        .containsExactly(1.0, 5.0, 25.0, 50.0, 75.0, 95.0);
    assertThat(charts.get(3).at("/nodes/0/label").asText()).isEqualTo(NAME);
  }
}
