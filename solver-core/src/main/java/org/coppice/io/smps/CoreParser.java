package org.coppice.io.smps;

import static java.util.Objects.requireNonNull;

import java.util.HashMap;
import java.util.Map;
import org.coppice.io.common.Budget;
import org.coppice.io.common.Place;
import org.coppice.io.smps.Core.Column;
import org.coppice.io.smps.Core.Entry;
import org.coppice.io.smps.Core.Row;
import org.coppice.model.Sense;
import org.jspecify.annotations.Nullable;

/** Reads an MPS file. */
final class CoreParser {
  private final Cards cards;
  private final Core core;
  private final Map<String, Double> rowValues = new HashMap<>();
  private String section = "";
  private String objectiveName = "";
  private boolean amongIntegers;
  private boolean statesSense;
  private @Nullable QuadraticSection quadratic;

  CoreParser(Cards cards) {
    this.cards = cards;
    this.core = new Core(cards.place().file());
  }

  Core parse() {
    while (cards.nextBeforeEnd()) {
      if (section.equals("OBJSENSE") && cards.count() == 1 && !cards.isHeader()) {
        sense(0);
      } else if (cards.isHeader()) {
        header();
      } else {
        data();
      }
    }
    if (core.columns.isEmpty()) {
      throw cards.error("the core file has no columns");
    }
    if (core.objective == null && !objectiveName.isEmpty()) {
      throw cards.error("OBJNAME names " + objectiveName + ", which is not an N row");
    }
    if (!statesSense && cards.opensWith("*SENSE:Maximize")) {
      core.sense = Sense.MAXIMIZE;
      cards.warnings.add(
          "sense in a comment",
          new Place(cards.place().file(), 1),
          "the objective is maximised, as this comment of PuLP's says; OBJSENSE would overrule it");
    }
    refuseRepeatedEntries();
    for (Column column : core.columns.values()) {
      Bounds.settle(column, core, cards.warnings);
    }
    return core;
  }

  private void header() {
    String word = cards.keyword(0);
    switch (word) {
      case "NAME" -> core.name = cards.count() > 1 ? cards.rest() : core.name;
      case "OBJSENSE", "OBJSENS" -> {
        word = "OBJSENSE";
        if (cards.count() > 1) {
          sense(1);
        }
      }
      case "MAX", "MAXIMIZE", "MAXIMISE", "MIN", "MINIMIZE", "MINIMISE" -> sense(0);
      case "OBJNAME" -> {
        if (!core.rows.isEmpty()) {
          throw cards.error("OBJNAME must come before ROWS");
        }
        objectiveName = cards.rest();
      }
      case "ROWS", "COLUMNS", "RHS", "RANGES", "BOUNDS" -> {}
      case "QUADOBJ", "QMATRIX", "QCMATRIX" -> openQuadratic(word);
      default -> throw cards.unsupportedSection("core");
    }
    section = word;
  }

  private void data() {
    switch (section) {
      case "OBJNAME" -> objectiveName = cards.field(0);
      case "ROWS" -> row();
      case "COLUMNS" -> column();
      case "RHS", "RANGES" -> rowValues();
      case "BOUNDS" -> bound();
      case "QUADOBJ", "QMATRIX", "QCMATRIX" -> requireNonNull(quadratic).read(cards, core);
      default -> throw cards.unexpected("a section such as ROWS");
    }
  }

  private void openQuadratic(String word) {
    quadratic = new QuadraticSection(word, cards.place());
    if (!word.equals("QCMATRIX")) {
      if (core.quadraticObjective != null) {
        throw cards.error("the objective already has a quadratic section");
      }
      core.quadraticObjective = quadratic;
      return;
    }
    cards.expect(cards.count() == 2, "QCMATRIX and a row");
    Row row = core.row(cards, 1);
    if (row.quadratic != null || (row.type != 'L' && row.type != 'G')) {
      throw cards.error("QCMATRIX needs an L or G row, and only one section for it");
    }
    row.quadratic = quadratic;
  }

  private void sense(int field) {
    statesSense = true;
    core.sense =
        switch (cards.keyword(field)) {
          case "MAX", "MAXIMIZE", "MAXIMISE" -> Sense.MAXIMIZE;
          case "MIN", "MINIMIZE", "MINIMISE" -> Sense.MINIMIZE;
          default -> throw cards.error("the sense is MIN or MAX, not " + cards.field(field));
        };
  }

