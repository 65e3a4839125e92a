package org.coppice.io.smps;

import static java.util.Objects.requireNonNull;

import com.google.common.base.Ascii;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.function.BooleanSupplier;
import java.util.function.Function;
import org.coppice.io.InputException;
import org.coppice.io.common.Budget;
import org.coppice.io.common.Place;
import org.coppice.io.common.Warnings;

/** A cursor over the lines of an MPS-like file, each a section header or a row of fields. */
final class Cards {
  /** MPS has no word for infinity, and writes a large number instead. */
  static final double INFINITE = 1e20;

  /** No line has this many fields, so further ones need not be kept to refuse it. */
  private static final int MAX_FIELDS = 12;

  /** Where the name fields of the fixed format start. Each is eight characters wide. */
  private static final int[] NAME_COLUMNS = {4, 14, 39};

  private static final Set<String> TITLES = Set.of("NAME", "TIME", "STOCH");
  private static final Set<String> SECTIONS =
      words(
          "ROWS COLUMNS RHS RANGES BOUNDS OBJSENSE OBJNAME ENDATA PERIODS INDEP BLOCKS SCENARIOS"
              + " CHANCE ICC NODES DISTRIB SIMPLE ROBUST PLINQUAD QUADOBJ QMATRIX QSECTION QCMATRIX"
              + " CSECTION SOS INDICATORS");
  private static final Set<String> OPTIONS =
      words(
          "DISCRETE UNIFORM NORMAL LOGNORM REPLACE ADD MULTIPLY LP IMPLICIT EXPLICIT MIN MAX INDIV"
              + " JOINT");

  final Warnings warnings = new Warnings();
  private final Budget budget = new Budget();
  private final Source source;
  private final String text;
  private final Dialect dialect;
  private final int[] starts = new int[MAX_FIELDS];
  private final int[] ends = new int[MAX_FIELDS];
  private int count;
  private int line;
  private int lineStart;
  private int nextLine;
  private int margin = -1;
  private boolean header;

  Cards(Source source, Dialect dialect) {
    this.source = source;
    this.text = source.text();
    this.dialect = dialect;
  }

  /**
   * Parses a file as free format, and failing that in the other dialects. If all fail, the error is
   * that of the one that got furthest.
   *
   * @param dollarNames whether names are known to start with $
   */
  static <T> T parse(
      Source source, boolean dollarNames, Warnings warnings, Function<Cards, T> parser) {
    List<Dialect> dialects = new ArrayList<>(List.of(Dialect.FREE));
    InputException failure = null;
    int reached = 0;
    for (int k = 0; k < dialects.size(); k++) {
      Cards cards = new Cards(source, dialects.get(k));
      try {
        T result = parser.apply(cards);
        warnings.addAll(cards.warnings);
        return result;
      } catch (InputException e) {
        if (failure == null) {
          dialects.addAll(Dialect.alternatives(source.text(), dollarNames));
        }
        if (failure == null || cards.line > reached) {
          failure = e;
          reached = cards.line;
        }
      }
    }
    throw requireNonNull(failure);
  }

  boolean opensWith(String comment) {
    return text.startsWith(comment);
  }

  /** Moves to the next line that is neither blank nor a comment, if there is one. */
  boolean next() {
    while (nextLine < text.length()) {
      lineStart = nextLine;
      int end = text.indexOf('\n', lineStart);
      end = end < 0 ? text.length() : end;
      nextLine = end + 1;
      line++;
      split(dialect.numbered() ? Math.min(end, lineStart + Dialect.DATA_COLUMNS) : end);
      if (count > 0 && !isComment()) {
        margin = margin < 0 ? starts[0] - lineStart : margin;
        header = looksLikeHeader();
        if (dialect.fixed() && !header) {
          joinSpacedNames();
        }
        return true;
      }
    }
    return false;
  }

  /** Moves to the next line before ENDATA, and returns false at ENDATA. */
  boolean nextBeforeEnd() {
    return nextBeforeEnd(() -> false);
  }

