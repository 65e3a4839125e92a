package org.coppice.fit.csv;

import com.google.common.base.CharMatcher;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.coppice.fit.csv.Across.Kind;
import org.coppice.fit.csv.Positions.Place;
import org.coppice.fit.csv.Words.Role;
import org.coppice.io.files.CsvFile.Row;
import org.coppice.io.files.Listing;
import org.jspecify.annotations.Nullable;

/** Finds what each column of a sheet is for, and fills a grid from its rows. */
public final class Layouts {
  private final Sheet sheet;
  private final Conventions conventions;
  private final Consumer<String> warnings;
  private final NumberedRows numbered;
  private final Zone zone;
  private final Columns columns;

  private Layouts(Sheet sheet, Conventions conventions, Zone zone, Consumer<String> warnings) {
    this.sheet = sheet;
    this.conventions = conventions;
    this.warnings = warnings;
    numbered = new NumberedRows(sheet);
    this.zone = zone;
    columns = new Columns(sheet);
  }

  /** Reads one file. */
  public static Grid read(
      Path file, Conventions conventions, Zone zone, Consumer<String> warnings) {
    return new Layouts(new Sheet(file, warnings), conventions, zone, warnings).read();
  }

  private Grid read() {
    if (columns.take(Role.WEIGHT) >= 0) {
      throw sheet.header.error("a history's paths count equally, so it has no probabilities");
    }
    Across across =
        Across.in(
                sheet,
                IntStream.range(0, sheet.header.cells().size())
                    .filter(k -> sheet.numeric.contains(k) || !columns.free.contains(k))
                    .filter(k -> !sheet.heading(k).isEmpty() && columns.role(k) == Role.OTHER)
                    .boxed()
                    .toList())
            .orElse(null);
    if (across == null) {
      Positions positions = rowPositions();
      List<Integer> series =
          columns.free.stream()
              .filter(k -> sheet.numeric.contains(k) && !columns.isKey(k))
              .toList();
      columns.free.removeAll(series);
      return fill(positions, series, null);
    }
    columns.free.removeAll(across.columns());
    boolean rowsArePeriods =
        columns.free.stream().anyMatch(k -> columns.holdsDates(k) || columns.holdsPeriods(k));
    boolean hoursOfDays =
        across.kind() == Kind.NUMBERS
            && across.columns().size() % 24 == 0
            && columns.free.stream()
                .anyMatch(k -> columns.holdsDates(k) || columns.role(k) == Role.DAY);
    return switch (across.kind()) {
      case MONTHS, PERIODS -> byPath(across);
      case NUMBERS -> rowsArePeriods && !hoursOfDays ? byPeriod(across) : byPath(across);
      case YEARS, PATHS -> byPeriod(across);
    };
  }

  /** Each row is a path, and each column a period. */
  private Grid byPath(Across across) {
    int date = columns.take(columns::holdsDates);
    Positions rows;
    if (date >= 0) {
      Conventions plain = new Conventions(conventions.decimalMark(), conventions.dayFirst(), 1);
      rows =
          new DatedRows(sheet.rows, row -> row.cell(date), plain, zone)
              .positions()
              .withPeriodsAsPaths();
    } else {
      int column = columns.take(k -> columns.role(k).compareTo(Role.PERIOD) <= 0);
      column = column >= 0 ? column : columns.take(k -> k < across.columns().get(0));
      rows =
          column >= 0
              ? numbered.single(column)
              : new Positions(
                  List.of(),
                  null,
                  Numbering.upTo(sheet.rows.size()).stream()
                      .map(path -> new Place(path, 0))
                      .toList());
    }
    // Some months of each year do not run on into the next.
    boolean whole = across.kind() != Kind.MONTHS || across.columns().size() == 12;
    return fill(
        new Positions(across.periods(), whole ? rows.pathName() : null, rows.places()),
        across.columns(),
        (place, k) -> new Place(place.path(), k));
  }

  /** Each row is a period, and each column a path. */
  private Grid byPeriod(Across across) {
    int column = columns.take(k -> columns.holdsDates(k) || columns.holdsPeriods(k));
    List<String> periods =
        column < 0
            ? Numbering.upTo(sheet.rows.size())
            : sheet.rows.stream()
                .map(row -> row.cell(column))
                .map(name -> Words.month(name) > 0 ? Words.MONTHS.get(Words.month(name) - 1) : name)
                .toList();
    List<String> distinct = periods.stream().distinct().toList();
    boolean years = across.kind() == Kind.YEARS;
    return fill(
        new Positions(
            distinct,
            years ? Long::toString : null,
            periods.stream().map(name -> new Place("", distinct.indexOf(name))).toList()),
        across.columns(),
        (place, k) ->
            new Place(
                years
                    ? (Object) (long) across.numbers().get(k)
                    : sheet.heading(across.columns().get(k)),
                place.period()));
  }

