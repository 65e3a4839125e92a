package org.coppice.fit.csv;

import com.google.common.math.LongMath;
import com.google.common.primitives.Longs;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.coppice.fit.csv.Positions.Place;
import org.coppice.fit.csv.Words.Role;
import org.coppice.io.files.CsvFile.Row;
import org.coppice.io.files.NumberCells;

/** Places rows by the numbers or names of their paths and periods. A column of -1 is absent. */
final class NumberedRows {
  private static final Pattern ORDINAL = Pattern.compile("\\pL*[ _]?(\\d{1,9})(?::00(?::00)?)?");

  private final Sheet sheet;

  NumberedRows(Sheet sheet) {
    this.sheet = sheet;
  }

  /** Without periods, a path's rows follow one another. Without either, all rows do. */
  Positions positions(int pathColumn, int periodColumn) {
    if (periodColumn < 0) {
      return pathColumn < 0 ? inOrder() : inOrderOfPaths(pathColumn);
    }
    long[] numbers = sheet.rows.stream().mapToLong(row -> ordinal(row, periodColumn)).toArray();
    if (pathColumn < 0 && LongStream.of(numbers).distinct().count() == numbers.length) {
      return steps(LongStream.of(numbers).boxed().toList());
    }
    if (pathColumn < 0) {
      return byPeriod(numbers, periodColumn, rounds(numbers), true);
    }
    Positions positions = byPeriod(numbers, periodColumn, paths(pathColumn), isYear(pathColumn));
    if (Words.plain(sheet.heading(pathColumn)).matches("wy|water.*|hydro.*")
        && positions.periods().equals(Words.MONTHS)) {
      throw sheet.header.error(
          "the rows do not show in which month a water year begins; list them in order of time");
    }
    return positions;
  }

  private Positions byPeriod(long[] numbers, int periodColumn, List<Object> paths, boolean years) {
    long first = Longs.min(numbers);
    long stride = Math.max(1, LongStream.of(numbers).map(n -> n - first).reduce(0, LongMath::gcd));
    long last = Longs.max(numbers);
    if ((last - first) / stride > Math.max(12, 2L * numbers.length)) {
      throw sheet
          .rows
          .get(Longs.indexOf(numbers, last))
          .error("the period " + last + " lies far from the others, which start at " + first);
    }
    Role role = Words.role(sheet.heading(periodColumn));
    boolean leap =
        years && ((role == Role.WEEK && last == 53) || (role == Role.DAY && last == 366));
    boolean months =
        first >= 1 && last <= 12 && (role == Role.MONTH || sheet.holdsMonths(periodColumn));
    List<Long> order =
        new ArrayList<>(
            PeriodOrder.wrapping(numbers, paths)
                .orElseGet(
                    () ->
                        LongStream.iterate(first, n -> n <= last, n -> n + stride)
                            .boxed()
                            .toList()));
    order.removeIf(n -> leap && n == last);
    Map<Long, Integer> positions = new HashMap<>();
    order.forEach(n -> positions.put(n, positions.size()));
    return new Positions(
        order.stream()
            .map(n -> months ? Words.MONTHS.get(n.intValue() - 1) : n.toString())
            .toList(),
        // Some months of each year do not run on into the next.
        years && (!months || order.size() * stride == 12) ? Long::toString : null,
        IntStream.range(0, numbers.length)
            .mapToObj(k -> new Place(paths.get(k), positions.getOrDefault(numbers[k], -1)))
            .toList());
  }

  /** Returns paths of one period. */
  Positions single(int pathColumn) {
    return new Positions(
        Numbering.upTo(1),
        isYear(pathColumn) ? Long::toString : null,
        paths(pathColumn).stream().map(path -> new Place(path, 0)).toList());
  }

  /** Returns each row's path: a number if the column holds years, and otherwise a name. */
  List<Object> paths(int column) {
    boolean years = isYear(column);
    List<Object> paths = new ArrayList<>();
    for (Row row : sheet.rows) {
      // A spreadsheet's merged cells are saved in their first row alone.
      if (row.cell(column).isEmpty() && !paths.isEmpty()) {
        paths.add(paths.get(paths.size() - 1));
      } else {
        paths.add(years ? (Object) year(row, column) : row.cell(column));
      }
    }
    return paths;
  }

  boolean isYear(int column) {
    Role role = Words.role(sheet.heading(column));
    return role == Role.YEAR
        || role.namesPeriods()
        || (role != Role.PATH && sheet.mostly(column, cell -> cell.matches("(1[89]|20)\\d\\d")));
  }

  /** Returns the number of a period such as 3, March or Q3. */
  long ordinal(Row row, int column) {
    String cell = row.cell(column);
    Matcher number = ORDINAL.matcher(cell);
    if (number.matches()) {
      return Long.parseLong(number.group(1));
    }
    long whole = Words.month(cell) > 0 ? Words.month(cell) : whole(cell);
    if (whole < 0) {
      throw row.error(sheet.heading(column) + " is '" + cell + "', which is no whole number");
    }
    return whole;
  }

  /** A spreadsheet may give a whole number decimals, or a mark for its thousands. */
  private static long whole(String cell) {
    for (char mark : new char[] {'.', ','}) {
      double value = NumberCells.parse(cell, mark);
      if (value == Math.rint(value) && value < 1e9) {
        return (long) value;
      }
    }
    return -1;
  }

  private long year(Row row, int column) {
    String cell = row.cell(column);
    return cell.matches("\\d{4}[-/]\\d\\d(\\d\\d)?")
        ? Long.parseLong(cell.substring(0, 4))
        : ordinal(row, column);
  }

  /** Periods that come round again start a new path. */
  private static List<Object> rounds(long[] numbers) {
    List<Object> paths = new ArrayList<>();
    long round = 1;
    for (int k = 0; k < numbers.length; k++) {
      round += k > 0 && numbers[k] < numbers[k - 1] ? 1 : 0;
      paths.add(round);
    }
    return paths;
  }

  private Positions inOrder() {
    return steps(LongStream.rangeClosed(1, sheet.rows.size()).boxed().toList());
  }

  private static Positions steps(List<?> numbers) {
    return new Positions(
        Numbering.upTo(1), Long::toString, numbers.stream().map(n -> new Place(n, 0)).toList());
  }

  private Positions inOrderOfPaths(int column) {
    Map<Object, Integer> counts = new HashMap<>();
    List<Place> places = new ArrayList<>();
    paths(column)
        .forEach(path -> places.add(new Place(path, counts.merge(path, 1, Integer::sum) - 1)));
    int length = Collections.max(counts.values());
    for (int k = 0; k < places.size(); k++) {
      int own = counts.getOrDefault(places.get(k).path(), 0);
      if (own < length) {
        throw sheet
            .rows
            .get(k)
            .error(
                sheet.heading(column)
                    + " "
                    + places.get(k).path()
                    + " has "
                    + own
                    + " rows, and another has "
                    + length
                    + "; add a column for the period");
      }
    }
    return new Positions(Numbering.upTo(length), isYear(column) ? Long::toString : null, places);
  }
}
