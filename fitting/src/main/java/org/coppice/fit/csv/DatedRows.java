package org.coppice.fit.csv;

import com.google.common.collect.HashMultiset;
import com.google.common.collect.Multiset;
import java.time.DayOfWeek;
import java.time.LocalDateTime;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.List;
import java.util.LongSummaryStatistics;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.coppice.fit.csv.Dates.Stamp;
import org.coppice.fit.csv.Positions.Place;
import org.coppice.io.files.CsvFile.Row;

/** Places rows by their dates. */
final class DatedRows {
  private final List<Row> rows;
  private final Function<Row, String> text;
  private final Conventions conventions;
  private final Zone zone;

  DatedRows(List<Row> rows, Function<Row, String> text, Conventions conventions, Zone zone) {
    this.zone = zone;
    this.rows = rows;
    this.text = text;
    this.conventions = conventions;
  }

  Positions positions() {
    List<LocalDateTime> times = times();
    Calendar calendar = Calendar.of(times, conventions.pathLength() == 0);
    int length = calendar.periods().size();
    Multiset<LocalDateTime> all = HashMultiset.create(times);
    long usual = Math.round((double) times.size() / all.elementSet().size());
    Multiset<LocalDateTime> seen = HashMultiset.create();
    List<Place> places = new ArrayList<>();
    for (LocalDateTime time : times) {
      boolean repeat = seen.add(time, 1) >= usual && clocksMayGoBack(time, calendar);
      places.add(
          Place.ofStep(repeat ? Calendar.NO_PERIOD : calendar.step().applyAsLong(time), length));
    }
    return new Positions(calendar.periods(), calendar.pathName(), places);
  }

  /** They do so early on a Sunday, in the autumn of either hemisphere. */
  private static boolean clocksMayGoBack(LocalDateTime time, Calendar calendar) {
    return calendar.periods().contains("02:00")
        && time.getDayOfWeek() == DayOfWeek.SUNDAY
        && time.getHour() <= 3
        && List.of(3, 4, 10, 11).contains(time.getMonthValue());
  }

  /** Of the two orders of day and month, that one holds which gives dates, and even steps. */
  private List<LocalDateTime> times() {
    Boolean dayFirst = conventions.dayFirst();
    Dates dates = new Dates(dayFirst == null || dayFirst);
    List<LocalDateTime> byDay = parse(dates);
    List<LocalDateTime> byMonth =
        dayFirst == null && dates.orderMatters ? parse(new Dates(false)) : byDay;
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
  private List<LocalDateTime> parse(Dates dates) {
    List<Stamp> stamps = new ArrayList<>();
    for (Row row : rows) {
      Stamp stamp = dates.parse(text.apply(row));
      if (stamp == null) {
        break;
      }
      stamps.add(stamp);
    }
    long gap = Calendar.gap(stamps.stream().map(new Zone()::clockAt).toList());
    boolean byEnds = gap <= Calendar.DAY && stamps.stream().anyMatch(Stamp::endsDay);
    return stamps.stream()
        .map(stamp -> gap < Calendar.DAY ? zone.clockAt(stamp) : day(stamp))
        .map(time -> byEnds ? time.minusSeconds(gap) : time)
        .toList();
  }

  /** A European midnight is stored as 22:00 or 23:00 in UTC, on the day before. */
  private static LocalDateTime day(Stamp stamp) {
    LocalDateTime time = stamp.local();
    boolean midnight =
        ZoneOffset.UTC.equals(stamp.offset()) && time.getHour() >= 22 && time.getMinute() == 0;
    return midnight ? time.toLocalDate().plusDays(1).atStartOfDay() : time;
  }

  private static long span(List<LocalDateTime> times) {
    LongSummaryStatistics steps =
        times.stream().mapToLong(Calendar.of(times, false).step()).summaryStatistics();
    return steps.getMax() - steps.getMin() + 1;
  }
}
