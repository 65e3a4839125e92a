package org.coppice.fit.csv;

import java.time.LocalTime;
import java.util.List;
import java.util.LongSummaryStatistics;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.coppice.fit.csv.Words.Role;
import org.coppice.io.files.CsvFile.Row;
import org.jspecify.annotations.Nullable;

/** Puts a row's date and time together, which may be spread over some columns. */
record DateColumns(Sheet sheet, Columns columns, NumberedRows numbered) {
  /** Takes those columns, and returns how to get the text from a row; null if there are none. */
  @Nullable Function<Row, String> take() {
    Function<Row, String> day = takeDay();
    if (day == null || sheet.rows.stream().map(day).distinct().count() == sheet.rows.size()) {
      return day;
    }
    int clock =
        columns.take(
            k -> sheet.mostly(k, cell -> cell.matches("(?i)\\d\\d?:\\d\\d(:\\d\\d)?( ?[AP]M)?")));
    if (clock >= 0) {
      return row -> day.apply(row) + " " + row.cell(clock);
    }
    int part = columns.has(Role.HOUR) ? columns.take(Role.HOUR) : columns.take(Role.PERIOD);
    return part < 0 ? day : withPartOfDay(day, part);
  }

  private @Nullable Function<Row, String> takeDay() {
    int whole = columns.take(columns::holdsDates);
    if (whole >= 0) {
      return row -> row.cell(whole);
    }
    if (!columns.has(Role.YEAR)
        || !columns.has(Role.MONTH)
        || !(columns.has(Role.DAY) || columns.has(Role.PATH))) {
      return null;
    }
    List<Integer> parts =
        List.of(columns.take(Role.YEAR), columns.take(Role.MONTH), columns.take(Role.DAY));
    return row ->
        parts.stream()
            .map(k -> k < 0 ? "1" : Long.toString(numbered.ordinal(row, k)))
            .collect(Collectors.joining("-"));
  }

  /** Hours, half hours and the like count from 0, or from 1 if they are named after their ends. */
  private Function<Row, String> withPartOfDay(Function<Row, String> day, int column) {
    LongSummaryStatistics range =
        sheet.rows.stream().mapToLong(row -> numbered.ordinal(row, column)).summaryStatistics();
    long first = Math.min(range.getMin(), 1);
    long most = range.getMax() - first + 1;
    int parts =
        IntStream.of(24, 48, 96, 288)
            .filter(
                n ->
                    most <= n + n / 24
                        && (n == 24 ? columns.role(column) == Role.HOUR || most >= n : most >= n))
            .findFirst()
            .orElseThrow(
                () ->
                    sheet.header.error(
                        sheet.heading(column)
                            + " goes up to "
                            + range.getMax()
                            + ", so it counts no hours, half hours or quarters"));
    return row -> {
      long part = numbered.ordinal(row, column) - first;
      // The day on which the clocks go back has an hour more, which is left out as a repeat.
      long minute = part < parts ? part * 24 * 60 / parts : 2 * 60;
      return day.apply(row) + " " + LocalTime.MIDNIGHT.plusMinutes(minute);
    };
  }
}
