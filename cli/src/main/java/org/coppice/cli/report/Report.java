package org.coppice.cli.report;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.google.common.html.HtmlEscapers;
import com.google.common.io.Resources;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.coppice.io.files.AtomicFile;

/** A page that works offline. Every string given to it, or to its charts, is shown as text. */
public final class Report {
  private static final ObjectMapper JSON = new ObjectMapper();

  private final String title;
  private final StringBuilder body = new StringBuilder();
  private int sectionStart;
  private int sectionBody;

  /** Starts a page. */
  public Report(String title) {
    this.title = title;
    body.append(element("h1", title));
  }

  /** Starts a section, which is left out if nothing follows in it. */
  public Report section(String heading) {
    dropEmptySection();
    sectionStart = body.length();
    sectionBody = body.append(element("h2", heading)).length();
    return this;
  }

  /** Adds a paragraph. */
  public Report text(String paragraph) {
    body.append(element("p", paragraph));
    return this;
  }

  /** Adds a paragraph that stands out, such as a caveat or a disagreement. */
  public Report note(String paragraph) {
    body.append(element("aside", paragraph));
    return this;
  }

  /** Adds a table. */
  public Report table(Table table) {
    body.append("<div class=\"table\"><table>\n");
    if (!table.header().isEmpty()) {
      addRow(table, table.header(), "th");
    }
    table.rows().forEach(row -> addRow(table, row, "td"));
    body.append("</table></div>\n");
    return this;
  }

  /** Adds a table that is folded away under a caption. */
  public Report details(String caption, Table table) {
    body.append("<details>").append(element("summary", caption));
    table(table).body.append("</details>\n");
    return this;
  }

  /** Adds a table, of which the rows whose numbers are all zero are folded away. */
  public Report tableFoldingZeros(Table table) {
    Table zeros = table.where(true);
    if (zeros.rows().size() <= 1) {
      return table(table);
    }
    if (zeros.rows().size() < table.rows().size()) {
      table(table.where(false));
    }
    return details(zeros.rows().size() + " rows of zeros", zeros);
  }

  /** Adds charts. Several stand side by side where there is room, and equal ones are drawn once. */
  public Report charts(Chart... charts) {
    if (charts.length == 0) {
      return this;
    }
    Map<String, List<String>> titles = new LinkedHashMap<>();
    for (Chart chart : charts) {
      titles.computeIfAbsent(json(chart), unused -> new ArrayList<>()).add(chart.title());
    }
    body.append("<div class=\"charts\">\n");
    titles.forEach(
        (data, names) ->
            body.append("<figure>")
                .append(element("figcaption", String.join("; also ", names)))
                .append("<div class=\"chart\" data-chart=\"")
                .append(escape(data))
                .append("\"></div></figure>\n"));
    body.append("</div>\n");
    return this;
  }

  /** Writes the page atomically. */
  public void write(Path file) throws IOException {
    dropEmptySection();
    String page =
        """
        <!DOCTYPE html>
        <html lang="en">
        <head>
        <meta charset="utf-8">
        <meta name="viewport" content="width=device-width, initial-scale=1">
        <meta http-equiv="Content-Security-Policy"
          content="default-src 'none'; script-src 'unsafe-inline'; style-src 'unsafe-inline'">
        %s<style>%s</style>
        </head>
        <body>
        %s<script>%s</script>
        <script>%s</script>
        </body>
        </html>
        """
            .formatted(
                element("title", title),
                resource("report.css"),
                body,
                resource("echarts.min.js"),
                resource("report.js"));
    AtomicFile.writeString(file, page);
  }

  private void dropEmptySection() {
    if (body.length() == sectionBody) {
      body.setLength(sectionStart);
      sectionBody = 0;
    }
  }

  private void addRow(Table table, List<String> cells, String tag) {
    body.append("<tr>");
    for (int k = 0; k < cells.size(); k++) {
      String style = table.alignsRight(k) ? " class=\"number\"" : "";
      body.append("<" + tag + style + ">" + escape(cells.get(k)) + "</" + tag + ">");
    }
    body.append("</tr>\n");
  }

  private static String json(Chart chart) {
    try {
      return JSON.writeValueAsString(chart.data());
    } catch (JsonProcessingException e) {
      throw new UncheckedIOException(e);
    }
  }

  private static String element(String tag, String text) {
    return "<" + tag + ">" + escape(text) + "</" + tag + ">\n";
  }

  private static String escape(String text) {
    return HtmlEscapers.htmlEscaper().escape(text);
  }

  private static String resource(String name) throws IOException {
    return Resources.toString(Resources.getResource(Report.class, name), UTF_8);
  }
}
