package org.coppice.io;

import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import org.coppice.lp.LinearProgram;

/** A small random problem, which can be written as MPS or added whole to an extensive form. */
final class RandomMps {
  private record Column(int cost, int lower, int upper, boolean integer) {}

  /** The range is 0 if there is none. */
  private record Row(String name, char type, double rhs, int range, Map<String, Integer> terms) {}

  private final Random random;
  private final Map<String, Column> columns = new LinkedHashMap<>();
  private final List<Row> rows = new ArrayList<>();
  private final int constant;

  RandomMps(Random random) {
    this.random = random;
    constant = random.nextInt(3);
  }

  /** Every column may be 1, and most rows allow that, so that most problems are feasible. */
  void addColumn(String name, Random source) {
    columns.put(
        name,
        new Column(
            source.nextInt(11) - 5,
            source.nextInt(4) - 2,
            1 + source.nextInt(5),
            source.nextInt(8) == 0));
  }

  /** Adds a row over some of the columns so far. Equal sources give equal rows. */
  void addRow(String name, Random source) {
    Map<String, Integer> terms = new LinkedHashMap<>();
    columns.keySet().forEach(column -> terms.put(column, source.nextInt(7) - 3));
    terms.values().removeIf(value -> source.nextInt(3) == 0);
    char type = "LLGGE".charAt(source.nextInt(5));
    double slack = source.nextInt(40) == 0 ? -9 : source.nextInt(4) / 2.0;
    int atOne = terms.values().stream().mapToInt(Integer::intValue).sum();
    double rhs = atOne + (type == 'L' ? slack : type == 'G' ? -slack : 0);
    int range = source.nextInt(3) > 0 ? 0 : source.nextBoolean() ? 2 : -3;
    rows.add(new Row(name, type, rhs, range, terms));
  }

  /** Returns the text, with rows and columns in any order. */
  String text(boolean maximize) {
    StringBuilder text = new StringBuilder(maximize ? "NAME\nOBJSENSE\n MAX\n" : "NAME\n");
    text.append("ROWS\n N cost\n");
    Collections.shuffle(rows, random);
    rows.forEach(row -> text.append(" " + row.type + " " + row.name + "\n"));
    text.append("COLUMNS\n");
    List<String> names = new ArrayList<>(columns.keySet());
    Collections.shuffle(names, random);
    for (String name : names) {
      boolean integer = columns.get(name).integer;
      text.append(integer ? " M 'MARKER' 'INTORG'\n" : "");
      text.append(" " + name + " cost " + columns.get(name).cost + "\n");
      rows.stream()
          .filter(row -> row.terms.containsKey(name))
          .forEach(
              row -> text.append(" " + name + " " + row.name + " " + row.terms.get(name) + "\n"));
      text.append(integer ? " M 'MARKER' 'INTEND'\n" : "");
    }
    text.append("RHS\n B cost " + -constant + "\n");
    rows.forEach(row -> text.append(" B " + row.name + " " + row.rhs + "\n"));
    text.append("RANGES\n");
    rows.stream()
        .filter(row -> row.range != 0)
        .forEach(row -> text.append(" R " + row.name + " " + row.range + "\n"));
    text.append("BOUNDS\n");
    columns.forEach(
        (name, column) ->
            text.append(
                " LO B "
                    + name
                    + " "
                    + column.lower
                    + "\n UP B "
                    + name
                    + " "
                    + column.upper
                    + "\n"));
    return text + "ENDATA\n";
  }

  /** Adds a copy of every column and row, and returns the columns by name. */
  Map<String, Integer> addTo(LinearProgram.Builder lp, double weight) {
    Map<String, Integer> added = new LinkedHashMap<>();
    columns.forEach(
        (name, column) -> {
          added.put(name, lp.addColumn(weight * column.cost, column.lower, column.upper));
          if (column.integer) {
            lp.markInteger(added.get(name));
          }
        });
    for (Row row : rows) {
      row.terms.forEach((name, value) -> lp.addEntry(added.get(name), value));
      double width = row.range == 0 ? Double.POSITIVE_INFINITY : Math.abs(row.range);
      switch (row.type) {
        case 'L' -> lp.endRow(row.rhs - width, row.rhs);
        case 'G' -> lp.endRow(row.rhs, row.rhs + width);
        default -> lp.endRow(row.rhs + Math.min(0, row.range), row.rhs + Math.max(0, row.range));
      }
    }
    lp.addConstant(weight * constant);
    return added;
  }
}
