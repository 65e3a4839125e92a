package org.coppice.benders.policy;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Deque;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.function.DoubleSupplier;
import org.coppice.benders.cuts.Cut;
import org.coppice.model.Variable;

/**
 * Turns the cuts of a node's groups into cuts on their weighted sum. Any choice of one cut from
 * each group gives a valid one, and there are too many choices to take all. Those taken are the
 * cuts that were found together, and the highest along some lines through the state's bounds. With
 * one state variable the line is the whole range, and nothing is lost.
 */
final class GroupMerger {
  private static final int LINES = 64;
  private static final int MOST_TANGENTS_PER_LINE = 4096;

  /** How far a line reaches where a variable has no bound. */
  private static final double REACH = 1e9;

  /** A tangent that adds less than this share to its neighbours is rounding. */
  private static final double LEAST_GAIN = 1e-12;

  private record Tangent(double position, Cut cut) {}

  private final FutureCost cost;
  private final List<Variable> state;
  private final Map<String, Cut> merged = new LinkedHashMap<>();

  private GroupMerger(FutureCost cost) {
    this.cost = cost;
    state = cost.state();
  }

  /** Returns optimality cuts on the whole future, and all feasibility cuts. */
  static List<Cut> merge(FutureCost cost) {
    GroupMerger merger = new GroupMerger(cost);
    merger.addFoundTogether();
    SplittableRandom random = new SplittableRandom(1);
    int lines = cost.weights().length <= 1 ? 0 : merger.state.size() == 1 ? 1 : LINES;
    for (int line = 0; line < lines; line++) {
      merger.addHighestBetween(
          merger.point(lines == 1 ? () -> 0 : random::nextDouble),
          merger.point(lines == 1 ? () -> 1 : random::nextDouble));
    }
    return new ArrayList<>(merger.merged.values());
  }

  private void addFoundTogether() {
    Cut[] latest = new Cut[cost.weights().length];
    BitSet unused = new BitSet();
    for (FutureCost.GroupCut each : cost.cuts()) {
      if (each.cut().feasibility()) {
        add(each.cut());
        continue;
      }
      if (unused.get(each.group())) {
        addSum(latest);
        unused.clear();
      }
      latest[each.group()] = each.cut();
      unused.set(each.group());
    }
    addSum(latest);
  }

  private void addSum(Cut[] parts) {
    if (parts.length > 0 && !Arrays.asList(parts).contains(null)) {
      add(cost.sum(parts, state.size()));
    }
  }

  private void add(Cut cut) {
    merged.putIfAbsent(
        cut.feasibility() + " " + cut.intercept() + Arrays.toString(cut.slope()), cut);
  }

  /** Where two tangents cross, either a higher one lies between them or they are neighbours. */
  private void addHighestBetween(double[] from, double[] to) {
    Cut first = cost.highestAt(from);
    Cut last = cost.highestAt(to);
    if (first == null || last == null) {
      return;
    }
    add(first);
    add(last);
    Tangent left = new Tangent(0, first);
    Deque<Tangent> waiting = new ArrayDeque<>(List.of(new Tangent(1, last)));
    for (int found = 0; !waiting.isEmpty() && found < MOST_TANGENTS_PER_LINE; ) {
      Tangent right = waiting.element();
      double lead = left.cut.valueAt(from) - right.cut.valueAt(from);
      double position = lead / (lead + right.cut.valueAt(to) - left.cut.valueAt(to));
      double[] point = new double[from.length];
      Arrays.setAll(point, k -> from[k] + position * (to[k] - from[k]));
      Cut between =
          position > left.position && position < right.position ? cost.highestAt(point) : null;
      double known = Math.max(left.cut.valueAt(point), right.cut.valueAt(point));
      if (between != null && between.valueAt(point) > known + LEAST_GAIN * Math.abs(known)) {
        add(between);
        waiting.push(new Tangent(position, between));
        found++;
      } else {
        left = waiting.pop();
      }
    }
  }

  private double[] point(DoubleSupplier share) {
    double[] point = new double[state.size()];
    for (int k = 0; k < point.length; k++) {
      double lower = Math.max(state.get(k).lowerBound(), -REACH);
      double upper = Math.min(state.get(k).upperBound(), REACH);
      point[k] = lower + share.getAsDouble() * (upper - lower);
    }
    return point;
  }
}
