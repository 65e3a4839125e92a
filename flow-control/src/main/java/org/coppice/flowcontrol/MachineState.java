package org.coppice.flowcontrol;

import com.google.common.collect.ImmutableMultiset;
import com.google.common.collect.ImmutableSet;
import java.io.Serializable;
import java.util.Collection;
import java.util.List;
import java.util.Set;
import java.util.function.ToIntFunction;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Which machines are down. Of several identical ones, only their number counts. Immutable. */
public final class MachineState implements Serializable {
  private final ImmutableMultiset<String> down;

  /** The names that stand for several machines, and are printed with a number. */
  private final Set<String> several;

  private MachineState(Collection<String> down) {
    this(ImmutableMultiset.copyOf(ImmutableSet.copyOf(down)), Set.of());
  }

  private MachineState(ImmutableMultiset<String> down, Set<String> several) {
    this.down = down;
    this.several = several;
  }

  /** Returns the state in which so many of each kind of machine are down. */
  public static MachineState of(List<Machine> machines, ToIntFunction<Machine> countDown) {
    ImmutableMultiset.Builder<String> down = ImmutableMultiset.builder();
    ImmutableSet.Builder<String> several = ImmutableSet.builder();
    for (Machine machine : machines) {
      down.addCopies(machine.name(), countDown.applyAsInt(machine));
      if (machine.count() > 1) {
        several.add(machine.name());
      }
    }
    return new MachineState(down.build(), several.build());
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

  /** Returns the names of the machines that are down, or of which some are. */
  public Set<String> machinesDown() {
    return down.elementSet();
  }

  /** Returns a name for each single machine that is down, so some names may repeat. */
  public List<String> listDown() {
    return down.asList();
  }

  /** Returns whether a machine, or one of several, is up. */
  public boolean isUp(Machine machine) {
    return countDown(machine) < machine.count();
  }

  /** Returns how many machines of a kind are down. */
  public int countDown(Machine machine) {
    return countDown(machine.name());
  }

  int countDown(String name) {
    return down.count(name);
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof MachineState that && down.equals(that.down);
  }

  @Override
  public int hashCode() {
    return down.hashCode();
  }

  /** Returns {@code all up}, or words such as {@code M1, 2 of M3 down}. */
  @Override
  public String toString() {
    return down.isEmpty()
        ? "all up"
        : machinesDown().stream()
            .map(name -> several.contains(name) ? down.count(name) + " of " + name : name)
            .collect(Collectors.joining(", ", "", " down"));
  }
}
