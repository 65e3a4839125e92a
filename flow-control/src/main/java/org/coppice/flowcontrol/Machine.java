package org.coppice.flowcontrol;

import java.io.Serializable;

/**
 * A machine that may fail and be repaired, after exponentially distributed times, or several
 * identical ones that share their buffers and fail each on its own. Immutable.
 */
public final class Machine implements Serializable {
  private final String name;
  private final double failureRate;
  private final double repairRate;
  private final int count;
  private final int initiallyDown;

  private Machine(String name, double failureRate, double repairRate, int count, int down) {
    this.name = name;
    this.failureRate = failureRate;
    this.repairRate = repairRate;
    this.count = count;
    this.initiallyDown = down;
  }

  /** Returns a machine that never fails. */
  public static Machine reliable(String name) {
    return unreliable(name, 0, 0);
  }

  /** Returns a machine with so many failures and repairs per unit of time up and down. */
  public static Machine unreliable(String name, double failureRate, double repairRate) {
    return new Machine(name, failureRate, repairRate, 1, 0);
  }

  /** Returns this machine, up or down in the first period. Of several, all are. */
  public Machine withInitiallyUp(boolean up) {
    return withInitiallyDown(up ? 0 : count);
  }

  /** Returns these machines, of which so many are down in the first period. */
  public Machine withInitiallyDown(int down) {
    return new Machine(name, failureRate, repairRate, count, down);
  }

  /** Returns so many identical machines. All start down if this one does. */
  public Machine withCount(int machines) {
    return new Machine(
        name, failureRate, repairRate, machines, isInitiallyUp() ? initiallyDown : machines);
  }

  /** Returns the number of identical machines. */
  public int count() {
    return count;
  }

  /** Returns how many of them are down in the first period. */
  public int initiallyDown() {
    return initiallyDown;
  }

  /** Returns the name. */
  public String name() {
    return name;
  }

  /** Returns the number of failures per unit of time up. */
  public double failureRate() {
    return failureRate;
  }

  /** Returns the number of repairs per unit of time down. */
  public double repairRate() {
    return repairRate;
  }

  /** Returns whether the machine, or one of several, is up in the first period. */
  public boolean isInitiallyUp() {
    return initiallyDown < count;
  }

  /** Returns whether both rates are zero, so that the machine stays as it starts. */
  public boolean isReliable() {
    return failureRate == 0 && repairRate == 0;
  }

  /** Returns the long-run share of time for which the machine is up. */
  public double availability() {
    if (isReliable()) {
      return (double) (count - initiallyDown) / count;
    }
    return repairRate / (failureRate + repairRate);
  }

  /** Returns the rate at which the machine leaves a state. */
  public double switchingRate(boolean up) {
    return up ? failureRate : repairRate;
  }

  @Override
  public String toString() {
    return name;
  }
}
