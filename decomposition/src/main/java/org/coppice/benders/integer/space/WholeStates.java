package org.coppice.benders.integer.space;

import static com.google.common.base.Preconditions.checkArgument;

import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.coppice.internal.ScaledProgram;
import org.coppice.model.Cycle;
import org.coppice.model.Outcome;
import org.coppice.model.StochasticProgram;
import org.coppice.model.Variable;

/**
 * Finds the components of a state that take whole values. On a cycle a variable must do so in every
 * round: as an integer variable or a whole initial value, and in whatever it is carried over from.
 */
public final class WholeStates {
  private WholeStates() {}

  /** Returns which components of the state that enters a stage are whole. */
  public static boolean[] of(ScaledProgram scaled, int stage) {
    StochasticProgram program = scaled.program();
    Map<Variable, Variable> carried = program.cycle().map(Cycle::carried).orElse(Map.of());
    Set<Variable> constants =
        carried.isEmpty() ? Set.of() : constants(scaled, program.root().outcome(0));
    List<Variable> state = scaled.incomingState(stage);
    boolean[] whole = new boolean[state.size()];
    for (int k = 0; k < whole.length; k++) {
      whole[k] = scaled.scaling().column(state.get(k)) == 1;
      Variable source = state.get(k);
      for (int round = 0; source != null && round <= carried.size(); round++) {
        whole[k] &=
            program.stage(source.stage()).isInteger(source)
                || (constants.contains(source) && carried.containsKey(source));
        source = carried.get(source);
      }
    }
    return whole;
  }

  /** Refuses first-stage data under which an initial value that is taken to be whole is not. */
  static void check(ScaledProgram scaled, Outcome firstStage) {
    Set<Variable> constants = constants(scaled, firstStage);
    boolean[] whole = of(scaled, 1);
    for (int k = 0; k < whole.length; k++) {
      Variable variable = scaled.incomingState(1).get(k);
      checkArgument(
          !whole[k]
              || scaled.program().stage(0).isInteger(variable)
              || constants.contains(variable),
          "%s must stay fixed at a whole number, as the cycle carries an integer variable into it",
          variable.name());
    }
  }

  /** Returns the first stage's state variables that its data fix at whole numbers. */
  private static Set<Variable> constants(ScaledProgram scaled, Outcome firstStage) {
    Box box = Propagation.outgoing(scaled.block(0, firstStage), Box.everywhere(0));
    return IntStream.range(0, box.dimension())
        .filter(k -> box.width(k) == 0 && box.lower()[k] == Math.rint(box.lower()[k]))
        .mapToObj(scaled.incomingState(1)::get)
        .collect(Collectors.toSet());
  }
}
