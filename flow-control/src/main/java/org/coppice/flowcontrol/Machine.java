package org.coppice.flowcontrol;

import java.io.Serializable;

/** A machine that may fail and be repaired, after exponentially distributed times. Immutable. */
public final class Machine implements Serializable {
  private final String name;
  private final double failureRate;
  private final double repairRate;
  private final boolean initiallyUp;

  private Machine(String name, double failureRate, double repairRate, boolean initiallyUp) {
    this.name = name;
    this.failureRate = failureRate;
    this.repairRate = repairRate;
    this.initiallyUp = initiallyUp;
  }

  /** Returns a machine that never fails. */
  public static Machine reliable(String name) {
    return new Machine(name, 0, 0, true);
  }

  /** Returns a machine with so many failures and repairs per unit of time up and down. */
  public static Machine unreliable(String name, double failureRate, double repairRate) {
    return new Machine(name, failureRate, repairRate, true);
  }

  /** Returns this machine, up or down in the first period. */
  public Machine withInitiallyUp(boolean up) {
    return new Machine(name, failureRate, repairRate, up);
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

  /** Returns whether the machine is up in the first period. */
  public boolean isInitiallyUp() {
    return initiallyUp;
  }

  /** Returns whether both rates are zero, so that the machine stays as it starts. */
  public boolean isReliable() {
    return failureRate == 0 && repairRate == 0;
  }

  /** Returns the long-run share of time for which the machine is up. */
  public double availability() {
    if (isReliable()) {
      return initiallyUp ? 1 : 0;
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
