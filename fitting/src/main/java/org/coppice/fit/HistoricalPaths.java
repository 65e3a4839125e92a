package org.coppice.fit;

import static com.google.common.base.Preconditions.checkArgument;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.coppice.io.Replay;
import org.coppice.io.files.Listing;
import org.coppice.model.Outcome;
import org.coppice.sampling.Step;

/** Deals a history's periods out to a program's stages. */
final class HistoricalPaths {
  /** How a stage's parameters follow from some series, where they are not known by name. */
  record Binding(List<String> series, Function<double[], Outcome> changes) {}

  private final History history;
  private final Replay replay;
  private final Map<Integer, Binding> bindings;
  private final Consumer<String> warnings;
  private final boolean cyclic;

  /** For each stage, the series that it knows by name. */
  private final List<List<String>> named = new ArrayList<>();

  HistoricalPaths(
      History history, Replay replay, Map<Integer, Binding> bindings, Consumer<String> warnings) {
    this.history = history;
    this.replay = replay;
    this.bindings = bindings;
    this.warnings = warnings;
    cyclic = replay.program().cycle().isPresent();
    Set<String> known = new LinkedHashSet<>();
    for (int stage = 0; stage < replay.program().stages().size(); stage++) {
      known.addAll(replay.names(stage));
      named.add(history.series().stream().filter(replay.names(stage)::contains).toList());
    }
    bindings.values().forEach(binding -> known.addAll(binding.series));
    List<String> unused = history.series().stream().filter(name -> !known.contains(name)).toList();
    checkArgument(
        unused.size() < history.series().size(),
        "the history has %s, but what is random in the program is called %s",
        Listing.some(unused),
        Listing.some(known));
    if (!unused.isEmpty()) {
      warnings.accept("the program has no use for the series " + Listing.some(unused));
    }
  }

  /** Returns the paths that begin in a period, by name. */
  Map<String, List<Step>> from(int firstPeriod) {
    int length = history.periods().size();
    long needed = IntStream.range(0, named.size()).filter(this::takesPeriod).count();
    int available = (history.isConsecutive() ? history.paths().size() : 1) * length - firstPeriod;
    checkArgument(
        cyclic || needed <= available,
        "the program needs %s periods in a row, and the history has %s",
        needed,
        available);
    Map<String, List<Step>> paths = new LinkedHashMap<>();
    List<String> incomplete = new ArrayList<>();
    for (int path = 0; path < history.paths().size(); path++) {
      String name = history.paths().get(path);
      int taken = follow(path, firstPeriod);
      boolean whole = cyclic ? taken > 0 : !replay.hasNext();
      List<Step> steps = replay.finish();
      if (whole) {
        paths.put(name, steps);
        path += cyclic ? (firstPeriod + taken - 1) / length : 0;
      } else if (!history.isConsecutive() || needed <= available - (long) path * length) {
        incomplete.add(name);
      }
    }
    checkArgument(!paths.isEmpty(), "every path of the history lacks a value");
    if (!incomplete.isEmpty()) {
      warnings.accept("paths that lack a value are not replayed: " + Listing.some(incomplete));
    }
    return paths;
  }

  /** Goes on until the program or the values end, and returns the number of periods taken. */
  private int follow(int path, int firstPeriod) {
    int taken = 0;
    int idle = 0;
    while (replay.hasNext() && idle <= named.size()) {
      int stage = replay.nextStage();
      double[] point = history.at(path, firstPeriod + taken);
      Map<String, Double> observed = new LinkedHashMap<>();
      named.get(stage).forEach(name -> observed.put(name, point[history.indexOf(name)]));
      Binding binding = bindings.get(stage);
      double[] bound =
          binding == null
              ? new double[0]
              : binding.series.stream().mapToDouble(name -> point[history.indexOf(name)]).toArray();
      if (observed.containsValue(Double.NaN) || !History.isComplete(bound)) {
        break;
      }
      try {
        replay.next(binding == null ? Outcome.none() : binding.changes.apply(bound), observed);
      } catch (IllegalArgumentException e) {
        throw new IllegalArgumentException(
            "the history cannot be replayed in stage " + (stage + 1) + ": " + e.getMessage(), e);
      }
      taken += takesPeriod(stage) ? 1 : 0;
      idle = takesPeriod(stage) ? 0 : idle + 1;
    }
    return taken;
  }

  private boolean takesPeriod(int stage) {
    return bindings.containsKey(stage) || !named.get(stage).isEmpty();
  }
}
