package org.coppice.fit;

import static com.google.common.base.Preconditions.checkArgument;

import com.google.common.collect.Lists;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import org.coppice.fit.csv.Numbering;
import org.coppice.io.Replay;
import org.coppice.io.files.Listing;
import org.coppice.io.files.Log;
import org.coppice.sampling.Step;

/**
 * Observed or simulated values: of some series, such as inflows, in each period, such as a month,
 * of some paths, such as years. A missing value is NaN. Paths are either independent, or
 * consecutive: each then goes on where the one before ends. Immutable.
 */
public final class History {
  private final List<String> series;
  private final List<String> paths;
  private final List<String> periods;
  private final double[][][] values;
  private final boolean consecutive;

  History(
      List<String> series,
      List<String> paths,
      List<String> periods,
      double[][][] values,
      boolean consecutive) {
    checkArgument(
        !series.isEmpty() && !paths.isEmpty() && !periods.isEmpty(),
        "a history needs at least one series, path and period");
    checkArgument(Set.copyOf(series).size() == series.size(), "two series have the same name");
    this.series = List.copyOf(series);
    this.paths = List.copyOf(paths);
    this.periods = List.copyOf(periods);
    this.values = values;
    this.consecutive = consecutive;
  }

  /** Reads CSV files as {@link HistoryReader} does by default, and logs its warnings. */
  public static History read(Path... files) {
    return HistoryReader.create().onWarning(Log::warn).read(List.of(files));
  }

  /** Returns independent paths of one series, from values by path and period. */
  public static History of(String series, double[][] paths) {
    double[][][] values = new double[paths.length][][];
    Arrays.setAll(
        values,
        k -> Arrays.stream(paths[k]).mapToObj(x -> new double[] {x}).toArray(double[][]::new));
    return of(List.of(series), values);
  }

  /** Returns independent paths, from values by path, period and series. */
  public static History of(List<String> series, double[][][] paths) {
    int periods = paths.length == 0 ? 0 : paths[0].length;
    double[][][] copy = new double[paths.length][periods][];
    for (int path = 0; path < paths.length; path++) {
      checkArgument(
          paths[path].length == periods, "path %s does not have %s periods", path + 1, periods);
      for (int t = 0; t < periods; t++) {
        copy[path][t] = paths[path][t].clone();
        checkArgument(
            copy[path][t].length == series.size()
                && Arrays.stream(copy[path][t]).noneMatch(Double::isInfinite),
            "period %s of path %s needs a finite value, or NaN, for each of %s",
            t + 1,
            path + 1,
            series);
      }
    }
    return new History(series, Numbering.upTo(paths.length), Numbering.upTo(periods), copy, false);
  }

  /** Returns independent paths from a simulator, which gives one path by period and series. */
  public static History simulate(
      List<String> series, int paths, long seed, Function<RandomGenerator, double[][]> simulator) {
    checkArgument(paths >= 1, "there must be at least one path");
    RandomGenerator random = new SplittableRandom(seed);
    double[][][] values = new double[paths][][];
    // A simulator may fill the same arrays each time.
    Arrays.setAll(
        values,
        k -> Arrays.stream(simulator.apply(random)).map(double[]::clone).toArray(double[][]::new));
    return of(series, values);
  }

  /** Returns the names of the series. */
  public List<String> series() {
    return series;
  }

  /** Returns the names of the paths. */
  public List<String> paths() {
    return paths;
  }

  /** Returns the names of a path's periods. */
  public List<String> periods() {
    return periods;
  }

  /** Returns whether each path goes on where the one before ends. */
  public boolean isConsecutive() {
    return consecutive;
  }

  /** Returns a value by its positions, from 0; NaN if it is missing. */
  public double value(int path, int period, int seriesIndex) {
    return values[path][period][seriesIndex];
  }

  /** Returns the mean of a series' known values, or NaN if it has none. */
  public double mean(int seriesIndex) {
    return IntStream.range(0, periods.size())
        .mapToObj(t -> Spreads.known(this, t, seriesIndex))
        .flatMapToDouble(Arrays::stream)
        .average()
        .orElse(Double.NaN);
  }

  /** Returns the same values, in consecutive paths. */
  public History asConsecutive() {
    return new History(series, paths, periods, values, true);
  }

  /** Returns all but the last paths, which can then be held out to judge a fit. */
  public History withoutLast(int count) {
    checkArgument(
        count >= 0 && count < paths.size(),
        "the history has %s paths, so %s cannot be held out",
        paths.size(),
        count);
    return slice(0, paths.size() - count);
  }

  /** Returns the last paths. */
  public History last(int count) {
    checkArgument(
        count >= 1 && count <= paths.size(),
        "the history has %s paths, so it has no last %s",
        paths.size(),
        count);
    return slice(paths.size() - count, paths.size());
  }

