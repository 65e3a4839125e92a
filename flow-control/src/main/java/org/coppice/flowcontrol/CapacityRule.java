package org.coppice.flowcontrol;

/** How much of a period a machine can work, given its state at the period's start. */
public enum CapacityRule {
  /** All of it if the machine is up, and none if it is down: the paper's rule. */
  STATE,
  /** The share of it for which the machine can be expected to be up. It suits long periods. */
  UPTIME;

  /** Returns the share of a period for which one machine can work. */
  double share(Machine machine, boolean up, double step) {
    double now = up ? 1 : 0;
    if (this == STATE || machine.isReliable()) {
      return now;
    }
    double decay = (machine.failureRate() + machine.repairRate()) * step;
    double memory = -Math.expm1(-decay) / decay;
    return machine.availability() * (1 - memory) + now * memory;
  }

  /** Returns the share of a period for which each of a kind can work, added up. */
  double total(Machine machine, int down, double step) {
    return (machine.count() - down) * share(machine, true, step)
        + down * share(machine, false, step);
  }
}
