package org.coppice.io.sof;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import org.coppice.internal.States;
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

  StateSlots(StochasticProgram program) {
    List<List<Variable>> states = States.of(program);
    count = states.stream().mapToInt(List::size).max().orElse(0);
    @Nullable Variable[] slots = new Variable[count];
    for (List<Variable> state : states) {
      slots = slots.clone();
      Set<Variable> needed = new HashSet<>(state);
      Set<Variable> homeless = new LinkedHashSet<>(state);
      for (int slot = 0; slot < count; slot++) {
        homeless.remove(slots[slot]);
        slots[slot] = needed.contains(slots[slot]) ? slots[slot] : null;
      }
      int slot = 0;
      for (Variable variable : homeless) {
        while (slots[slot] != null) {
          slot++;
        }
        slots[slot] = variable;
      }
      afterStage.add(slots);
    }
    program.cycle().ifPresent(this::close);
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

  static String name(int slot) {
    return "s" + (slot + 1);
  }

  /** Returns what a slot holds when a stage ends. Before the first, all are empty. */
  @Nullable Variable after(int stage, int slot) {
    return stage < 0 ? null : afterStage.get(stage)[slot];
  }
}
