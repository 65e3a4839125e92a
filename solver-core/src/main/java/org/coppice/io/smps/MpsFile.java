package org.coppice.io.smps;

import com.google.common.collect.Interner;
import com.google.common.collect.Interners;
import com.google.common.primitives.ImmutableDoubleArray;
import com.google.common.primitives.ImmutableIntArray;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.coppice.io.common.Budget;
import org.coppice.io.common.Place;
import org.coppice.io.common.Warnings;
import org.coppice.io.files.TextFiles;
import org.coppice.model.Relation;
import org.coppice.model.Sense;

/**
 * What one MPS file among many says, in a form that is small enough to keep them all.
 *
 * @param products the quadratic part of the objective
 * @param fromPyomo whether the file's opening comment says that Pyomo wrote it
 */
public record MpsFile(
    Path file,
    Sense sense,
    double constant,
    List<Column> columns,
    List<Row> rows,
    List<Product> products,
    boolean fromPyomo) {

  /** A column, and the line where it first appears. */
  public record Column(
      String name, double cost, double lower, double upper, boolean integer, int line) {
    public Column withCost(double other) {
      return other == cost ? this : new Column(name, other, lower, upper, integer, line);
    }
  }

  /** A constraint, whose range is that of {@link org.coppice.model.Constraint#range}. */
  public record Row(
      String name,
      Relation relation,
      double rhs,
      double range,
      ImmutableIntArray columns,
      ImmutableDoubleArray values) {}

  /** A multiple of the product of two columns. */
  public record Product(int first, int second, double value) {}

  /** Returns a new map of the columns' positions. */
  public Map<String, Integer> columnsByName() {
    Map<String, Integer> byName = new HashMap<>();
    columns.forEach(column -> byName.put(column.name(), byName.size()));
    return byName;
  }

  /** Returns the file as a whole, as the place of a fault. */
  public Place place() {
    return new Place(file, 0);
  }

  /** Reads files, and stores once the names and entries that they have in common. */
  public static final class Reader {
    private static final int OPENING_CHARACTERS = 200;

    /** An entry in plain arrays takes this part of what the budget allows for a number. */
    private static final double SHARE_OF_AN_ENTRY = 0.2;

    private final Interner<String> names = Interners.newStrongInterner();
    private final Interner<ImmutableIntArray> patterns = Interners.newStrongInterner();
    private final Interner<ImmutableDoubleArray> coefficients = Interners.newStrongInterner();
    private final Budget budget;
    private final Warnings warnings;

    public Reader(Budget budget, Warnings warnings) {
      this.budget = budget;
      this.warnings = warnings;
    }

    public MpsFile read(Path file) {
      String text = TextFiles.read(file);
      boolean fromPyomo =
          text.substring(0, Math.min(text.length(), OPENING_CHARACTERS)).contains("Pyomo MPS");
      Source source = new Source(file, text);
      Core core = Cards.parse(source, false, warnings, cards -> new CoreParser(cards).parse());
      List<Row> rows = new ArrayList<>();
      double entries = 0;
      for (Core.Row row : core.rows.values()) {
        if (row.type != 'N') {
          rows.add(row(row));
          entries += row.entries.size();
        }
      }
      budget.spendValues(
          core.columns.size() + rows.size() + SHARE_OF_AN_ENTRY * entries, new Place(file, 0));
      return new MpsFile(
          file,
          core.sense,
          core.objective == null ? 0 : -core.objective.rhs,
          core.columns.values().stream().map(column -> column(column, file)).toList(),
          rows,
          products(core),
          fromPyomo);
    }

    private Column column(Core.Column column, Path file) {
      if (column.semiContinuous) {
        throw new Place(file, column.boundLine)
            .error("the semi-continuous column " + column.name + " is read only from SMPS");
      }
      return new Column(
          names.intern(column.name),
          column.cost,
          column.lower,
          column.upper,
          column.integer,
          column.line);
    }

    private Row row(Core.Row row) {
      if (row.quadratic != null) {
        throw row.quadratic.place.error(
            "the quadratic row " + row.name + " is read only from SMPS");
      }
      ImmutableIntArray.Builder columns = ImmutableIntArray.builder(row.entries.size());
      ImmutableDoubleArray.Builder values = ImmutableDoubleArray.builder(row.entries.size());
      for (Core.Entry entry : row.entries) {
        if (entry.value() != 0) {
          columns.add(entry.column().index);
          values.add(entry.value());
        }
      }
      return new Row(
          names.intern(row.name),
          row.relation(),
          row.rhs + 0.0,
          row.width(),
          patterns.intern(columns.build()),
          coefficients.intern(values.build()));
    }

    private static List<Product> products(Core core) {
      return core.quadraticObjective == null
          ? List.of()
          : core.quadraticObjective.products().stream()
              .map(term -> new Product(term.first().index, term.second().index, term.value()))
              .toList();
    }
  }
}
