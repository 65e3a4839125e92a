package org.coppice.benchmarks.harness;

import static java.util.Objects.requireNonNullElse;

import com.google.common.base.CharMatcher;
import com.google.common.base.Splitter;
import com.google.common.collect.Lists;
import com.google.common.primitives.Doubles;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * A run's bound against what it has spent, from the passes that it prints. The bound is the one
 * that cuts prove: the lower when minimising, and the upper when maximising.
 */
final class Trace {
  /** A count that the solver does not give is NaN. */
  record Point(double seconds, double nodeSolves, double work, double bound) {}

  private static final Pattern HEADLINE = Pattern.compile(".*: (minimize|maximize), .*");
  private static final Pattern PASS = Pattern.compile("\\s*\\d{1,9}\\s+[a-z]+(\\s+\\S+){3,}\\s*");

  private static final Pattern COUNTS = Pattern.compile(".*Node solves +Work +Seconds");

  private final List<Point> points = new ArrayList<>();
  private final StringBuilder remarks = new StringBuilder();
  private boolean maximizes;
  private int passes;
  private double firstPassSeconds = Double.NaN;
  private Point last = new Point(Double.NaN, Double.NaN, Double.NaN, Double.NaN);
  private boolean counts;

  /** Takes a line of standard error: a pass has its bounds third and fourth, and seconds last. */
  void accept(String line) {
    Matcher headline = HEADLINE.matcher(line);
    if (headline.matches()) {
      maximizes = headline.group(1).equals("maximize");
    } else if (PASS.matcher(line).matches()) {
      List<String> cells =
          Splitter.on(CharMatcher.whitespace()).omitEmptyStrings().splitToList(line);
      double seconds = number(cells, cells.size() - 1);
      if (!Double.isNaN(seconds)) {
        addPass(
            Integer.parseInt(cells.get(0)),
            new Point(
                seconds,
                counts ? number(cells, cells.size() - 3) : Double.NaN,
                counts ? number(cells, cells.size() - 2) : Double.NaN,
                number(cells, maximizes ? 3 : 2)));
      }
    } else if (line.contains("Lower bound")) {
      counts = COUNTS.matcher(line).matches();
    } else {
      remarks.append(line).append('\n');
    }
  }

  private static double number(List<String> cells, int column) {
    return requireNonNullElse(Doubles.tryParse(cells.get(column).replace(",", "")), Double.NaN);
  }

  boolean maximizes() {
    return maximizes;
  }

  void setMaximizes(boolean value) {
    maximizes = value;
  }

  /** Adds a pass that has ended. */
  void addPass(int number, Point point) {
    passes = number;
    firstPassSeconds = number == 1 ? point.seconds : firstPassSeconds;
    last = point;
    keepIfBest(point);
  }

  /** Adds the bound that the run ended with. */
  void end(double seconds, double bound) {
    keepIfBest(new Point(seconds, last.nodeSolves, last.work, bound));
  }

  private void keepIfBest(Point point) {
    if (Double.isFinite(point.bound) && (points.isEmpty() || isBetter(point.bound, best()))) {
      points.add(point);
    }
  }

  /** Returns the last pass, with NaN for all if there was none. */
  Point last() {
    return last;
  }

  /** Returns the bound once so much had been spent, or NaN. */
  double boundAfter(Cost cost, double spent) {
    return Lists.reverse(points).stream()
        .filter(point -> cost.of(point) <= spent)
        .mapToDouble(Point::bound)
        .findFirst()
        .orElse(Double.NaN);
  }

  /** Returns a bound that is worse than the best by a share, measured as a gap is. */
  double shortOfBest(double share) {
    return best() + (maximizes ? share : -share) * (Math.abs(best()) + 0.1);
  }

  List<Point> points() {
    return points;
  }

  /** Returns the number of the last pass that was printed. */
  int passes() {
    return passes;
  }

  /** Returns when the first pass ended, which includes all set-up, or NaN. */
  double firstPassSeconds() {
    return firstPassSeconds;
  }

  /** Returns the mean time of the passes after the first, or NaN. */
  double secondsPerLaterPass() {
    return passes > 1 ? (last.seconds - firstPassSeconds) / (passes - 1) : Double.NaN;
  }

  /** Returns the last bound, or NaN. */
  double best() {
    return points.isEmpty() ? Double.NaN : points.get(points.size() - 1).bound;
  }

  boolean isBetter(double bound, double other) {
    return maximizes ? bound < other : bound > other;
  }

  /** Returns the first point that is at least as good as a goal. A goal of NaN is never reached. */
  Optional<Point> reaching(double goal) {
    return points.stream().filter(p -> p.bound == goal || isBetter(p.bound, goal)).findFirst();
  }

  /** Returns the JSON key of the bound that is traced. */
  String key() {
    return maximizes ? "upper_bound" : "lower_bound";
  }

  /** Returns all that was said besides the passes. */
  String remarks() {
    return remarks.toString().strip();
  }
}
