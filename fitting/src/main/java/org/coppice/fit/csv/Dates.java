package org.coppice.fit.csv;

import java.time.DateTimeException;
import java.time.DayOfWeek;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.ZoneOffset;
import java.time.temporal.IsoFields;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Reads a column's dates in turn, as people and spreadsheets write them. */
final class Dates {
  private static final Pattern TIME =
      Pattern.compile(
          "(.*?),?[ T]+(\\d\\d?):(\\d\\d)(?::(\\d\\d)(?:[.,]\\d+)?)? ?([AP]M)?"
              + " ?(Z|UTC|GMT|[-+]\\d\\d(?::?\\d\\d)?)?");
  private static final Pattern WEEKDAY = Pattern.compile("(MON|TUE|WED|THU|FRI|SAT|SUN)[A-Z]*,? +");
  private static final Pattern YEAR_FIRST = form("(\\d{4})_(\\d\\d?|\\pL+)(?:_(\\d\\d?))?");
  private static final Pattern YEAR_LAST = form("(\\d\\d?)_(\\d\\d?)_(\\d{4}|\\d\\d)");
  private static final Pattern DAY_NAME = form("(\\d\\d?)(?:\\pL\\pL)?_(\\pL+)_(\\d{4}|\\d\\d)");
  private static final Pattern NAME_DAY = form("(\\pL+)_(\\d\\d?)(?:\\pL\\pL)?_(\\d{4}|\\d\\d)");
  private static final Pattern MONTH_YEAR = form("(\\pL+)_(\\d{4}|\\d\\d)|(\\d\\d?)[-/](\\d{4})");
  private static final Pattern PART_OF_YEAR = form("(\\d{4})[- ]?([QWM])(\\d\\d?)|Q(\\d)_(\\d{4})");
  private static final Pattern COMPACT = Pattern.compile("([12]\\d{3})(\\d\\d)(\\d\\d)?");
  private static final LocalDate SPREADSHEET_EPOCH = LocalDate.of(1899, 12, 30);

  /** An interval is known by its start. */
  private static final Pattern END = Pattern.compile("(?<=:\\d\\d) - .*:\\d\\d.*| \\([A-Z/]+\\)$");

  /** A time by its own clock, which may be that at the end of a day. */
  record Stamp(LocalDateTime local, @Nullable ZoneOffset offset, boolean endsDay) {}

  private final boolean dayFirst;

  /** A year of two digits lies nearest to the one before. The first is read as Excel does. */
  private int recentYear = 1980;

  /** Whether any date so far had a form in which day and month can be taken for each other. */
  boolean orderMatters;

  Dates(boolean dayFirst) {
    this.dayFirst = dayFirst;
  }

  /** Returns whether a cell is a date, and could not be taken for a number. */
  static boolean isDate(String cell) {
    return !cell.matches("[-+]?[\\d ]*[.,]?\\d*")
        && (new Dates(true).parse(cell) != null || new Dates(false).parse(cell) != null);
  }

  /** Returns the time, or null if the text is none. */
  @Nullable Stamp parse(String text) {
    String upper = END.matcher(text.toUpperCase(Locale.ROOT)).replaceFirst("");
    Matcher weekday = WEEKDAY.matcher(upper);
    upper = weekday.lookingAt() ? upper.substring(weekday.end()) : upper;
    try {
      Matcher time = TIME.matcher(upper);
      return time.matches() ? withTime(time) : new Stamp(withoutTime(upper), null, false);
    } catch (DateTimeException e) {
      return null;
    }
  }

  private Stamp withTime(Matcher time) {
    int hour = number(time, 2);
    if (time.group(5) != null) {
      hour = hour % 12 + (time.group(5).equals("PM") ? 12 : 0);
    }
    LocalDateTime local =
        date(time.group(1))
            .atTime(
                hour == 24 ? 0 : hour, number(time, 3), time.group(4) == null ? 0 : number(time, 4))
            .plusDays(hour / 24);
    String zone = time.group(6);
    return new Stamp(
        local,
        zone == null ? null : zone.matches("[A-Z]+") ? ZoneOffset.UTC : ZoneOffset.of(zone),
        hour == 24);
  }

  private LocalDateTime withoutTime(String text) {
    if (text.matches("\\d{9,10}|\\d{12,13}")) {
      long seconds = Long.parseLong(text) / (text.length() > 10 ? 1000 : 1);
      return LocalDateTime.ofEpochSecond(seconds, 0, ZoneOffset.UTC);
    }
    if (text.matches("\\d{5}([.,]\\d+)?")) {
      double days = Double.parseDouble(text.replace(',', '.'));
      return SPREADSHEET_EPOCH.atStartOfDay().plusMinutes(Math.round(days * 24 * 60));
    }
    return date(text).atStartOfDay();
  }

  private LocalDate date(String text) {
    Matcher parts = YEAR_FIRST.matcher(text);
    if (parts.matches() || parts.usePattern(COMPACT).matches()) {
      return of(parts.group(1), parts.group(2), parts.group(3) == null ? "1" : parts.group(3));
    }
    if (parts.usePattern(YEAR_LAST).matches()) {
      orderMatters = true;
      return of(parts.group(3), parts.group(dayFirst ? 2 : 1), parts.group(dayFirst ? 1 : 2));
    }
    if (parts.usePattern(DAY_NAME).matches()) {
      return of(parts.group(3), parts.group(2), parts.group(1));
    }
    if (parts.usePattern(NAME_DAY).matches()) {
      return of(parts.group(3), parts.group(1), parts.group(2));
    }
    if (parts.usePattern(MONTH_YEAR).matches()) {
      int first = parts.group(1) != null ? 1 : 3;
      return of(parts.group(first + 1), parts.group(first), "1");
    }
    return partOfYear(text);
  }

  private LocalDate partOfYear(String text) {
    if (text.matches("\\d{4}")) {
      return of(text, "1", "1");
    }
    Matcher parts = PART_OF_YEAR.matcher(text);
    if (!parts.matches()) {
      throw new DateTimeException(text);
    }
    if (parts.group(1) == null) {
      return LocalDate.of(number(parts, 5), 3 * number(parts, 4) - 2, 1);
    }
    int year = number(parts, 1);
    int part = number(parts, 3);
    return switch (parts.group(2)) {
      case "Q" -> LocalDate.of(year, 3 * part - 2, 1);
      case "M" -> LocalDate.of(year, part, 1);
      // A week's Thursday lies in the year that numbers it.
      default ->
          LocalDate.of(year, 1, 4)
              .with(DayOfWeek.THURSDAY)
              .with(IsoFields.WEEK_OF_WEEK_BASED_YEAR, part);
    };
  }

  private LocalDate of(String year, String month, String day) {
    int given = Integer.parseInt(year);
    int full =
        year.length() > 2 ? given : recentYear - 50 + Math.floorMod(given - recentYear + 50, 100);
    LocalDate date =
        LocalDate.of(
            full,
            Character.isDigit(month.charAt(0)) ? Integer.parseInt(month) : Words.month(month),
            Integer.parseInt(day));
    recentYear = full;
    return date;
  }

  private static int number(Matcher parts, int group) {
    return Integer.parseInt(parts.group(group));
  }

  private static Pattern form(String parts) {
    return Pattern.compile(parts.replace("_", "[-/., ]+"));
  }
}
