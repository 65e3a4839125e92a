package org.coppice.fit.csv;

import static java.util.Objects.requireNonNull;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.LongFunction;
import java.util.function.Predicate;
import java.util.stream.LongStream;
import org.coppice.io.InputException;
import org.coppice.io.files.CsvFile.Row;
import org.coppice.io.files.Numbers;
import org.jspecify.annotations.Nullable;

/** Collects values by series, path and period. */
public final class Grid {
  /** The values by path, period and series. */
  public record Table(List<String> series, List<String> paths, double[][][] values) {}

  /** A path is a name or, if the paths are consecutive, a number. */
  private record Slot(Object path, int period) {}

  private record Entry(Row row, double value) {}

  /** Gauges write these where they have no reading. */
  private static final Set<Double> CODES =
      Set.of(-99.0, -99.9, -99.99, -999.0, -999.9, -999.99, -9999.0, -99999.0);

  /** A span that is so much longer than the data comes from a mistyped date. */
  private static final int SPARSEST = 20;

  private final Path file;
  private final List<String> periods;
  private final @Nullable LongFunction<String> pathName;
  private final Map<String, Map<Slot, Entry>> series = new LinkedHashMap<>();

  /** Starts a grid, whose paths are consecutive if there is a way to name them by number. */
  Grid(Path file, List<String> periods, @Nullable LongFunction<String> pathName) {
    this.file = file;
    this.periods = periods;
    this.pathName = pathName;
  }

  /** Returns the names of the periods. */
  public List<String> periods() {
    return periods;
  }

  /** Returns whether each path goes on where the one before ends. */
  public boolean isConsecutive() {
    return pathName != null;
  }

  void put(Row row, String name, Object path, int period, double value) {
    Slot slot = new Slot(path, period);
    Entry before =
        series
            .computeIfAbsent(name, unused -> new LinkedHashMap<>())
            .put(slot, new Entry(row, value));
    if (before != null) {
      throw row.error(
          name
              + " has a value for "
              + describe(slot)
              + " in line "
              + before.row.line()
              + " already");
    }
  }

  /** Takes in the series of another file. */
  public void join(Grid other) {
    if (!periods.equals(other.periods) || isConsecutive() != other.isConsecutive()) {
      throw new InputException(
          other.file, "its paths and periods are not of the same kind as those of " + file);
    }
    other.series.forEach(
        (name, entries) -> {
          if (series.putIfAbsent(name, entries) != null) {
            throw new InputException(other.file, "an earlier file also has a series " + name);
          }
        });
  }

  /** Returns all values, and warns of those that are missing. */
  public Table table(Consumer<String> warnings) {
    List<?> paths = paths();
    Map<Object, Integer> positions = new HashMap<>();
    paths.forEach(path -> positions.put(path, positions.size()));
    double[][][] values = new double[paths.size()][periods.size()][series.size()];
    Arrays.stream(values).flatMap(Arrays::stream).forEach(point -> Arrays.fill(point, Double.NaN));
    List<String> names = List.copyOf(series.keySet());
    for (int k = 0; k < names.size(); k++) {
      Map<Slot, Entry> entries = requireNonNull(series.get(names.get(k)));
      dropCodes(names.get(k), entries, warnings);
      for (Map.Entry<Slot, Entry> one : entries.entrySet()) {
        values[requireNonNull(positions.get(one.getKey().path))][one.getKey().period][k] =
            one.getValue().value;
      }
      warnOfMissing(names.get(k), entries, paths, warnings);
    }
    return new Table(names, paths.stream().map(this::name).toList(), values);
  }

  private List<?> paths() {
    Map<Object, Row> rows = new LinkedHashMap<>();
    series
        .values()
        .forEach(all -> all.forEach((slot, one) -> rows.putIfAbsent(slot.path, one.row)));
    if (!isConsecutive()) {
      return List.copyOf(rows.keySet());
    }
    long[] known = rows.keySet().stream().mapToLong(path -> (Long) path).sorted().toArray();
    long first = known[0];
    long last = known[known.length - 1];
    if (last - first > (long) SPARSEST * known.length) {
      long middle = known[known.length / 2];
      long far = last - middle > middle - first ? last : first;
      throw requireNonNull(rows.get(far))
          .error(name(far) + " lies far from the other rows, such as " + name(middle));
    }
    return LongStream.rangeClosed(first, last).boxed().toList();
  }

  /** A code lies far below all real values. One near -99 must be the only negative value. */
  private static void dropCodes(String name, Map<Slot, Entry> entries, Consumer<String> warnings) {
    double least =
        entries.values().stream()
            .mapToDouble(Entry::value)
            .filter(x -> x < 0 && !CODES.contains(x))
            .min()
            .orElse(0);
    Predicate<Entry> isCode =
        one -> CODES.contains(one.value) && (least == 0 || one.value < Math.min(-100, 2 * least));
    entries.values().stream()
        .filter(isCode)
        .findFirst()
        .ifPresent(
            first ->
                warnings.accept(
                    first.row.warning(
                        Numbers.format(first.value)
                            + " is taken as a code for a missing value, since it lies far below the"
                            + " rest of "
                            + name)));
    entries.replaceAll((slot, one) -> isCode.test(one) ? new Entry(one.row, Double.NaN) : one);
  }

  /** Consecutive data may begin and end in the middle of a path. */
  private void warnOfMissing(
      String name, Map<Slot, Entry> entries, List<?> paths, Consumer<String> warnings) {
    List<Slot> missing = new ArrayList<>();
    Row place = null;
    Row latest = entries.values().iterator().next().row;
    int trailing = 0;
    boolean begun = !isConsecutive();
    for (Object path : paths) {
      for (int t = 0; t < periods.size(); t++) {
        Slot slot = new Slot(path, t);
        Entry entry = entries.get(slot);
        begun |= entry != null || !path.equals(paths.get(0));
        latest = entry != null ? entry.row : latest;
        if (begun && (entry == null || Double.isNaN(entry.value))) {
          place = place == null ? latest : place;
          missing.add(slot);
        }
        trailing = entry == null && isConsecutive() ? trailing + 1 : 0;
      }
    }
    missing
        .subList(missing.size() - (trailing < periods.size() ? trailing : 0), missing.size())
        .clear();
    if (place != null && !missing.isEmpty()) {
      warnings.accept(
          place.warning(
              name
                  + " has no value for "
                  + describe(missing.get(0))
                  + (missing.size() > 1 ? ", nor for " + (missing.size() - 1) + " more" : "")));
    }
  }

  private String describe(Slot slot) {
    return (periods.size() > 1 ? "period " + periods.get(slot.period) + " of " : "")
        + name(slot.path);
  }

  private String name(Object path) {
    return pathName != null ? pathName.apply((Long) path) : path.toString();
  }
}
