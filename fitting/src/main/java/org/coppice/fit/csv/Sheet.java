package org.coppice.fit.csv;

import com.google.common.base.CharMatcher;
import com.google.common.base.Splitter;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.coppice.fit.csv.Words.Role;
import org.coppice.io.InputException;
import org.coppice.io.files.CsvFile;
import org.coppice.io.files.CsvFile.Row;
import org.coppice.io.files.Listing;
import org.coppice.io.files.NumberCells;

/** The table within a CSV file, without the titles, units, totals and notes around it. */
final class Sheet {
  /** So many rows are enough to tell what a column holds. */
  private static final int SAMPLE = 1000;

  final Path file;
  final char separator;
  final Row header;
  final List<Row> rows = new ArrayList<>();

  /** The columns that hold numbers. */
  final List<Integer> numeric;

  private final int width;

  Sheet(Path file, Consumer<String> warnings) {
    this.file = file;
    CsvFile csv = CsvFile.read(file);
    separator = csv.separator();
    List<Row> all = splitAtSpaces(csv.rows().stream().filter(row -> !isComment(row)).toList());
    width = all.stream().mapToInt(row -> row.cells().size()).max().orElse(0);
    numeric = IntStream.range(0, width).filter(k -> holdsNumbers(all, k)).boxed().toList();
    if (numeric.isEmpty()) {
      throw all.size() < 2
          ? new InputException(file, "there are no values; the first line is the header")
          : all.get(1).error("no column holds numbers; this row has " + all.get(1).cells());
    }
    int top = findHeader(all);
    header = top >= 0 ? all.get(top) : new Row(file, all.get(0).line(), List.of(stem()));
    List<Row> skipped = new ArrayList<>();
    for (Row row : all.subList(top + 1, all.size())) {
      if (isAside(row)) {
        skipped.add(row);
      } else if (!row.cells().equals(header.cells())) {
        row.checkFits(header);
        rows.add(row);
      }
    }
    if (!skipped.isEmpty()) {
      warnings.accept(
          skipped
              .get(0)
              .warning(
                  "skipping units, totals or notes in line "
                      + Listing.some(skipped.stream().map(Row::line).toList())));
    }
    if (rows.isEmpty()) {
      throw header.error("there are no values below the header");
    }
  }

  /** Returns the file's name without its extensions. */
  String stem() {
    return String.valueOf(file.getFileName()).replaceFirst("(?<=.)(\\.\\w{1,3})?(\\.gz)?$", "");
  }

  String heading(int column) {
    return header.cell(column);
  }

  /** Returns the columns that are not empty. */
  List<Integer> columns() {
    return IntStream.range(0, header.cells().size())
        .filter(k -> rows.stream().anyMatch(row -> !row.cell(k).isEmpty()))
        .boxed()
        .toList();
  }

  /** Returns whether more than half of a column's first cells that are not missing pass a test. */
  boolean mostly(int column, Predicate<String> test) {
    return mostly(rows, column, test);
  }

  boolean holdsMonths(int column) {
    return mostly(column, cell -> Words.month(cell) > 0);
  }

  private static boolean mostly(List<Row> rows, int column, Predicate<String> test) {
    List<String> cells =
        rows.stream()
            .map(row -> row.cell(column))
            .filter(c -> !Words.isMissing(c))
            .limit(SAMPLE)
            .toList();
    return 2 * cells.stream().filter(test).count() > cells.size();
  }

  /** What stands above a column's first number does not count against it. */
  private static boolean holdsNumbers(List<Row> all, int column) {
    List<Row> below =
        all.stream().dropWhile(row -> !NumberCells.isNumber(row.cell(column))).toList();
    long above =
        all.stream()
            .limit(all.size() - (long) below.size())
            .filter(row -> !Words.isMissing(row.cell(column)))
            .count();
    return mostly(below, column, NumberCells::isNumber) && above <= Math.max(below.size(), 10);
  }

  private static boolean isComment(Row row) {
    String first = row.cell(0);
    return row.cells().size() == 1
        && (first.startsWith("#") || first.startsWith("```"))
        && !Words.isMissing(first)
        && !Words.isFaultyValue(first);
  }

  /** A lone column whose cells are each several numbers is a table lined up with spaces. */
  private static List<Row> splitAtSpaces(List<Row> rows) {
    if (rows.stream().anyMatch(row -> row.cells().size() > 1)
        || mostly(rows, 0, NumberCells::isNumber)) {
      return rows;
    }
    Splitter words = Splitter.on(CharMatcher.whitespace()).omitEmptyStrings();
    List<Row> split =
        rows.stream()
            .map(row -> new Row(row.file(), row.line(), words.splitToList(row.cell(0))))
            .toList();
    long wide =
        split.stream()
            .filter(row -> row.cells().stream().skip(1).anyMatch(NumberCells::isNumber))
            .count();
    return 2 * wide > rows.size() ? split : rows;
  }

