package org.coppice.cli.report;

import java.io.PrintWriter;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;

/** Rows of cells, for the terminal or a report. Columns that hold a number align right. */
public final class Table {
  private final List<String> header;
  private final List<List<String>> rows = new ArrayList<>();
  private final List<Boolean> numeric = new ArrayList<>();

  /** A number that is already formatted. */
  public record Figure(String text) {}

  /** Starts a table. Without headings it is a list of labelled values, aligned left. */
  public Table(String... headings) {
    header = List.of(headings);
  }

  /** Adds a row. A whole-number type is shown as a count, other numbers to ten digits. */
  public Table row(Object... cells) {
    List<String> row = new ArrayList<>();
    for (Object cell : cells) {
      if (numeric.size() == row.size()) {
        numeric.add(false);
      }
      if (cell instanceof Number || cell instanceof Figure) {
        numeric.set(row.size(), true);
      }
      row.add(format(cell));
    }
    rows.add(row);
    return this;
  }

  /** Returns the headings, if any. */
  public List<String> header() {
    return header;
  }

  /** Returns the cells as text. */
  public List<List<String>> rows() {
    return rows;
  }

  /** Returns whether a column aligns right. */
  public boolean alignsRight(int column) {
    return !header.isEmpty() && column < numeric.size() && numeric.get(column);
  }

  /** Returns the rows whose numbers are all zero, or else the others. */
  Table where(boolean zero) {
    Table part = new Table(header.toArray(String[]::new));
    part.numeric.addAll(numeric);
    rows.stream().filter(row -> isZero(row) == zero).forEach(part.rows::add);
    return part;
  }

  private boolean isZero(List<String> row) {
    return IntStream.range(0, row.size())
        .allMatch(k -> !numeric.get(k) || row.get(k).isEmpty() || row.get(k).equals("0"));
  }

  /** Prints the table in aligned columns. */
  public void print(PrintWriter out) {
    List<List<String>> lines = new ArrayList<>(rows);
    if (!header.isEmpty()) {
      lines.add(0, header);
    }
    int[] widths = new int[Math.max(header.size(), numeric.size())];
    for (List<String> line : lines) {
      for (int k = 0; k < line.size(); k++) {
        widths[k] = Math.max(widths[k], line.get(k).length());
      }
    }
    for (List<String> line : lines) {
      StringBuilder text = new StringBuilder();
      for (int k = 0; k < line.size(); k++) {
        String padding = " ".repeat(widths[k] - line.get(k).length());
        text.append(alignsRight(k) ? padding + line.get(k) : line.get(k) + padding).append("  ");
      }
      out.println(Text.printable(text.toString().stripTrailing()));
    }
  }

  private static String format(Object cell) {
    if (cell instanceof Integer || cell instanceof Long) {
      long whole = ((Number) cell).longValue();
      return (whole < 0 ? "-" : "") + Text.count(Math.abs((double) whole));
    }
    if (cell instanceof Number number) {
      return Text.number(number.doubleValue());
    }
    return cell instanceof Figure figure ? figure.text() : cell.toString();
  }
}
