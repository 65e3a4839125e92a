package org.coppice.benders.partition;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;

/**
 * One of a stage's independent distributions. An outcome is a value for each of some {@link
 * RandomRows} parameters, those from {@code first} on.
 */
record Factor(int first, double[][] outcomes, double[] probabilities) {
  /** Equal effects may differ by this much through rounding. */
  private static final double SAME_SHIFT = 1e-9;

  /**
   * Outcomes that have the same effect at one state.
   *
   * @param mean their conditional mean
   * @param members the positions of the outcomes
   */
  record Event(double probability, double[] mean, int[] members) {}

  int size() {
    return outcomes[0].length;
  }

  /** Returns the position of the least likely outcome that can happen. */
  int rarest() {
    int rarest = -1;
    for (int o = 0; o < probabilities.length; o++) {
      if (probabilities[o] > 0 && (rarest < 0 || probabilities[o] < probabilities[rarest])) {
        rarest = o;
      }
    }
    return rarest;
  }

  /** Returns the events that a state tells apart, the likeliest first. */
  List<Event> events(RandomRows rows, double[] multiplied) {
    double[][] shifts = new double[outcomes.length][];
    Arrays.setAll(shifts, o -> rows.shifts(first, outcomes[o], multiplied));
    List<Event> events = new ArrayList<>();
    boolean[] taken = new boolean[outcomes.length];
    int[] members = new int[outcomes.length];
    for (int o = 0; o < outcomes.length; o++) {
      int count = 0;
      for (int other = o; other < outcomes.length && (count > 0 || !taken[o]); other++) {
        if (!taken[other] && (other == o || alike(shifts[o], shifts[other]))) {
          taken[other] = true;
          members[count++] = other;
        }
      }
      if (count > 0) {
        events.add(event(Arrays.copyOf(members, count)));
      }
    }
    events.sort(Comparator.comparingDouble(event -> -event.probability));
    return events;
  }

  Event event(int[] members) {
    double probability = 0;
    for (int o : members) {
      probability += probabilities[o];
    }
    double[] mean = new double[size()];
    for (int o : members) {
      for (int p = 0; p < mean.length; p++) {
        mean[p] += probabilities[o] / probability * outcomes[o][p];
      }
    }
    return new Event(probability, mean, members);
  }

  private static boolean alike(double[] first, double[] second) {
    for (int k = 0; k < first.length; k++) {
      if (Math.abs(first[k] - second[k]) > SAME_SHIFT) {
        return false;
      }
    }
    return true;
  }
}
