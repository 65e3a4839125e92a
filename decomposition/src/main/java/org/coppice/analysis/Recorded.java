package org.coppice.analysis;

import java.io.Serializable;
import java.util.List;
import org.coppice.model.Constraint;
import org.coppice.model.Variable;

/** What a simulation keeps of each path besides its costs: some values, and some duals. */
record Recorded(List<Variable> variables, List<Constraint> constraints) implements Serializable {
  static final Recorded NOTHING = new Recorded(List.of(), List.of());

  Recorded {
    variables = List.copyOf(variables);
    constraints = List.copyOf(constraints);
  }

  int size() {
    return variables.size() + constraints.size();
  }
}
