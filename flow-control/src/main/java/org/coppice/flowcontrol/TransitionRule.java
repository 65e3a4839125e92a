package org.coppice.flowcontrol;

import java.util.List;

/** How failure and repair rates become the probabilities of the next period's machine state. */
public enum TransitionRule {
  /** Each machine switches on its own, with probability {@code rate * step}. */
  INDEPENDENT,
  /** At most one machine switches: the matrix {@code I + Q * step} of the paper's section 3.1. */
  JOINT,
  /** The continuous-time chain, seen once a period: the matrix {@code exp(Q * step)}. */
  EXACT;

  /** Returns the longest step that makes no probability negative. */
  double largestStep(List<Machine> machines) {
    double largest = 0;
    double sum = 0;
    for (Machine machine : machines) {
      double rate = Math.max(machine.failureRate(), machine.repairRate());
      largest = Math.max(largest, rate);
      sum += machine.count() * rate;
    }
    return switch (this) {
      case INDEPENDENT -> 1 / largest;
      case JOINT -> 1 / sum;
      case EXACT -> Double.POSITIVE_INFINITY;
    };
  }

  /**
   * Returns the probability of each state a step after {@code from}. A state's digits say how many
   * of each unreliable kind are down, the first kind's being the lowest.
   */
  double[] probabilities(List<Machine> unreliable, int from, double step) {
    double[] row =
        new double[unreliable.stream().mapToInt(m -> m.count() + 1).reduce(1, Math::multiplyExact)];
    row[this == JOINT ? from : 0] = 1;
    int place = 1;
    for (Machine machine : unreliable) {
      int down = from / place % (machine.count() + 1);
      if (this == JOINT) {
        move(row, from, from + place, (machine.count() - down) * switching(machine, true, step));
        move(row, from, from - place, down * switching(machine, false, step));
      } else {
        double[] next = countsDown(machine, down, step);
        for (int digit = next.length - 1; digit >= 0; digit--) {
          for (int lower = 0; lower < place; lower++) {
            row[digit * place + lower] = row[lower] * next[digit];
          }
        }
      }
      place *= machine.count() + 1;
    }
    return row;
  }

  private static void move(double[] row, int from, int to, double probability) {
    if (probability > 0) {
      row[to] = probability;
      row[from] = Math.max(0, row[from] - probability);
    }
  }

  /** Returns the distribution of the number of a kind that are down a step later. */
  private double[] countsDown(Machine machine, int down, double step) {
    double[] counts = new double[machine.count() + 1];
    counts[0] = 1;
    for (int unit = 0; unit < machine.count(); unit++) {
      boolean up = unit >= down;
      double switches = switching(machine, up, step);
      double endsDown = up ? switches : 1 - switches;
      double endsUp = up ? 1 - switches : switches;
      for (int k = unit + 1; k >= 0; k--) {
        counts[k] = counts[k] * endsUp + (k > 0 ? counts[k - 1] * endsDown : 0);
      }
    }
    return counts;
  }

  // Q is a Kronecker sum, so its exponential is the product of the machines' closed forms.
  double switching(Machine machine, boolean up, double step) {
    double total = machine.failureRate() + machine.repairRate();
    double exposure = this == EXACT ? -Math.expm1(-total * step) / total : step;
    return Math.min(1, machine.switchingRate(up) * exposure);
  }
}
