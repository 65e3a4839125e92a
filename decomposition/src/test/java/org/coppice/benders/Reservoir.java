package org.coppice.benders;

import java.util.List;
import java.util.function.Function;
import org.coppice.model.Constraint;
import org.coppice.model.Distribution;
import org.coppice.model.Expression;
import org.coppice.model.Parameter;
import org.coppice.model.ProgramBuilder;
import org.coppice.model.StageBuilder;
import org.coppice.model.StochasticProgram;
import org.coppice.model.Variable;

/** The three-stage hydro-thermal textbook model. From a full reservoir it costs 25000 / 3. */
final class Reservoir {
  static final double OPTIMUM = 25_000.0 / 3;
  static final double[] INFLOWS = {0, 50, 100};

  private Reservoir() {}

  static StochasticProgram of(double opening, double... firstInflows) {
    return builder(
            model -> model.addInitialState("volume", opening), Parameter::addedToRhs, firstInflows)
        .build();
  }

  static StochasticProgram full() {
    return of(200, INFLOWS);
  }

  static ProgramBuilder builder(
      Function<ProgramBuilder, Expression> opening,
      Function<Constraint, Parameter> inflow,
      double... firstInflows) {
    ProgramBuilder model = StochasticProgram.minimize("hydro");
    Expression before = opening.apply(model);
    for (int week : List.of(1, 2, 3)) {
      StageBuilder stage =
          week == 1 ? model.addRandomFirstStage("week 1") : model.addStage("week " + week);
      Variable volume = stage.addVariable("volume", 0, 0, 200);
      Variable hydro = stage.addVariable("hydro");
      Variable thermal = stage.addVariable("thermal");
      Expression used = hydro.plus(stage.addVariable("spill"));
      Constraint balance = stage.addConstraint("balance", volume.plus(used).equalTo(before));
      stage.addConstraint("demand", hydro.plus(thermal).equalTo(150));
      stage.addObjective(thermal.times(50 * week));
      stage.addRandom(
          Distribution.equallyLikely(inflow.apply(balance), week == 1 ? firstInflows : INFLOWS));
      before = volume;
    }
    return model;
  }
}
