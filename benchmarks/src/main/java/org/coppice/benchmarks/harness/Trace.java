package org.coppice.benchmarks.harness;

import com.google.common.base.CharMatcher;
import com.google.common.base.Splitter;
import com.google.common.primitives.Doubles;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * A run's bound against time, from the passes that it prints. The bound is the one that cuts prove:
 * the lower when minimising, and the upper when maximising.
 */
final class Trace {
  record Point(double seconds, double bound) {}

  private static final Pattern HEADLINE = Pattern.compile(".*: (minimize|maximize), .*");
  private static final Pattern PASS = Pattern.compile("\\s*\\d{1,9}\\s+[a-z]+(\\s+\\S+){3,}\\s*");

  private final List<Point> points = new ArrayList<>();
  private final StringBuilder remarks = new StringBuilder();
  private boolean maximizes;
  private int passes;
  private double firstPassSeconds = Double.NaN;
  private double lastPassSeconds = Double.NaN;

  /** Takes a line of standard error: a pass has its bounds third and fourth, and seconds last. */
  void accept(String line) {
    Matcher headline = HEADLINE.matcher(line);
    if (headline.matches()) {
      maximizes = headline.group(1).equals("maximize");
    } else if (PASS.matcher(line).matches()) {
      List<String> cells =
          Splitter.on(CharMatcher.whitespace()).omitEmptyStrings().splitToList(line);
      Double bound = Doubles.tryParse(cells.get(maximizes ? 3 : 2));
      Double seconds = Doubles.tryParse(cells.get(cells.size() - 1).replace(",", ""));
      if (seconds != null) {
        passes = Integer.parseInt(cells.get(0));
        firstPassSeconds = passes == 1 ? seconds : firstPassSeconds;
        lastPassSeconds = seconds;
        add(seconds, bound == null ? Double.NaN : bound);
      }
    } else if (!line.contains("Lower bound")) {
      remarks.append(line).append('\n');
    }
  }

  /** Adds a point, if its bound is the best so far. */
  void add(double seconds, double bound) {
    if (Double.isFinite(bound) && (points.isEmpty() || isBetter(bound, best()))) {
      points.add(new Point(seconds, bound));
    }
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
    return passes > 1 ? (lastPassSeconds - firstPassSeconds) / (passes - 1) : Double.NaN;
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
