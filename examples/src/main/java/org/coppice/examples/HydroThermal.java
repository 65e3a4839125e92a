package org.coppice.examples;

import java.util.Arrays;
import java.util.List;
import org.coppice.analysis.Simulation;
import org.coppice.analysis.Simulator;
import org.coppice.benders.BendersResult;
import org.coppice.benders.BendersSolver;
import org.coppice.benders.Controller;
import org.coppice.benders.Decision;
import org.coppice.model.Constraint;
import org.coppice.model.Expression;
import org.coppice.model.Outcome;
import org.coppice.model.Parameter;
import org.coppice.model.ProgramBuilder;
import org.coppice.model.StageBuilder;
import org.coppice.model.StochasticProgram;
import org.coppice.model.Variable;
import org.coppice.solver.ConfidenceInterval;

/** Meets a year's demand from a reservoir and two thermal plants, under Markov inflows. */
public final class HydroThermal {
  private static final int MONTHS = 12;
  private static final List<String> WEATHER = List.of("dry", "normal", "wet");
  private static final double[] INFLOWS = {10, 40, 90};
  private static final double[][] TRANSITIONS = {
    {0.6, 0.3, 0.1}, {0.25, 0.5, 0.25}, {0.1, 0.4, 0.5}
  };

  private HydroThermal() {}

  /** Trains a policy, asks it for one decision, and simulates it. */
  public static void main(String[] args) {
    StochasticProgram program = program();
    BendersResult result = BendersSolver.create().solve(program);
    System.out.printf("%s cost %.1f%n", result.status(), result.objective());

    try (Controller controller = result.policy().open()) {
      Decision decision = controller.decide(program.node(11, "dry"), Outcome.none(), level -> 15);
      Variable release = program.stage(11).variable("release");
      System.out.printf(
          "in a dry last month with 15 stored, release %.0f%n", decision.value(release));
    }

    Simulation simulation = Simulator.create().simulate(result.policy(), 1000);
    ConfidenceInterval mean = simulation.interval(0.99).orElseThrow();
    System.out.printf("simulated mean from %.0f to %.0f%n", mean.lower(), mean.upper());
    System.out.printf("one year in twenty costs over %.0f%n", simulation.costQuantile(0.95));
  }

  private static StochasticProgram program() {
    ProgramBuilder model = StochasticProgram.minimize("hydro-thermal");
    Expression stored = Expression.builder().build();
    for (int month = 0; month < MONTHS; month++) {
      StageBuilder stage = model.addStage("month " + (month + 1));
      Variable level = stage.addVariable("level", 0, 0, 150);
      Variable release = stage.addVariable("release", 0, 0, 80);
      Variable coal = stage.addVariable("coal", 2, 0, 40);
      Variable gas = stage.addVariable("gas", 7);
      stage.addConstraint("demand", release.plus(coal).plus(gas).equalTo(90));
      // The first month has 100 to use. Later ones have their inflow, and may spill.
      Constraint water =
          stage.addConstraint("water", level.plus(release).minus(stored).atMost(100));
      if (month > 0) {
        List<Outcome> inflows =
            Arrays.stream(INFLOWS)
                .mapToObj(inflow -> Outcome.of(Parameter.rhs(water), inflow))
                .toList();
        double[][] fromNormal = {TRANSITIONS[1]};
        stage.addMarkovStates(WEATHER, inflows, month == 1 ? fromNormal : TRANSITIONS);
      }
      stored = level;
    }
    return model.build();
  }
}
