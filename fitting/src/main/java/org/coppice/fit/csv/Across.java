package org.coppice.fit.csv;

import java.util.List;
import java.util.Optional;
import java.util.function.ToIntFunction;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/**
 * Columns that hold one series, and whose headings count through periods or paths.
 *
 * @param numbers those of the headings
 */
record Across(Kind kind, List<Integer> columns, List<Integer> numbers) {
  enum Kind {
    MONTHS,
    PERIODS,
    YEARS,
    PATHS,
    /** Plain numbers, which count periods unless the rows do. */
    NUMBERS
  }

  private static final Pattern YEAR = Pattern.compile("((?:1[89]|20)\\d\\d)");
  private static final Pattern NUMBER = Pattern.compile("(\\d{1,6})");
  private static final Pattern PERIOD =
      Pattern.compile("(?:wk|week|hour|month|day|stage|period|step) ?(\\d{1,6})");

  /** A few of these could as well be gauges. */
  private static final Pattern SHORT_PERIOD = Pattern.compile("(?:t|w|h|he|m) ?(\\d{1,6})");

  private static final Pattern PATH =
      Pattern.compile("(?:path|scenario|scen|sample|run|sim|member) ?(\\d{1,6})");

  /** Finds such columns among those that have numbers. */
  static Optional<Across> in(Sheet sheet, List<Integer> columns) {
    return find(
            sheet,
            columns,
            Kind.MONTHS,
            heading -> Words.month(heading) > 0 ? Words.month(heading) : -1)
        .or(() -> find(sheet, columns, Kind.YEARS, number(YEAR)))
        .or(() -> find(sheet, columns, Kind.NUMBERS, number(NUMBER)))
        .or(() -> find(sheet, columns, Kind.PERIODS, number(PERIOD)))
        .or(
            () ->
                columns.size() < 12
                    ? Optional.empty()
                    : find(sheet, columns, Kind.PERIODS, number(SHORT_PERIOD)))
        .or(() -> find(sheet, columns, Kind.PATHS, number(PATH)));
  }

  /** Returns the names of the periods. */
  List<String> periods() {
    return numbers.stream()
        .map(n -> kind == Kind.MONTHS ? Words.MONTHS.get(n - 1) : n.toString())
        .toList();
  }

  private static Optional<Across> find(
      Sheet sheet, List<Integer> all, Kind kind, ToIntFunction<String> number) {
    List<Integer> columns =
        all.stream().filter(k -> number.applyAsInt(sheet.heading(k)) >= 0).toList();
    if (columns.size() < 2 || 2 * columns.size() <= all.size()) {
      return Optional.empty();
    }
    List<Integer> numbers = columns.stream().map(k -> number.applyAsInt(sheet.heading(k))).toList();
    if (kind == Kind.YEARS || kind == Kind.PATHS || (kind == Kind.MONTHS && followOn(numbers))) {
      return Optional.of(new Across(kind, columns, numbers));
    }
    List<Integer> sorted = numbers.stream().sorted().toList();
    boolean counts =
        IntStream.range(0, sorted.size()).allMatch(k -> sorted.get(k) == sorted.get(0) + k);
    if (kind == Kind.NUMBERS && (!counts || sorted.get(0) > 1)) {
      // Gauges are known by numbers too.
      return Optional.empty();
    }
    if (!counts) {
      throw sheet.header.error("the periods in the header skip or repeat one: " + numbers);
    }
    return Optional.of(
        new Across(
            kind, sorted.stream().map(n -> columns.get(numbers.indexOf(n))).toList(), sorted));
  }

  /** A water year may begin with any month. */
  private static boolean followOn(List<Integer> months) {
    return months.size() <= 12
        && IntStream.range(1, months.size())
            .allMatch(k -> months.get(k) == months.get(k - 1) % 12 + 1);
  }

  private static ToIntFunction<String> number(Pattern form) {
    return heading -> {
      Matcher found = form.matcher(Words.plain(heading));
      return found.matches() ? Integer.parseInt(found.group(1)) : -1;
    };
  }
}
