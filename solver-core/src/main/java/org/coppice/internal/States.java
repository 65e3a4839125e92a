package org.coppice.internal;

import com.google.common.collect.Lists;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import org.coppice.model.Constraint;
import org.coppice.model.Cycle;
import org.coppice.model.Parameter;
import org.coppice.model.Stage;
import org.coppice.model.StochasticProgram;
import org.coppice.model.Variable;

/** Finds the state after each stage: the variables decided so far that some later row uses. */
public final class States {
  private States() {}

  /** Returns whether a stage after the first has integer variables. */
  public static boolean hasIntegerRecourse(StochasticProgram program) {
    return program.stages().stream().skip(1).anyMatch(Stage::hasIntegers);
  }

  /**
   * Returns each stage's outgoing state, ordered by stage and then index. That of a cycle's last
   * stage lines up with the state that enters the cycle instead.
   */
  public static List<List<Variable>> of(StochasticProgram program) {
    List<List<Variable>> states = endingIn(program, List.of());
    Cycle cycle = program.cycle().orElse(null);
    while (cycle != null) {
      List<Variable> closing =
          states.get(cycle.firstStage() - 1).stream()
              .map(opening -> cycle.carried().getOrDefault(opening, opening))
              .toList();
      if (closing.equals(states.get(states.size() - 1))) {
        break;
      }
      states = endingIn(program, closing);
    }
    return states;
  }

  private static List<List<Variable>> endingIn(StochasticProgram program, List<Variable> closing) {
    List<List<Variable>> lastFirst = new ArrayList<>();
    Set<Variable> needed =
        new TreeSet<>(Comparator.comparingInt(Variable::stage).thenComparingInt(Variable::index));
    needed.addAll(closing);
    for (Stage stage : Lists.reverse(program.stages())) {
      lastFirst.add(lastFirst.isEmpty() ? closing : List.copyOf(needed));
      stage.variables().forEach(needed::remove);
      for (Constraint constraint : stage.constraints()) {
        for (Variable variable : constraint.terms().keySet()) {
          if (variable.stage() < stage.index()) {
            needed.add(variable);
          }
        }
      }
      for (Parameter parameter : stage.randomParameters()) {
        if (parameter.kind() == Parameter.Kind.COEFFICIENT
            && parameter.variable().stage() < stage.index()) {
          needed.add(parameter.variable());
        }
      }
    }
    return List.copyOf(Lists.reverse(lastFirst));
  }
}
