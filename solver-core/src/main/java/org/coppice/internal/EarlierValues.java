package org.coppice.internal;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.ToDoubleFunction;
import org.coppice.model.Cycle;
import org.coppice.model.StochasticProgram;
import org.coppice.model.Variable;

/** The values of the variables along one path, as the next stage sees them. */
public final class EarlierValues implements ToDoubleFunction<Variable> {
  private final StochasticProgram program;
  private final List<ToDoubleFunction<Variable>> stages = new ArrayList<>();
  private Map<Variable, Double> carried = Map.of();

  public EarlierValues(StochasticProgram program) {
    this.program = program;
  }

  /** Adds the decisions of the next stage. After a cycle's last stage, the cycle starts again. */
  public void add(ToDoubleFunction<Variable> decisions) {
    stages.add(decisions);
    Cycle cycle = program.cycle().orElse(null);
    if (cycle != null && stages.size() == program.stages().size()) {
      Map<Variable, Double> next = new HashMap<>();
      cycle.carried().forEach((opening, closing) -> next.put(opening, applyAsDouble(closing)));
      carried = next;
      stages.subList(cycle.firstStage(), stages.size()).clear();
    }
  }

  /** Returns the value of a variable of an earlier stage, and NaN for any other. */
  @Override
  public double applyAsDouble(Variable variable) {
    Double value = carried.get(variable);
    if (value != null) {
      return value;
    }
    return variable.stage() < stages.size()
        ? stages.get(variable.stage()).applyAsDouble(variable)
        : Double.NaN;
  }
}
