package org.coppice.io.smps;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import org.coppice.model.Relation;
import org.coppice.model.Sense;
import org.jspecify.annotations.Nullable;

/** What a core file says. */
final class Core {
  /** A row, whose type is N, L, G or E. */
  static final class Row {
    final int index;
    final String name;
    final char type;
    final List<Entry> entries = new ArrayList<>();
    double rhs;
    @Nullable QuadraticSection quadratic;

    /** As written, sign included, or NaN. */
    double range = Double.NaN;

    Row(int index, String name, char type) {
      this.index = index;
      this.name = name;
      this.type = type;
    }

    /** Returns the range as the model has it: 0 for an equation, and infinite if there is none. */
    double width() {
      if (relation() == Relation.EQUAL) {
        return 0;
      }
      return Double.isNaN(range) ? Double.POSITIVE_INFINITY : Math.abs(range);
    }

    /** The sign of a range says to which side it opens an equation. */
    Relation relation() {
      if (type == 'E' && (Double.isNaN(range) || range == 0)) {
        return Relation.EQUAL;
      }
      return type == 'G' || (type == 'E' && range > 0) ? Relation.AT_LEAST : Relation.AT_MOST;
    }
  }

  /** A column and its bounds. */
  static final class Column {
    final int index;
    final String name;
    final int line;
    double cost;
    double lower;
    double upper = Double.POSITIVE_INFINITY;
    boolean integer;
    boolean semiContinuous;
    boolean lowerGiven;

    /** The line of the latest bound, or 0. */
    int boundLine;

    Column(int index, String name, int line) {
      this.index = index;
      this.name = name;
      this.line = line;
    }
  }

  record Entry(Column column, double value, int line) {}

  final Path file;
  final Map<String, Row> rows = new LinkedHashMap<>();
  final Map<String, Column> columns = new LinkedHashMap<>();

  /** The set in use for each of RHS, RANGES and BOUNDS, where the file names one. */
  final Map<String, String> setNames = new HashMap<>();

  String name;
  Sense sense = Sense.MINIMIZE;
  @Nullable Row objective;
  @Nullable QuadraticSection quadraticObjective;

  Core(Path file) {
    this.file = file;
    this.name = SmpsFiles.baseOf(String.valueOf(file.getFileName()));
  }

  boolean isObjective(Row row) {
    return objective != null && objective.index == row.index;
  }

  boolean anyName(Predicate<String> test) {
    return rows.keySet().stream().anyMatch(test) || columns.keySet().stream().anyMatch(test);
  }

  /** Returns the row that a field names. */
  Row row(Cards cards, int field) {
    Row row = rows.get(cards.field(field));
    if (row == null) {
      throw cards.error("unknown row " + cards.field(field));
    }
    return row;
  }

  /** Returns the column that a field names. */
  Column column(Cards cards, int field) {
    Column column = columns.get(cards.field(field));
    if (column == null) {
      throw cards.error("unknown column " + cards.field(field));
    }
    return column;
  }
}
