package org.coppice.cli.options;

import static com.google.common.base.Preconditions.checkArgument;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.coppice.cli.command.Console;
import org.coppice.fit.History;
import org.coppice.fit.HistoryReader;
import org.coppice.io.files.Listing;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** How to read a history, and which of its paths are held out. */
public final class HistoryOptions {
  /** These options, for a message. */
  public static final String NAMES =
      "--series, --hold-out, --path-length, --start, --decimal and --dates";

  enum Mark {
    POINT,
    COMMA
  }

  enum Order {
    DAY_FIRST,
    MONTH_FIRST
  }

  static final class Marks extends Keywords<Mark> {
    Marks() {
      super(List.of(Mark.values()));
    }
  }

  static final class Orders extends Keywords<Order> {
    Orders() {
      super(List.of(Order.values()));
    }
  }

  @Option(
      names = "--series",
      paramLabel = "[NEW=]NAME",
      description = "Use only these series of the history, under new names if given. Repeatable.")
  List<String> series = new ArrayList<>();

  @Option(
      names = "--hold-out",
      paramLabel = "N",
      description = "The history's last N paths, which fit leaves out and simulate replays.")
  @Nullable Integer holdOut;

  @Option(
      names = "--path-length",
      paramLabel = "N",
      description = "Cut the history into paths of N periods (default: by its dates or layout).")
  @Nullable Integer pathLength;

  @Option(
      names = "--start",
      paramLabel = "PERIOD",
      description = "Begin each path with this period, given by its name or number.")
  @Nullable String start;

  @Option(
      names = "--decimal",
      paramLabel = "MARK",
      converter = Marks.class,
      completionCandidates = Marks.class,
      description = "point or comma, if the history's numbers do not show which.")
  @Nullable Mark decimal;

  @Option(
      names = "--dates",
      paramLabel = "ORDER",
      converter = Orders.class,
      completionCandidates = Orders.class,
      description = "day-first or month-first, if the history's dates do not show which.")
  @Nullable Order dates;

  /** Returns whether any of the options was given. */
  public boolean isUsed() {
    return !series.isEmpty()
        || Stream.of(holdOut, pathLength, start, decimal, dates).anyMatch(Objects::nonNull);
  }

  /** Reads all paths. */
  public History read(List<Path> files, Console console) {
    HistoryReader reader = HistoryReader.create().onWarning(console::warn);
    reader = decimal == null ? reader : reader.decimalComma(decimal == Mark.COMMA);
    reader = dates == null ? reader : reader.dayFirst(dates == Order.DAY_FIRST);
    reader = pathLength == null ? reader : reader.pathLength(pathLength);
    History history = chosen(reader.read(files));
    return start == null ? history : history.startingAt(period(history, start));
  }

  /** Returns the paths that are not held out. */
  public History training(History all) {
    return holdOut == null ? all : all.withoutLast(holdOut);
  }

  /** Returns the paths that are held out, or all if none are. */
  public History heldOutOrAll(History all) {
    return holdOut == null || holdOut == 0 ? all : all.last(holdOut);
  }

  private History chosen(History all) {
    if (series.isEmpty()) {
      return all;
    }
    List<String> sources = new ArrayList<>();
    List<String> names = new ArrayList<>();
    for (String choice : series) {
      int sign = all.series().contains(choice) ? -1 : choice.indexOf('=');
      sources.add(choice.substring(sign + 1));
      names.add(sign < 0 ? choice : choice.substring(0, sign));
    }
    return all.select(sources).named(names);
  }

  private static int period(History history, String wanted) {
    List<String> periods = history.periods();
    int found =
        IntStream.range(0, periods.size())
            .filter(k -> periods.get(k).equalsIgnoreCase(wanted))
            .findFirst()
            .orElse(wanted.matches("\\d{1,6}") ? Integer.parseInt(wanted) - 1 : -1);
    checkArgument(
        found >= 0 && found < periods.size(),
        "--start %s is not one of the periods %s",
        wanted,
        Listing.some(periods));
    return found;
  }
}
