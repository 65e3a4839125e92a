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
      sum += rate;
    }
    return switch (this) {
      case INDEPENDENT -> 1 / largest;
      case JOINT -> 1 / sum;
      case EXACT -> Double.POSITIVE_INFINITY;
    };
  }

  /**
   * Returns the probability of each state a step after {@code from}. Bit {@code m} of a state is
   * set when the unreliable machine {@code m} is down.
   */
  double[] probabilities(List<Machine> unreliable, int from, double step) {
    double[] row = new double[1 << unreliable.size()];
    row[from] = 1;
    for (int m = 0; m < unreliable.size(); m++) {
      int bit = 1 << m;
      double switching = switching(unreliable.get(m), (from & bit) == 0, step);
      if (this == JOINT) {
        row[from ^ bit] = switching;
        row[from] = Math.max(0, row[from] - switching);
        continue;
      }
      for (int switched = 0; switched < bit; switched++) {
        row[from ^ switched ^ bit] = row[from ^ switched] * switching;
        row[from ^ switched] *= 1 - switching;
      }
    }
    return row;
  }

  // Q is a Kronecker sum, so its exponential is the product of the machines' closed forms.
  private double switching(Machine machine, boolean up, double step) {
    double total = machine.failureRate() + machine.repairRate();
    double exposure = this == EXACT ? -Math.expm1(-total * step) / total : step;
    return Math.min(1, machine.switchingRate(up) * exposure);
  }
}
