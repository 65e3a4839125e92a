package org.coppice.fit.csv;

import com.google.common.collect.HashMultiset;
import com.google.common.collect.Multiset;
import java.time.DayOfWeek;
import java.time.Duration;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.ZoneOffset;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.function.LongFunction;
import java.util.function.ToLongFunction;
import java.util.stream.IntStream;

/**
 * Divides time into paths and periods, by how far apart some times are.
 *
 * @param step counts periods from a fixed time; {@link #NO_PERIOD} for a time that years do not all
 *     have
 * @param pathName takes a step divided by the number of periods
 */
record Calendar(
    List<String> periods, ToLongFunction<LocalDateTime> step, LongFunction<String> pathName) {
  static final long NO_PERIOD = Long.MIN_VALUE;
  static final long DAY = Duration.ofDays(1).toSeconds();

  /**
   * Returns the calendar of some times.
   *
   * @param seasonal whether paths are to be years, or for shorter steps days. If not, no time is
   *     left out.
   */
  static Calendar of(List<LocalDateTime> times, boolean seasonal) {
    long gap = gap(times);
    if (gap >= 30 * DAY && gap % (30 * DAY) == 0 && 360 * DAY % gap == 0) {
      return monthly((int) (gap / (30 * DAY)));
    }
    if (gap == DAY
        && times.stream().distinct().count() > 10
        && times.stream().noneMatch(Calendar::isWeekend)) {
      return weekdays();
    }
    if (seasonal && (gap == DAY || gap == 7 * DAY)) {
      return gap == DAY ? daily() : weekly();
    }
    return even(gap, Math.floorMod(seconds(Collections.min(times)), gap));
  }

  /** Returns the commonest number of seconds between one time and the next. */
  static long gap(List<LocalDateTime> times) {
    long[] seconds = times.stream().mapToLong(Calendar::seconds).distinct().sorted().toArray();
    Multiset<Long> gaps = HashMultiset.create();
    IntStream.range(1, seconds.length).forEach(k -> gaps.add(rounded(seconds[k] - seconds[k - 1])));
    return gaps.isEmpty()
        ? DAY
        : Collections.max(
            gaps.elementSet(), Comparator.<Long>comparingInt(gaps::count).thenComparing(g -> -g));
  }

  /** Months, quarters and years vary in length, and so do days when the clocks change. */
  private static long rounded(long gap) {
    long months = Math.round(gap / (30.44 * DAY));
    if (months > 0 && Math.abs(gap - months * 30.44 * DAY) < 3 * DAY) {
      return months * 30 * DAY;
    }
    return gap >= 23 * DAY / 24 ? Math.round((double) gap / DAY) * DAY : gap;
  }

  private static Calendar monthly(int months) {
    return new Calendar(
        months == 1 ? Words.MONTHS : Numbering.upTo(12 / months),
        time -> (12L * time.getYear() + time.getMonthValue() - 1) / months,
        Long::toString);
  }

  private static Calendar weekly() {
    return new Calendar(
        Numbering.upTo(52),
        time -> {
          int week = (time.getDayOfYear() - 1) / 7;
          return week == 52 ? NO_PERIOD : 52L * time.getYear() + week;
        },
        Long::toString);
  }

  private static Calendar daily() {
    return new Calendar(
        Numbering.upTo(365),
        time -> {
          LocalDate day = time.toLocalDate();
          return day.getMonthValue() == 2 && day.getDayOfMonth() == 29
              ? NO_PERIOD
              : 365L * day.getYear() + day.withYear(2001).getDayOfYear() - 1;
        },
        Long::toString);
  }

  /** Day -3 of the epoch is a Monday. */
  private static Calendar weekdays() {
    return new Calendar(
        List.of("Mon", "Tue", "Wed", "Thu", "Fri"),
        time ->
            5 * Math.floorDiv(time.toLocalDate().toEpochDay() + 3, 7)
                + time.getDayOfWeek().getValue()
                - 1,
        week -> LocalDate.ofEpochDay(7 * week - 3).toString());
  }

  private static Calendar even(long gap, long phase) {
    int length = DAY % gap == 0 ? (int) (DAY / gap) : 1;
    return new Calendar(
        length == 1
            ? Numbering.upTo(1)
            : IntStream.range(0, length)
                .mapToObj(k -> LocalTime.ofSecondOfDay(k * gap + phase).toString())
                .toList(),
        time -> Math.floorDiv(seconds(time) - phase + gap / 2, gap),
        path -> LocalDate.ofEpochDay(Math.floorDiv(path * length * gap + phase, DAY)).toString());
  }

  private static boolean isWeekend(LocalDateTime time) {
    return time.getDayOfWeek().compareTo(DayOfWeek.SATURDAY) >= 0;
  }

  private static long seconds(LocalDateTime time) {
    return time.toEpochSecond(ZoneOffset.UTC);
  }
}