  /** Returns the header's position, or -1 if a lone column has none. */
  private int findHeader(List<Row> all) {
    int found = -1;
    int k = 0;
    for (; k < all.size() && !hasValues(all.get(k)); k++) {
      if (namesColumns(all.get(k)) && (found < 0 || replaces(all.get(k), all.get(found)))) {
        found = k;
      }
    }
    if (k < all.size() && numbersColumns(all.get(k)) && (found < 0 || !hasRole(all.get(found)))) {
      return k;
    }
    if (found < 0 && width > 1) {
      throw all.get(Math.min(k, all.size() - 1))
          .error("there is no header above this row to name its columns");
    }
    return found;
  }

  private boolean replaces(Row later, Row earlier) {
    return hasRole(later)
        || (!hasRole(earlier)
            && !isUnits(later)
            && numeric.stream().map(later::cell).noneMatch(Words::isFaultyValue));
  }

  private boolean hasValues(Row row) {
    List<String> cells = numeric.stream().map(row::cell).filter(c -> !Words.isMissing(c)).toList();
    long numbers = cells.stream().filter(NumberCells::isNumber).count();
    return !hasRole(row)
        && numbers > 0
        && 2 * numbers >= cells.size()
        && 2 * cells.size() > numeric.size();
  }

  /** A table's index may lack a heading. A cell that starts as a number is a mistyped value. */
  private boolean namesColumns(Row row) {
    List<String> cells = numeric.stream().map(row::cell).toList();
    int last = numeric.get(numeric.size() - 1);
    return hasRole(row)
        ? cells.stream().filter(String::isEmpty).count() <= Math.max(1, cells.size() / 4)
            && row.cells().stream().filter(cell -> !cell.isEmpty()).count() > 1
        : numeric.stream().allMatch(k -> (k == 0 && last > 0) || !Words.isMissing(row.cell(k)))
            && !row.cell(last).matches("[-+]?[\\d.,]+.?");
  }

  /** Periods or years are often headed by their numbers. */
  private boolean numbersColumns(Row row) {
    List<String> cells = numeric.stream().map(row::cell).filter(cell -> !cell.isEmpty()).toList();
    return cells.size() >= 2
        && cells.stream().allMatch(cell -> cell.matches("\\d{1,4}"))
        && cells.get(0).matches("[01]|\\d{4}")
        && IntStream.range(1, cells.size())
            .allMatch(k -> Integer.parseInt(cells.get(k)) == Integer.parseInt(cells.get(0)) + k);
  }

  private static boolean hasRole(Row row) {
    return row.cells().stream()
        .limit(4)
        .filter(
            cell -> !cell.isEmpty() && Character.isLetter(cell.charAt(0)) && !cell.endsWith(":"))
        .map(Words::role)
        .anyMatch(role -> role.compareTo(Role.PERIOD) <= 0 && row.cells().size() > 1);
  }

  private boolean isUnits(Row row) {
    return numeric.stream()
        .map(row::cell)
        .allMatch(
            cell ->
                cell.matches(
                    "|[(\\[].*[)\\]]|.*\\pL.?/\\pL.*|[kMGT]Wh?|[ckm]m|h?m[3\u00B3]|%|-|\\d+[sdn]"));
  }

  private boolean isAside(Row row) {
    if (NumberCells.isNumber(row.cell(0))) {
      return false;
    }
    List<String> filled = row.cells().stream().filter(cell -> !Words.isMissing(cell)).toList();
    if (filled.isEmpty()) {
      // Dashes stand for units that a column does not have.
      return rows.isEmpty() && width > 1 && row.cell(0).isEmpty();
    }
    boolean noValue = numeric.stream().map(row::cell).noneMatch(NumberCells::isNumber);
    boolean note =
        filled.equals(List.of(row.cell(0)))
            && row.cell(0).matches("(?s)[#*].*[^!?]|\\pL.*(:| .* ).*")
            && !Dates.isDate(row.cell(0));
    boolean units =
        rows.isEmpty()
            && noValue
            && (width == 1 ? isUnits(row) : Words.isMissing(row.cell(0)) || isUnits(row))
            && filled.stream().noneMatch(Dates::isDate);
    return Words.isSummary(filled.get(0)) || (noValue && note) || units;
  }
}
