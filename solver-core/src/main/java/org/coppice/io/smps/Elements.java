package org.coppice.io.smps;

import com.google.common.base.Ascii;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.coppice.io.common.Budget;
import org.coppice.io.smps.Core.Column;
import org.coppice.io.smps.Core.Row;
import org.coppice.model.Constraint;
import org.coppice.model.Parameter;
import org.coppice.model.Relation;
import org.coppice.model.Variable;

/** Finds what the names on a stoch file's line refer to. Each number has one {@link Element}. */
final class Elements {
  private final Cards cards;
  private final Templates templates;
  private final Core core;
  private final Map<String, Map<String, List<Element>>> byNames = new HashMap<>();
  private final Map<Parameter, Element> byParameter = new HashMap<>();

  Elements(Cards cards, Templates templates) {
    this.cards = cards;
    this.templates = templates;
    this.core = templates.core;
  }

  /** Returns whether the line starts with a two-letter code, and not a column of that name. */
  boolean startsWithCode(String code) {
    return cards.is(0, code) && (cards.indent() < 3 || !core.columns.containsKey(cards.field(0)));
  }

  boolean startsWithBound() {
    return startsWithCode("UP")
        || startsWithCode("LO")
        || startsWithCode("FX")
        || startsWithIntegerBound();
  }

  private boolean startsWithIntegerBound() {
    return (cards.is(0, "UI") || cards.is(0, "LI"))
        && !core.columns.containsKey(cards.field(0))
        && !core.rows.containsKey(cards.field(0))
        && !core.setNames.containsValue(cards.field(0));
  }

  /** Returns the field of a bound's column, which follows the type and perhaps a set name. */
  int boundColumnField() {
    cards.expect(cards.count() >= 3, "a bound type, a set name, a column and a value");
    boolean named =
        !cards.isNumber(2) || (cards.count() > 3 && core.columns.containsKey(cards.field(2)));
    return named ? 2 : 1;
  }

  /** Returns whether the line leaves out the name of the right-hand side, and starts at a row. */
  boolean startsWithRow() {
    return cards.count() > 1
        && cards.isNumber(1)
        && core.rows.containsKey(cards.field(0))
        && !core.rows.containsKey(cards.field(1));
  }

  /** Returns the one or, for FX, two bounds that the line changes. */
  List<Element> bounds(int columnField) {
    Column column = core.column(cards, columnField);
    if (column.semiContinuous) {
      throw cards.error(
          "random bounds of the semi-continuous " + column.name + " are not supported");
    }
    if (startsWithIntegerBound() && !column.integer) {
      throw cards.error(
          "the bound "
              + cards.field(0)
              + " needs "
              + column.name
              + " to be integer in the core file");
    }
    Variable variable = templates.variable(column);
    Element lower = element(Parameter.lowerBound(variable), column.lower, 0);
    Element upper = element(Parameter.upperBound(variable), column.upper, 0);
    return switch (cards.keyword(0)) {
      case "FX" -> List.of(lower, upper);
      case "LO", "LI" -> List.of(lower);
      default -> List.of(upper);
    };
  }

  /**
   * Returns the element in a row and in a column or set, or nothing for an ignored N row. An empty
   * name stands for the right-hand side.
   */
  List<Element> inRow(String columnOrSet, int rowField) {
    Map<String, List<Element>> byRow = byNames.get(columnOrSet);
    if (byRow == null) {
      byRow = new HashMap<>();
      byNames.put(columnOrSet, byRow);
    }
    String rowName = cards.field(rowField);
    List<Element> found = byRow.get(rowName);
    if (found == null) {
      cards.spend(Budget.NAMED_ITEM);
      found = resolve(columnOrSet, rowField);
      byRow.put(rowName, found);
    }
    return found;
  }

  private List<Element> resolve(String name, int rowField) {
    Column column = core.columns.get(name);
    if (column != null
        && (name.equals(core.setNames.get("RHS")) || name.equals(core.setNames.get("RANGES")))) {
      throw cards.error(name + " names both a column and a set of the core file; rename one");
    }
    boolean isRange = column == null && sectionOfSet(name).equals("RANGES");
    Row row = core.row(cards, rowField);
    if (row.type == 'N' && (isRange || !core.isObjective(row))) {
      return List.of();
    }
    return List.of(column != null ? entry(column, row) : isRange ? range(row) : rhs(row));
  }

  /** Besides the core's own names for its sets, the customary ones are understood. */
  private String sectionOfSet(String name) {
    String rhs = core.setNames.get("RHS");
    String ranges = core.setNames.get("RANGES");
    String word = Ascii.toUpperCase(name);
    if (name.isEmpty() || name.equals(rhs)) {
      return "RHS";
    }
    if (name.equals(ranges)
        || word.equals("RANGES")
        || (ranges == null && (word.startsWith("RANGE") || word.startsWith("RNG")))) {
      return "RANGES";
    }
    if (word.equals("RHS") || (rhs == null && (word.startsWith("RHS") || word.equals("RIGHT")))) {
      return "RHS";
    }
    throw cards.error(
        "unknown column "
            + name
            + "; the right-hand side is called "
            + (rhs == null ? "RHS" : rhs));
  }

  private Element entry(Column column, Row row) {
    Variable variable = templates.variable(column);
    if (core.isObjective(row)) {
      return element(Parameter.cost(variable), column.cost, 0);
    }
    templates.requireOrder(row, column, cards.place());
    Constraint constraint = templates.constraint(row);
    return element(
        Parameter.coefficient(constraint, variable),
        constraint.terms().getOrDefault(variable, 0.0),
        0);
  }

  private Element rhs(Row row) {
    return element(
        core.isObjective(row)
            ? Parameter.constant(templates.stageCount() - 1)
            : Parameter.rhs(templates.constraint(row)),
        row.rhs,
        0);
  }

  private Element range(Row row) {
    Constraint constraint = templates.constraint(row);
    if (constraint.relation() == Relation.EQUAL) {
      throw cards.error(
          "the equation " + row.name + " needs a range in the core file before it can be random");
    }
    return element(
        Parameter.range(constraint),
        Double.isNaN(row.range) ? Double.POSITIVE_INFINITY : row.range,
        row.type == 'E' ? Math.signum(row.range) : 0);
  }

  private Element element(Parameter parameter, double written, double side) {
    return byParameter.computeIfAbsent(parameter, key -> new Element(key, written, side));
  }
}