  private Positions rowPositions() {
    Function<Row, String> date = new DateColumns(sheet, columns, numbered).take();
    int path = columns.take(Role.PATH);
    if (date != null) {
      Positions dated = new DatedRows(sheet.rows, date, conventions, zone).positions();
      return path < 0 ? dated : dated.withinPaths(numbered.paths(path));
    }
    int year = path >= 0 ? path : columns.take(Role.YEAR);
    List<Integer> periods =
        columns.free.stream()
            .filter(k -> columns.holdsPeriods(k))
            .sorted(Comparator.comparing(k -> sheet.holdsMonths(k) ? Role.MONTH : columns.role(k)))
            .toList();
    if (periods.isEmpty() && columns.has(Role.YEAR)) {
      periods = List.of(columns.take(Role.YEAR));
    }
    if (periods.size() > (year >= 0 ? 1 : 2)) {
      periods = periods.subList(periods.size() - 1, periods.size());
    }
    columns.free.removeAll(periods);
    if (year < 0 && periods.isEmpty()) {
      warnOfBlankLines();
    } else if (periods.isEmpty()) {
      Positions single = numbered.single(year);
      if (columns.free.stream().anyMatch(k -> holdsNames(k) && tellsApart(single, k))) {
        return single;
      }
    }
    return numbered.positions(
        periods.size() == 2 ? periods.get(0) : year,
        periods.isEmpty() ? -1 : periods.get(periods.size() - 1));
  }

  /** Moves a row's place to that of its k-th value. */
  private interface Shift {
    Place apply(Place place, int k);
  }

  private Grid fill(Positions positions, List<Integer> series, @Nullable Shift shift) {
    if (series.isEmpty()) {
      Row first = sheet.rows.get(0);
      throw first.error("no column holds a series of numbers; this row has " + first.cells());
    }
    int names = columns.take(k -> tellsApart(positions, k));
    warnOfIgnoredColumns();
    Values values = new Values(sheet, series, conventions, warnings);
    Grid grid = positions.newGrid(sheet.file);
    String stem = sheet.stem();
    List<Row> leaps = new ArrayList<>();
    for (int n = 0; n < sheet.rows.size(); n++) {
      Row row = sheet.rows.get(n);
      Place place = positions.places().get(n);
      for (int k = 0; k < series.size() && place.period() >= 0; k++) {
        Place own = shift == null ? place : shift.apply(place, k);
        String heading = shift == null ? sheet.heading(series.get(k)) : stem;
        String name =
            names < 0
                ? heading
                : shift != null || series.size() == 1
                    ? row.cell(names)
                    : row.cell(names) + " " + heading;
        grid.put(
            row,
            CharMatcher.whitespace().collapseFrom(name, ' '),
            own.path(),
            own.period(),
            values.at(row, series.get(k)));
      }
      if (place.period() < 0) {
        leaps.add(row);
      }
    }
    if (leaps.size() == sheet.rows.size()) {
      throw leaps.get(0).error("there are too few rows to tell how far apart they are");
    }
    if (!leaps.isEmpty()) {
      warnings.accept(
          leaps
              .get(0)
              .warning(
                  "leaving out "
                      + leaps.size()
                      + (leaps.size() == 1 ? " row" : " rows")
                      + " of leap days, 53rd weeks or repeated hours, so that all paths have"
                      + " the same periods"));
    }
    return grid;
  }

  /** Rows with the same place belong to different series if a column of names says so. */
  private boolean tellsApart(Positions positions, int column) {
    if (columns.isKey(column) && columns.role(column) != Role.NAME) {
      return false;
    }
    Set<List<Object>> named = new HashSet<>();
    IntStream.range(0, sheet.rows.size())
        .forEach(
            n -> named.add(List.of(positions.places().get(n), sheet.rows.get(n).cell(column))));
    return 2 * named.size() > 3 * Set.copyOf(positions.places()).size();
  }

  private void warnOfIgnoredColumns() {
    columns.free.removeIf(
        k ->
            columns.isKey(k)
                && (columns.role(k) != Role.NAME
                    || sheet.rows.stream().map(row -> row.cell(k)).distinct().count() == 1));
    if (!columns.free.isEmpty()) {
      warnings.accept(
          sheet.header.warning(
              "ignoring the column "
                  + Listing.some(columns.free.stream().map(sheet::heading).toList())));
    }
  }

  private boolean holdsNames(int column) {
    return columns.role(column) == Role.NAME || !sheet.numeric.contains(column);
  }

  private void warnOfBlankLines() {
    IntStream.range(0, sheet.rows.size())
        .filter(
            k ->
                sheet.rows.get(k).line()
                    > (k == 0 ? sheet.header : sheet.rows.get(k - 1)).line() + 1)
        .findFirst()
        .ifPresent(
            k ->
                warnings.accept(
                    sheet
                        .rows
                        .get(k)
                        .warning(
                            "the line above is skipped; write NA if a value is missing"
                                + " there")));
  }
}