  /** As {@link #nextBeforeEnd()}, but a whole line of data may end a file that seems complete. */
  boolean nextBeforeEnd(BooleanSupplier seemsComplete) {
    if (!next()) {
      if (margin < 0) {
        throw error("the file is empty");
      }
      if (header || !text.endsWith("\n") || !seemsComplete.getAsBoolean()) {
        throw error("the file ends without ENDATA: it is truncated, or else needs that last line");
      }
      warn("no end", "the file ends without ENDATA; its data look complete, so it is read");
      return false;
    }
    if (!header || !is(0, "ENDATA")) {
      return true;
    }
    if (next()) {
      if (header && isSection(keyword(0))) {
        throw error("the section " + keyword(0) + " comes after ENDATA");
      }
      warn("after the end", "the text after ENDATA is ignored");
    }
    return false;
  }

  /** Returns whether a name could be taken for a section. */
  static boolean isSection(String upperCase) {
    return SECTIONS.contains(upperCase) || TITLES.contains(upperCase);
  }

  boolean isHeader() {
    return header;
  }

  int count() {
    return count;
  }

  /** Returns how far the line is indented, beyond what the whole file is. */
  int indent() {
    return starts[0] - lineStart - margin;
  }

  String field(int index) {
    return text.substring(starts[index], ends[index]);
  }

  /** Returns a field in upper case and without quotes, or an empty string if there is none. */
  String keyword(int index) {
    return index < count ? Ascii.toUpperCase(unquoted(index)) : "";
  }

  String unquoted(int index) {
    char first = text.charAt(starts[index]);
    boolean quoted =
        (first == '\'' || first == '"')
            && ends[index] - starts[index] > 2
            && text.charAt(ends[index] - 1) == first;
    return quoted ? text.substring(starts[index] + 1, ends[index] - 1) : field(index);
  }

  /** Returns the text from one field to another. */
  String span(int first, int last) {
    return text.substring(starts[first], ends[last]);
  }

  /** Returns whether fields could be the words of one name, and not a comment or card number. */
  boolean couldBeOneName(int first, int last) {
    return !span(first, last).contains("$")
        && !(starts[last] - lineStart >= Dialect.DATA_COLUMNS && starts[last] - ends[last - 1] > 1);
  }

  /** Makes one field of several. */
  void join(int first, int last) {
    ends[first] = ends[last];
    System.arraycopy(starts, last + 1, starts, first + 1, count - last - 1);
    System.arraycopy(ends, last + 1, ends, first + 1, count - last - 1);
    count -= last - first;
  }

  /** Returns all that follows the first field. */
  String rest() {
    return count > 1 ? text.substring(starts[1], ends[count - 1]) : "";
  }

  boolean is(int index, String word) {
    return ends[index] - starts[index] == word.length()
        && text.regionMatches(true, starts[index], word, 0, word.length());
  }

  boolean isNumber(int index) {
    return !Double.isNaN(Decimals.parse(text, starts[index], ends[index]));
  }

  /** Returns a number that may be infinite. */
  double number(int index) {
    double value = Decimals.parse(text, starts[index], ends[index]);
    if (Double.isNaN(value)) {
      throw error(
          Ascii.truncate(field(index), 40, "...")
              + " is not a number"
              + (field(index).contains(",") ? "; write a decimal point, and no separators" : ""));
    }
    return value;
  }

  double finite(int index) {
    double value = number(index);
    if (Double.isInfinite(value)) {
      throw error(field(index) + " is not a finite number");
    }
    return value;
  }

  double probability(int index) {
    double value = finite(index);
    if (value < 0) {
      throw error("the probability " + field(index) + " is negative");
    }
    return value;
  }

  /** Returns a bound or range, made infinite if it is large enough to mean that. */
  static double asBound(double value) {
    return Math.abs(value) >= INFINITE ? value * Double.POSITIVE_INFINITY : value;
  }

