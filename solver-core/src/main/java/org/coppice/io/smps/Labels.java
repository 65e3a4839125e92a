package org.coppice.io.smps;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.coppice.model.Constraint;
import org.coppice.model.Parameter;
import org.coppice.model.Stage;
import org.coppice.model.StochasticProgram;
import org.coppice.model.Variable;

/** The names that a program's parts have in SMPS, where they must be unique across stages. */
final class Labels {
  final String objective;
  final List<String> periods = new ArrayList<>();

  /** For each stage, the name of a column that is fixed at 1, should the stage need one. */
  final List<String> units = new ArrayList<>();

  /** For each stage, the name of an empty row, should the stage need one. */
  final List<String> blanks = new ArrayList<>();

  private final Map<Variable, String> columns = new HashMap<>();
  private final Map<Constraint, String> rows = new HashMap<>();

  Labels(StochasticProgram program) {
    MpsNames periodNames = new MpsNames();
    MpsNames columnNames = new MpsNames();
    MpsNames rowNames = new MpsNames();
    for (Stage stage : program.stages()) {
      periods.add(periodNames.claim(stage.name()));
      stage
          .variables()
          .forEach(variable -> columns.put(variable, columnNames.claim(variable.name())));
      stage.constraints().forEach(row -> rows.put(row, rowNames.claim(row.name())));
    }
    objective = rowNames.claim("OBJ");
    for (Stage stage : program.stages()) {
      units.add(columnNames.claim("ONE" + (stage.index() + 1)));
      blanks.add(rowNames.claim("NONE" + (stage.index() + 1)));
    }
  }

  String of(Variable variable) {
    return requireNonNull(columns.get(variable));
  }

  String of(Constraint constraint) {
    return requireNonNull(rows.get(constraint));
  }

  /** Returns the fields of a stoch file's line that sets a parameter, and any that follow. */
  String[] line(Parameter parameter, double value, String period, String last) {
    String number = CardWriter.number(value);
    String[] start =
        switch (parameter.kind()) {
          case RHS -> new String[] {"", MpsNames.RHS, of(parameter.constraint())};
          case RANGE -> new String[] {"", MpsNames.RANGES, of(parameter.constraint())};
          case COST -> new String[] {"", of(parameter.variable()), objective};
          case LOWER_BOUND -> new String[] {"LO", MpsNames.BOUNDS, of(parameter.variable())};
          case UPPER_BOUND -> new String[] {"UP", MpsNames.BOUNDS, of(parameter.variable())};
          case COEFFICIENT ->
              new String[] {"", of(parameter.variable()), of(parameter.constraint())};
          case CONSTANT -> new String[] {"", units.get(parameter.stage()), objective};
        };
    return new String[] {start[0], start[1], start[2], number, period, last};
  }
}
