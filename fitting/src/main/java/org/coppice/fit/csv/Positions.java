package org.coppice.fit.csv;

import static java.util.Objects.requireNonNull;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.function.LongFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The path and period of each row of a sheet.
 *
 * @param pathName names consecutive paths, which are then numbers; null for independent ones
 * @param places by row
 */
record Positions(
    List<String> periods, @Nullable LongFunction<String> pathName, List<Place> places) {
  /** A period of -1 is one that only some years have. */
  record Place(Object path, int period) {
    static Place ofStep(long step, int periods) {
      return step == Calendar.NO_PERIOD
          ? new Place(0L, -1)
          : new Place(Math.floorDiv(step, periods), Math.floorMod(step, periods));
    }
  }

  /** Returns the same rows, each as a path of its own. */
  Positions withPeriodsAsPaths() {
    LongFunction<String> outer = requireNonNull(pathName);
    int length = periods.size();
    return new Positions(
        List.of(),
        step ->
            outer.apply(Math.floorDiv(step, length))
                + (length == 1 ? "" : " " + periods.get(Math.floorMod(step, length))),
        places.stream().map(place -> new Place(step(place), 0)).toList());
  }

  /** Returns dated rows as independent paths over the same dates, given each row's path. */
  Positions withinPaths(List<Object> paths) {
    LongFunction<String> name = requireNonNull(withPeriodsAsPaths().pathName);
    long[] steps =
        places.stream()
            .filter(place -> place.period >= 0)
            .mapToLong(this::step)
            .distinct()
            .sorted()
            .toArray();
    return new Positions(
        Arrays.stream(steps).mapToObj(name).toList(),
        null,
        IntStream.range(0, places.size())
            .mapToObj(
                k ->
                    new Place(
                        paths.get(k),
                        places.get(k).period < 0
                            ? -1
                            : Arrays.binarySearch(steps, step(places.get(k)))))
            .toList());
  }

  private long step(Place place) {
    return (Long) place.path * periods.size() + place.period;
  }

  Grid newGrid(Path file) {
    return new Grid(file, periods, pathName);
  }
}
