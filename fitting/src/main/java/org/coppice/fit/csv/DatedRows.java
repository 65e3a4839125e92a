package org.coppice.fit.csv;

import java.time.LocalDateTime;
import java.util.ArrayList;
import java.util.List;
import java.util.LongSummaryStatistics;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.coppice.fit.csv.Positions.Place;
import org.coppice.io.files.CsvFile.Row;

/** Places rows by their dates. */
final class DatedRows {
  private final List<Row> rows;
  private final Function<Row, String> text;
  private final Conventions conventions;

  DatedRows(List<Row> rows, Function<Row, String> text, Conventions conventions) {
    this.rows = rows;
    this.text = text;
    this.conventions = conventions;
  }

  Positions positions() {
    List<LocalDateTime> times = times();
    Calendar calendar = Calendar.of(times, conventions.pathLength() == 0);
    int length = calendar.periods().size();
    return new Positions(
        calendar.periods(),
        calendar.pathName(),
        times.stream()
            .map(time -> Place.ofStep(calendar.step().applyAsLong(time), length))
            .toList());
  }

  /** Of the two orders of day and month, that one holds which gives dates, and even steps. */
  private List<LocalDateTime> times() {
    Boolean dayFirst = conventions.dayFirst();
    List<LocalDateTime> byDay = parse(dayFirst == null || dayFirst);
    List<LocalDateTime> byMonth = dayFirst == null ? parse(false) : byDay;
    List<LocalDateTime> longer = byDay.size() >= byMonth.size() ? byDay : byMonth;
    if (longer.size() < rows.size()) {
      Row row = rows.get(longer.size());
      throw row.error("'" + text.apply(row) + "' is not a date like those of the other rows");
    }
    if (byDay.size() != byMonth.size() || byDay.equals(byMonth)) {
      return longer;
    }
    long daySpan = span(byDay);
    long monthSpan = span(byMonth);
    if (Math.max(daySpan, monthSpan) > 2 * Math.min(daySpan, monthSpan)) {
      return daySpan < monthSpan ? byDay : byMonth;
    }
    int first =
        IntStream.range(0, rows.size())
            .filter(k -> !byDay.get(k).equals(byMonth.get(k)))
            .findFirst()
            .orElseThrow();
    throw rows.get(first)
        .error(
            "'"
                + text.apply(rows.get(first))
                + "' can mean "
                + byDay.get(first).toLocalDate()
                + " or "
                + byMonth.get(first).toLocalDate()
                + "; say which with --dates, or in Java dayFirst");
  }

  /** Returns the times up to the first row that has none. */
  private List<LocalDateTime> parse(boolean dayFirst) {
    Dates dates = new Dates(dayFirst);
    List<LocalDateTime> times = new ArrayList<>();
    for (Row row : rows) {
      LocalDateTime time = dates.parse(text.apply(row));
      if (time == null) {
        break;
      }
      times.add(time);
    }
    return times;
  }

  private static long span(List<LocalDateTime> times) {
    LongSummaryStatistics steps =
        times.stream().mapToLong(Calendar.of(times, false).step()).summaryStatistics();
    return steps.getMax() - steps.getMin() + 1;
  }
}
