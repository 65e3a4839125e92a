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
import java.util.function.Predicate;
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

  /** The columns that have not been found a use yet. */
  private final List<Integer> free;

  private Layouts(Sheet sheet, Conventions conventions, Consumer<String> warnings) {
    this.sheet = sheet;
    this.conventions = conventions;
    this.warnings = warnings;
    numbered = new NumberedRows(sheet);
    free = new ArrayList<>(sheet.columns());
  }

  /** Reads one file. */
  public static Grid read(Path file, Conventions conventions, Consumer<String> warnings) {
    return new Layouts(new Sheet(file, warnings), conventions, warnings).read();
  }

  private Grid read() {
    if (take(Role.WEIGHT) >= 0) {
      throw sheet.header.error("a history's paths count equally, so it has no probabilities");
    }
    Across across =
        Across.in(
                sheet,
                IntStream.range(0, sheet.header.cells().size())
                    .filter(k -> sheet.numeric.contains(k) || !free.contains(k))
                    .filter(k -> !sheet.heading(k).isEmpty() && role(k) == Role.OTHER)
                    .boxed()
                    .toList())
            .orElse(null);
    if (across == null) {
      Positions positions = rowPositions();
      List<Integer> columns =
          free.stream().filter(k -> sheet.numeric.contains(k) && !isKey(k)).toList();
      free.removeAll(columns);
      return fill(positions, columns, null);
    }
    free.removeAll(across.columns());
    boolean rowsArePeriods =
        free.stream()
            .anyMatch(k -> holdsDates(k) || role(k).namesPeriods() || sheet.holdsMonths(k));
    boolean hoursOfDays =
        across.kind() == Kind.NUMBERS
            && across.columns().size() % 24 == 0
            && free.stream().anyMatch(k -> holdsDates(k) || role(k) == Role.DAY);
    return switch (across.kind()) {
      case MONTHS, PERIODS -> byPath(across);
      case NUMBERS -> rowsArePeriods && !hoursOfDays ? byPeriod(across) : byPath(across);
      case YEARS, PATHS -> byPeriod(across);
    };
  }

  /** Each row is a path, and each column a period. */
  private Grid byPath(Across across) {
    int date = take(this::holdsDates);
    Positions rows;
    if (date >= 0) {
      Conventions plain = new Conventions(conventions.decimalMark(), conventions.dayFirst(), 1);
      rows =
          new DatedRows(sheet.rows, row -> row.cell(date), plain).positions().withPeriodsAsPaths();
    } else {
      int column = take(k -> isKey(k) && role(k) != Role.INDEX);
      column = column >= 0 ? column : take(k -> k < across.columns().get(0));
      rows =
          column >= 0
              ? numbered.single(column)
              : new Positions(
                  List.of(),
                  null,
                  Calendar.numbers(sheet.rows.size()).stream()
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
    int column = take(k -> holdsDates(k) || role(k).namesPeriods() || sheet.holdsMonths(k));
    List<String> periods =
        column < 0
            ? Calendar.numbers(sheet.rows.size())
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
    Function<Row, String> date = dates();
    int path = take(Role.PATH);
    if (date != null) {
      Positions dated = new DatedRows(sheet.rows, date, conventions).positions();
      return path < 0 ? dated : dated.withinPaths(numbered.paths(path));
    }
    int year = path >= 0 ? path : take(Role.YEAR);
    List<Integer> periods =
        free.stream()
            .filter(k -> role(k).namesPeriods() || sheet.holdsMonths(k))
            .sorted(Comparator.comparing(k -> sheet.holdsMonths(k) ? Role.MONTH : role(k)))
            .toList();
    if (periods.size() > (year >= 0 ? 1 : 2)) {
      periods = periods.subList(periods.size() - 1, periods.size());
    }
    free.removeAll(periods);
    if (year < 0 && periods.isEmpty()) {
      warnOfBlankLines();
    } else if (periods.isEmpty()) {
      Positions single = numbered.single(year);
      if (free.stream().anyMatch(k -> !sheet.numeric.contains(k) && tellsApart(single, k))) {
        return single;
      }
    }
    return numbered.positions(
        periods.size() == 2 ? periods.get(0) : year,
        periods.isEmpty() ? -1 : periods.get(periods.size() - 1));
  }

  /** Returns the text of a row's date, which may be spread over some columns; null if none. */
  private @Nullable Function<Row, String> dates() {
    int whole = take(this::holdsDates);
    Function<Row, String> day;
    if (whole >= 0) {
      day = row -> row.cell(whole);
    } else if (has(Role.YEAR) && has(Role.MONTH) && has(Role.DAY)) {
      List<Integer> parts = List.of(take(Role.YEAR), take(Role.MONTH), take(Role.DAY));
      day =
          row ->
              String.join(
                  "-", parts.stream().map(k -> Long.toString(numbered.ordinal(row, k))).toList());
    } else {
      return null;
    }
    if (sheet.rows.stream().map(day).distinct().count() == sheet.rows.size()) {
      return day;
    }
    int clock =
        take(k -> sheet.mostly(k, cell -> cell.matches("(?i)\\d\\d?:\\d\\d(:\\d\\d)?( ?[AP]M)?")));
    int hour = clock >= 0 ? -1 : take(Role.HOUR);
    if (hour < 0) {
      return clock < 0 ? day : row -> day.apply(row) + " " + row.cell(clock);
    }
    // Hours from 1 to 24 are named after their ends.
    long first = sheet.rows.stream().anyMatch(row -> numbered.ordinal(row, hour) == 0) ? 0 : 1;
    return row -> day.apply(row) + " " + (numbered.ordinal(row, hour) - first) + ":00";
  }

  /** Moves a row's place to that of its k-th value. */
  private interface Shift {
    Place apply(Place place, int k);
  }

  private Grid fill(Positions positions, List<Integer> columns, @Nullable Shift shift) {
    if (columns.isEmpty()) {
      Row first = sheet.rows.get(0);
      throw first.error("no column holds a series of numbers; this row has " + first.cells());
    }
    int names = take(k -> tellsApart(positions, k));
    free.removeIf(this::isKey);
    if (!free.isEmpty()) {
      warnings.accept(
          sheet.header.warning(
              "ignoring the column " + Listing.some(free.stream().map(sheet::heading).toList())));
    }
    Values values = new Values(sheet, columns, conventions, warnings);
    Grid grid = positions.newGrid(sheet.file);
    List<Row> leaps = new ArrayList<>();
    for (int n = 0; n < sheet.rows.size(); n++) {
      Row row = sheet.rows.get(n);
      Place place = positions.places().get(n);
      for (int k = 0; k < columns.size() && place.period() >= 0; k++) {
        Place own = shift == null ? place : shift.apply(place, k);
        String heading = shift == null ? sheet.heading(columns.get(k)) : sheet.stem();
        String name =
            names < 0
                ? heading
                : shift != null || columns.size() == 1
                    ? row.cell(names)
                    : row.cell(names) + " " + heading;
        grid.put(
            row,
            CharMatcher.whitespace().collapseFrom(name, ' '),
            own.path(),
            own.period(),
            values.at(row, columns.get(k)));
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
                      + " leap days or 53rd weeks, so that all years have the same periods"));
    }
    return grid;
  }

  /** Rows with the same place belong to different series if a column of names says so. */
  private boolean tellsApart(Positions positions, int column) {
    Set<List<Object>> named = new HashSet<>();
    IntStream.range(0, sheet.rows.size())
        .forEach(
            n -> named.add(List.of(positions.places().get(n), sheet.rows.get(n).cell(column))));
    return !isKey(column) && 2 * named.size() > 3 * Set.copyOf(positions.places()).size();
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

  private Role role(int column) {
    return Words.role(sheet.heading(column));
  }

  /** A lone column holds values, whatever its heading. */
  private boolean isKey(int column) {
    return role(column) != Role.OTHER && sheet.header.cells().size() > 1;
  }

  private boolean holdsDates(int column) {
    return sheet.mostly(column, Dates::isDate)
        || (isKey(column)
            && role(column) == Role.DATE
            && sheet.mostly(column, cell -> new Dates(true).parse(cell) != null));
  }

  private boolean has(Role role) {
    return free.stream().anyMatch(k -> isKey(k) && role(k) == role);
  }

  private int take(Role role) {
    return take(k -> isKey(k) && role(k) == role);
  }

  /** Returns the first free column that passes a test, which is then free no more; -1 if none. */
  private int take(Predicate<Integer> test) {
    int column = free.stream().filter(test).findFirst().orElse(-1);
    free.remove((Integer) column);
    return column;
  }
}
