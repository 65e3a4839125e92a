package org.coppice.io.sof;

import com.google.common.collect.LinkedHashMultiset;
import com.google.common.collect.Multiset;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.coppice.internal.States;
import org.coppice.io.common.UniqueNames;
import org.coppice.model.Cycle;
import org.coppice.model.StochasticProgram;
import org.coppice.model.Variable;
import org.jspecify.annotations.Nullable;

/**
 * StochOptFormat has the same states in every stage. Each is a slot, which holds a variable for as
 * long as later rows use it, and is then free for another.
 */
final class StateSlots {
  final int count;
  private final List<@Nullable Variable[]> afterStage = new ArrayList<>();
  private final List<String> names = new ArrayList<>();

  StateSlots(StochasticProgram program) {
    List<List<Variable>> states = States.of(program);
    count = states.stream().mapToInt(List::size).max().orElse(0);
    @Nullable Variable[] slots = new Variable[count];
    for (List<Variable> state : states) {
      @Nullable Variable[] before = slots;
      slots = slots.clone();
      Set<Variable> needed = new HashSet<>(state);
      Set<Variable> homeless = new LinkedHashSet<>(state);
      for (int slot = 0; slot < count; slot++) {
        homeless.remove(slots[slot]);
        slots[slot] = needed.contains(slots[slot]) ? slots[slot] : null;
      }
      keepNamesakes(before, slots, homeless);
      int slot = 0;
      for (Variable variable : homeless) {
        while (slots[slot] != null) {
          slot++;
        }
        slots[slot] = variable;
      }
      afterStage.add(slots);
    }
    Map<Variable, String> initial = new HashMap<>();
    program.initialState().forEach((name, variable) -> initial.put(variable, name));
    UniqueNames taken = new UniqueNames();
    for (int slot = 0; slot < count; slot++) {
      names.add(taken.claim(commonestName(slot, initial)));
    }
    program.cycle().ifPresent(this::close);
  }

  /** Gives each variable the slot in which one of its name has arrived, if that is free. */
  private void keepNamesakes(
      @Nullable Variable[] before, @Nullable Variable[] slots, Set<Variable> homeless) {
    Map<String, Variable> byName = new HashMap<>();
    homeless.forEach(variable -> byName.put(variable.name(), variable));
    for (int slot = 0; slot < count; slot++) {
      Variable arrived = before[slot];
      if (arrived != null && slots[slot] == null) {
        slots[slot] = byName.remove(arrived.name());
        homeless.remove(slots[slot]);
      }
    }
  }

  private String commonestName(int slot, Map<Variable, String> initial) {
    Multiset<String> held = LinkedHashMultiset.create();
    for (@Nullable Variable[] slots : afterStage) {
      Variable variable = slots[slot];
      if (variable != null) {
        held.add(
            initial.getOrDefault(variable, variable.name().replaceFirst("(?<=.)[._]out$", "")));
      }
    }
    return Collections.max(held.elementSet(), Comparator.comparingInt(held::count));
  }

  /** What goes round a cycle must leave the last stage in the slot where the first expects it. */
  private void close(Cycle cycle) {
    @Nullable Variable[] slots = afterStage.get(cycle.firstStage() - 1).clone();
    for (int slot = 0; slot < count; slot++) {
      slots[slot] =
          slots[slot] == null ? null : cycle.carried().getOrDefault(slots[slot], slots[slot]);
    }
    afterStage.set(afterStage.size() - 1, slots);
  }

  /** Returns the name of a slot, which is that of the variable that it holds most often. */
  String name(int slot) {
    return names.get(slot);
  }

  /** Returns what a slot holds when a stage ends. Before the first, all are empty. */
  @Nullable Variable after(int stage, int slot) {
    return stage < 0 ? null : afterStage.get(stage)[slot];
  }
}
