package org.coppice.fit;

import static com.google.common.base.Preconditions.checkArgument;

import java.nio.file.Path;
import java.util.List;
import java.util.function.Consumer;
import org.coppice.fit.csv.Conventions;
import org.coppice.fit.csv.Grid;
import org.coppice.fit.csv.Layouts;
import org.coppice.fit.csv.Zone;
import org.coppice.io.InputException;

/**
 * Reads a {@link History} from CSV files, whose layout it finds from their headings: a row for each
 * date, for each path and period, or for each path. Immutable.
 */
public final class HistoryReader {
  private final Conventions conventions;
  private final Consumer<String> listener;

  private HistoryReader(Conventions conventions, Consumer<String> listener) {
    this.conventions = conventions;
    this.listener = listener;
  }

  /** Returns a reader that refuses numbers and dates with two meanings, and discards warnings. */
  public static HistoryReader create() {
    return new HistoryReader(new Conventions(null, null, 0), warning -> {});
  }

  /** Returns a reader for which decimals follow a comma, or else a point. */
  public HistoryReader decimalComma(boolean comma) {
    return new HistoryReader(
        new Conventions(comma ? ',' : '.', conventions.dayFirst(), conventions.pathLength()),
        listener);
  }

  /** Returns a reader for which 01/02/2024 is in February, or else in January. */
  public HistoryReader dayFirst(boolean first) {
    return new HistoryReader(
        new Conventions(conventions.decimalMark(), first, conventions.pathLength()), listener);
  }

  /** Returns a reader that cuts consecutive values into paths of this many periods. */
  public HistoryReader pathLength(int periods) {
    checkArgument(periods >= 1, "a path has at least one period");
    return new HistoryReader(
        new Conventions(conventions.decimalMark(), conventions.dayFirst(), periods), listener);
  }

  /** Returns a reader that passes each warning, as {@code file:line: text}, to a listener. */
  public HistoryReader onWarning(Consumer<String> warningListener) {
    return new HistoryReader(conventions, warningListener);
  }

  /**
   * Reads files that have the same periods, and different series.
   *
   * @throws InputException if one is missing, wrong or ambiguous
   */
  public History read(List<Path> files) {
    checkArgument(!files.isEmpty(), "there is no file to read");
    Zone zone = new Zone();
    Grid grid = Layouts.read(files.get(0), conventions, zone, listener);
    files.stream()
        .skip(1)
        .forEach(file -> grid.join(Layouts.read(file, conventions, zone, listener)));
    Grid.Table table = grid.table(listener);
    History history =
        new History(
            table.series(), table.paths(), grid.periods(), table.values(), grid.isConsecutive());
    return conventions.pathLength() > 0
        ? history.withPathLength(conventions.pathLength())
        : history;
  }
}