  /** Returns a right-hand side, which the model wants finite even where it means no limit. */
  static double asRhs(double value) {
    return Double.isInfinite(value) ? Math.copySign(1e30, value) : value;
  }

  /** Refuses a line that does not have the given form. */
  void expect(boolean wellFormed, String form) {
    if (!wellFormed) {
      throw unexpected(form);
    }
  }

  InputException unexpected(String form) {
    String found = Ascii.truncate(text.substring(starts[0], ends[count - 1]), 80, "...");
    return error(
        "expected "
            + form
            + ", but found \""
            + found.replaceAll("[\\s\\p{Cntrl}]+", " ")
            + (nextLine > text.length() ? "\" at the end of a truncated file" : "\""));
  }

  /** Accounts for what the line adds to memory, in numbers. */
  void spend(int numbers) {
    budget.spendValues(numbers, place());
  }

  InputException unsupportedSection(String kindOfFile) {
    String name = Ascii.truncate(keyword(0), 40, "...");
    return error(
        nextLine > text.length()
            ? "the file ends in " + name + " without ENDATA: it is truncated"
            : "the section " + name + " is not supported in a " + kindOfFile + " file");
  }

  int line() {
    return line;
  }

  Place place() {
    return new Place(source.file(), line);
  }

  InputException error(String reason) {
    return place().error(reason);
  }

  void warn(String kind, String warning) {
    warnings.add(kind, place(), warning);
  }

  private void split(int end) {
    count = 0;
    int at = lineStart;
    while (count < MAX_FIELDS) {
      while (at < end && isBlank(text.charAt(at))) {
        at++;
      }
      int start = at;
      while (at < end && !isBlank(text.charAt(at))) {
        at++;
      }
      if (at == start || (at == start + 1 && text.charAt(start) == '$')) {
        break;
      }
      starts[count] = start;
      ends[count++] = at;
    }
    // A line of data for a column whose name starts with $ must not vanish as a comment.
    int first = count >= 3 && dialect.dollarWords() && isNumber(2) ? 1 : 0;
    for (int k = first; dialect.dollarWords() && k < count; k++) {
      if (text.charAt(starts[k]) == '$') {
        count = k;
      }
    }
  }

  private static boolean isBlank(char c) {
    return c <= ' ' || (c > '~' && Character.isSpaceChar(c));
  }

  private boolean isComment() {
    if (text.charAt(starts[0]) != '*') {
      return false;
    }
    if (margin < 0 || indent() <= 0 || is(0, "*") || count < 3 || !isNumber(2)) {
      return true;
    }
    warn("star", field(0) + " is read as a name, because the * of a comment starts its line");
    return false;
  }

  /** Headers start at the margin and data does not, but files in free format bend both rules. */
  private boolean looksLikeHeader() {
    if (indent() > 0) {
      return count <= 3
          && text.charAt(starts[count - 1]) >= 'A'
          && SECTIONS.contains(keyword(0))
          && (count < 2 || OPTIONS.contains(keyword(1)))
          && (count < 3 || OPTIONS.contains(keyword(2)));
    }
    if (TITLES.contains(keyword(0))) {
      return true;
    }
    if (SECTIONS.contains(keyword(0))) {
      return count < 3 || !isNumber(2);
    }
    return ends[0] - starts[0] > 2 && count <= 2 && !isNumber(count - 1);
  }

  private void joinSpacedNames() {
    int kept = 1;
    for (int k = 1; k < count; k++) {
      if (!inOneNameField(starts[kept - 1], ends[k])) {
        starts[kept++] = starts[k];
      }
      ends[kept - 1] = ends[k];
    }
    count = kept;
  }

  private boolean inOneNameField(int start, int end) {
    for (int column : NAME_COLUMNS) {
      int first = lineStart + margin + column;
      if (start >= first && end <= first + 8) {
        return true;
      }
    }
    return false;
  }

  private static Set<String> words(String list) {
    return Set.of(list.split(" ", -1));
  }
}
