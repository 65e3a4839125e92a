package org.coppice.io.files;

import com.google.common.base.CharMatcher;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Reads the numbers of one CSV file. A cell such as {@code 1.250} is a thousand times larger where
 * commas mark decimals, so the file's other cells decide what it means.
 */
public final class NumberCells {
  private static final Pattern WITH_POINT = form('.', ',');
  private static final Pattern WITH_COMMA = form(',', '.');
  private static final Pattern ACCOUNTING = Pattern.compile("\\(([^-+()]+)\\)|([^-+]+)-");
  private static final Pattern CURRENCY = Pattern.compile("^([-(]?)\\p{Sc}\\h?|\\h?\\p{Sc}$");
  private static final CharMatcher IN_NUMBER =
      CharMatcher.inRange('0', '9').or(CharMatcher.anyOf("+-eE"));

  private final char separator;
  private @Nullable String pointSeen;
  private @Nullable String commaSeen;
  private boolean wholeSeen;

  /** Takes the decimal mark from all the cells that should be numbers. */
  public NumberCells(char separator, Iterable<String> cells) {
    this.separator = separator;
    for (String cell : cells) {
      double byPoint = parse(cell, '.');
      double byComma = parse(cell, ',');
      wholeSeen |= byPoint == byComma;
      if (pointSeen == null && Double.isNaN(byComma) && !Double.isNaN(byPoint)) {
        pointSeen = cell;
      } else if (commaSeen == null && Double.isNaN(byPoint) && !Double.isNaN(byComma)) {
        commaSeen = cell;
      }
    }
  }

  /** Returns whether a cell is a number with either decimal mark. */
  public static boolean isNumber(String cell) {
    return !Double.isNaN(parse(cell, '.')) || !Double.isNaN(parse(cell, ','));
  }

  /** Returns a cell's number with this decimal mark, or NaN if it has none that is finite. */
  public static double parse(String cell, char mark) {
    String text = cell.strip().replace('\u2212', '-').replace('\u2013', '-');
    text = CURRENCY.matcher(text).replaceFirst("$1");
    Matcher negative = ACCOUNTING.matcher(text);
    text = negative.matches() ? negative.replaceFirst("-$1$2") : text;
    if (!(mark == '.' ? WITH_POINT : WITH_COMMA).matcher(text).matches()) {
      return Double.NaN;
    }
    double value =
        Double.parseDouble(IN_NUMBER.or(CharMatcher.is(mark)).retainFrom(text).replace(mark, '.'));
    return Double.isFinite(value) ? value : Double.NaN;
  }

  /** Returns the likeliest number of a cell, or NaN if it is none. */
  public double value(String cell) {
    boolean comma = isSettled() ? commaSeen != null : cell.contains(",");
    double likeliest = parse(cell, comma ? ',' : '.');
    return Double.isNaN(likeliest) ? parse(cell, comma ? '.' : ',') : likeliest;
  }

  /** Returns the two readings of a cell, if the file does not show which of them is meant. */
  public Optional<String> doubt(String cell) {
    if (isSettled() || !isAmbiguous(cell)) {
      return Optional.empty();
    }
    boolean point = cell.contains(".");
    // Whole numbers beside 1.250 are what thousands would look like.
    boolean customary = (point && separator == ',') || (!wholeSeen && point != (separator == ';'));
    if (customary && pointSeen == null) {
      return Optional.empty();
    }
    return Optional.of(
        "'"
            + cell
            + "' can mean "
            + Numbers.format(parse(cell, '.'))
            + " or "
            + Numbers.format(parse(cell, ','))
            + (pointSeen == null
                ? ""
                : ", since the file has both " + pointSeen + " and " + commaSeen));
  }

  /** Returns whether some cells mark decimals by a point, and others by a comma. */
  public boolean isMixed() {
    return pointSeen != null && commaSeen != null;
  }

  private boolean isSettled() {
    return (pointSeen == null) != (commaSeen == null);
  }

  private static boolean isAmbiguous(String cell) {
    return Math.abs(parse(cell, '.') - parse(cell, ',')) > 0;
  }

  private static Pattern form(char mark, char thousands) {
    String grouped = "[1-9]\\d{0,2}(?:[" + thousands + " '\u2019\u00A0\u2009\u202F]\\d{3}){1,6}";
    return Pattern.compile(
        "[-+]?(?:(?:\\d+(?:[M]\\d*)?|[M]\\d+)(?:[eE][-+]?\\d+)?|G(?:[M]\\d*)?)"
            .replace('M', mark)
            .replace("G", grouped));
  }
}