  /** Returns some of the series, in this order. */
  public History select(List<String> names) {
    int[] columns = names.stream().mapToInt(this::indexOf).toArray();
    double[][][] chosen = new double[paths.size()][periods.size()][columns.length];
    for (int path = 0; path < chosen.length; path++) {
      for (int t = 0; t < periods.size(); t++) {
        double[] all = values[path][t];
        Arrays.setAll(chosen[path][t], k -> all[columns[k]]);
      }
    }
    return new History(names, paths, periods, chosen, consecutive);
  }

  /** Returns the same values, with a new name for each series. */
  public History named(List<String> names) {
    checkArgument(names.size() == series.size(), "there are %s series to name", series.size());
    return new History(names, paths, periods, values, consecutive);
  }

  /**
   * Returns consecutive paths that begin with another period, as a water year may. Each is named
   * after the path in which it begins.
   */
  public History startingAt(int period) {
    Objects.checkIndex(period, periods.size());
    List<String> rotated = new ArrayList<>(periods);
    Collections.rotate(rotated, -period);
    return cut(period, rotated, step -> paths.get(step / periods.size()));
  }

  /** Returns consecutive values in paths of another length, from the first that is known. */
  public History withPathLength(int length) {
    checkArgument(length >= 1, "a path has at least one period");
    int steps = paths.size() * periods.size();
    checkArgument(length <= steps, "there are only %s periods in all", steps);
    int first =
        IntStream.range(0, steps).filter(step -> isKnown(at(0, step))).findFirst().orElse(0);
    return cut(
        first,
        Numbering.upTo(length),
        step ->
            paths.get(step / periods.size())
                + (periods.size() == 1 ? "" : " " + periods.get(step % periods.size())));
  }

  /**
   * Returns the paths along which a policy can replay this history, by name. The periods go in turn
   * to the stages in which the replay knows a series by its name. Consecutive paths are joined if
   * the program needs more periods than one has; on a cycle, all are.
   *
   * @param fitted the {@link Fit#periodsFromFirst} of the program's fit, by which a path begins in
   *     the right period; empty if it is to begin in the history's first
   * @param warnings hears of series that are not used, and of paths that lack values
   */
  public Map<String, List<Step>> replay(
      Replay replay, List<String> fitted, Consumer<String> warnings) {
    return new HistoricalPaths(this, replay, Map.of(), warnings)
        .from(fitted.isEmpty() ? 0 : Alignment.find(fitted, this, warnings));
  }

  @Override
  public String toString() {
    return paths.size() + " paths of " + periods.size() + " periods of " + Listing.some(series);
  }

  /**
   * Returns the values of all series, which must not be changed. In consecutive paths the period
   * may lie before or after the path's own.
   */
  double[] at(int path, int period) {
    int own = path + Math.floorDiv(period, periods.size());
    if (own == path || (consecutive && own >= 0 && own < paths.size())) {
      return values[own][Math.floorMod(period, periods.size())];
    }
    double[] missing = new double[series.size()];
    Arrays.fill(missing, Double.NaN);
    return missing;
  }

  /** Returns the paths that have all values from one period to another, both included. */
  int[] completePaths(int first, int last) {
    return IntStream.range(0, paths.size())
        .filter(path -> IntStream.rangeClosed(first, last).allMatch(t -> isComplete(at(path, t))))
        .toArray();
  }

  /** Returns the last period with all values, counted from the start of the first path. */
  int lastCompleteStep() {
    int step = paths.size() * periods.size() - 1;
    while (step >= 0 && !isComplete(values[step / periods.size()][step % periods.size()])) {
      step--;
    }
    checkArgument(step >= 0, "no period has a value for every series");
    return step;
  }

  int indexOf(String name) {
    int index = series.indexOf(name);
    if (index < 0) {
      throw new IllegalArgumentException(
          "there is no series " + name + ", only " + Listing.some(series));
    }
    return index;
  }

  static boolean isComplete(double[] point) {
    return Arrays.stream(point).noneMatch(Double::isNaN);
  }

  private static boolean isKnown(double[] point) {
    return !Arrays.stream(point).allMatch(Double::isNaN);
  }

  private History slice(int from, int to) {
    return new History(
        series,
        paths.subList(from, to),
        periods,
        Arrays.copyOfRange(values, from, to),
        consecutive);
  }

  private History cut(int first, List<String> newPeriods, Function<Integer, String> nameAtStep) {
    checkArgument(consecutive, "the paths are independent, so they cannot be cut elsewhere");
    int length = newPeriods.size();
    List<Integer> starts = new ArrayList<>();
    for (int step = first; step < paths.size() * periods.size(); step += length) {
      starts.add(step);
    }
    double[][][] parts = new double[starts.size()][length][];
    for (int k = 0; k < parts.length; k++) {
      int start = starts.get(k);
      Arrays.setAll(parts[k], t -> at(0, start + t));
    }
    int count = parts.length;
    while (count > 1 && Arrays.stream(parts[count - 1]).noneMatch(History::isKnown)) {
      count--;
    }
    return new History(series, Lists.transform(starts, nameAtStep::apply), newPeriods, parts, true)
        .slice(0, count);
  }
}
