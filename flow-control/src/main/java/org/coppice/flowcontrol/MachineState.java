package org.coppice.flowcontrol;

import com.google.common.collect.ImmutableSet;
import java.io.Serializable;
import java.util.Collection;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Which machines are down. Immutable. */
public final class MachineState implements Serializable {
  private final Set<String> down;

  private MachineState(Collection<String> down) {
    this.down = ImmutableSet.copyOf(down);
  }

  /** Returns the state in which the named machines are down and all others up. */
  public static MachineState down(Collection<String> machines) {
    return new MachineState(machines);
  }

  /** Returns the state in which the named machines are down and all others up. */
  public static MachineState down(String... machines) {
    return new MachineState(List.of(machines));
  }

  /** Returns the state in which no machine is down. */
  public static MachineState allUp() {
    return new MachineState(List.of());
  }

  /** Returns the names of the machines that are down. */
  public Set<String> machinesDown() {
    return down;
  }

  /** Returns whether a machine is up. */
  public boolean isUp(Machine machine) {
    return !down.contains(machine.name());
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof MachineState that && down.equals(that.down);
  }

  @Override
  public int hashCode() {
    return down.hashCode();
  }

  /** Returns {@code all up}, or words such as {@code M1, M3 down}. */
  @Override
  public String toString() {
    return down.isEmpty() ? "all up" : String.join(", ", down) + " down";
  }
}