  private void row() {
    String type = cards.keyword(0);
    cards.expect(
        cards.count() == 2 && type.length() == 1 && "NLGE".contains(type),
        "a row type (N, L, G or E) and a name");
    cards.spend(Budget.NAMED_ITEM);
    Row row = new Row(core.rows.size(), cards.field(1), type.charAt(0));
    if (core.rows.put(row.name, row) != null) {
      throw cards.error("the row " + row.name + " is declared twice");
    }
    if (row.type != 'N') {
      return;
    }
    if (objectiveName.isEmpty() ? core.objective == null : objectiveName.equals(row.name)) {
      core.objective = row;
    } else {
      cards.warn("free row", "the N row " + row.name + " is not the objective, and is ignored");
    }
  }

  private void column() {
    if (cards.count() <= 3 && !cards.isNumber(cards.count() - 1) && isMarker()) {
      String marker = cards.keyword(cards.count() - 1);
      if (!marker.equals("INTORG") && !marker.equals("INTEND")) {
        throw cards.error("the marker " + marker + " is not supported");
      }
      amongIntegers = marker.equals("INTORG");
      return;
    }
    cards.expect(
        cards.count() == 3 || cards.count() == 5, "a column and one or two pairs of row and value");
    String name = cards.field(0);
    Column column = core.columns.get(name);
    if (column == null) {
      cards.spend(Budget.NAMED_ITEM);
      column = new Column(core.columns.size(), name, cards.line());
      core.columns.put(name, column);
    }
    column.integer |= amongIntegers;
    for (int field = 1; field < cards.count(); field += 2) {
      Row row = core.row(cards, field);
      double value = cards.finite(field + 1);
      cards.spend(2);
      row.entries.add(new Entry(column, value, cards.line()));
      if (core.isObjective(row)) {
        column.cost = value;
      }
    }
  }

  private boolean isMarker() {
    return cards.count() > 1 && cards.keyword(cards.count() - 2).equals("MARKER");
  }

  private void rowValues() {
    cards.expect(
        cards.count() >= 2 && cards.count() <= 5,
        "a set name and one or two pairs of row and value");
    int first = cards.count() % 2;
    if (first == 1 && !inFirstSet(cards.field(0))) {
      return;
    }
    for (int field = first; field < cards.count(); field += 2) {
      Row row = core.row(cards, field);
      double value = core.isObjective(row) ? cards.finite(field + 1) : cards.number(field + 1);
      Double earlier = rowValues.put(section + " " + row.name, value);
      if (earlier != null && earlier != value) {
        throw cards.error("the row " + row.name + " has two values in " + section);
      }
      if (section.equals("RHS")) {
        row.rhs = Cards.asRhs(value);
      } else {
        row.range = Cards.asBound(value);
      }
      if (core.isObjective(row) && value != 0) {
        cards.warn(
            "objective " + section,
            section.equals("RHS")
                ? "the objective's right-hand side is read as minus its constant; some readers"
                    + " take the other sign"
                : "the range of the objective is ignored");
      }
    }
  }

  private void bound() {
    String type = cards.keyword(0);
    int count = cards.count();
    boolean needsValue = Bounds.needsValue(type, cards);
    cards.expect(
        count >= (needsValue ? 3 : 2) && count <= 4,
        "a bound type, a set name, a column and a value");
    boolean named =
        count == 4
            || (count == 3
                && (core.columns.containsKey(cards.field(2)) || !cards.isNumber(2))
                && !(needsValue && cards.isNumber(2)));
    int field = named ? 2 : 1;
    if (named && !inFirstSet(cards.field(1))) {
      return;
    }
    cards.expect(!needsValue || field + 1 < count, "a value after the column");
    double value = field + 1 < count ? Cards.asBound(cards.number(field + 1)) : 0;
    Bounds.apply(type, value, core.column(cards, field), cards);
  }

  /** A file may hold alternative sets of values, of which the first is meant. */
  private boolean inFirstSet(String name) {
    String first = core.setNames.putIfAbsent(section, name);
    if (first == null || first.equals(name)) {
      return true;
    }
    cards.warn(
        "second set of " + section,
        "the " + section + " set " + name + " is ignored; only the first, " + first + ", is used");
    return false;
  }

  /** Readers add repeated entries, or keep the first, or the last: there is no safe guess. */
  private void refuseRepeatedEntries() {
    int[] lastRow = new int[core.columns.size()];
    for (Row row : core.rows.values()) {
      for (Entry entry : row.entries) {
        if (lastRow[entry.column().index] == row.index + 1) {
          throw new Place(core.file, entry.line())
              .error("the column " + entry.column().name + " has two entries in row " + row.name);
        }
        lastRow[entry.column().index] = row.index + 1;
      }
    }
  }
}
