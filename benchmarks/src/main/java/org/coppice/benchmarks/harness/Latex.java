package org.coppice.benchmarks.harness;

import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.coppice.cli.report.Table;
import org.coppice.cli.report.Text;

/** Tables for a paper. They use the package booktabs, and every cell is set as text. */
final class Latex {
  private static final Map<Character, String> COMMANDS =
      Map.of(
          '\\', "\\textbackslash{}",
          '~', "\\textasciitilde{}",
          '^', "\\textasciicircum{}",
          '<', "\\textless{}",
          '>', "\\textgreater{}",
          '|', "\\textbar{}",
          // At the start of a row, these would be read as part of the line break before it.
          '[', "{[}",
          '*', "{*}",
          '\n', " ");

  private Latex() {}

  static String tabular(Table table) {
    String columns =
        IntStream.range(0, table.header().size())
            .mapToObj(column -> table.alignsRight(column) ? "r" : "l")
            .collect(Collectors.joining());
    return "\\begin{tabular}{"
        + columns
        + "}\n\\toprule\n"
        + row(table.header())
        + "\\midrule\n"
        + table.rows().stream().map(Latex::row).collect(Collectors.joining())
        + "\\bottomrule\n\\end{tabular}\n";
  }

  private static String row(List<String> cells) {
    return cells.stream().map(Latex::escape).collect(Collectors.joining(" & ", "", " \\\\\n"));
  }

  private static String escape(String cell) {
    StringBuilder text = new StringBuilder();
    for (char next : Text.printable(cell).toCharArray()) {
      text.append(COMMANDS.getOrDefault(next, ("#$%&_{}".indexOf(next) >= 0 ? "\\" : "") + next));
    }
    return text.toString();
  }
}
