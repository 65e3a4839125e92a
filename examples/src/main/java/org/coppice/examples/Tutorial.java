package org.coppice.examples;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import org.coppice.analysis.Simulation;
import org.coppice.analysis.Simulator;
import org.coppice.benders.BendersResult;
import org.coppice.benders.BendersSolver;
import org.coppice.benders.Controller;
import org.coppice.benders.Decision;
import org.coppice.io.SofWriter;
import org.coppice.model.Constraint;
import org.coppice.model.Distribution;
import org.coppice.model.Outcome;
import org.coppice.model.Parameter;
import org.coppice.model.ProgramBuilder;
import org.coppice.model.StageBuilder;
import org.coppice.model.StochasticProgram;
import org.coppice.model.Variable;
import org.coppice.solver.ConfidenceInterval;

/** The shop of docs/tutorial.md, from the model to a simulated policy. */
public final class Tutorial {
  private Tutorial() {}

  /** Runs the tutorial's steps. With an argument, it also writes the model to that file. */
  public static void main(String[] args) throws IOException {
    ProgramBuilder model = StochasticProgram.minimize("shop");
    StageBuilder today = model.addStage("today");
    Variable stock = model.addInitialState("stock", 10);
    Variable order = today.addVariable("order", 4, 0, 50);

    double[] demands = {20, 40, 60};
    double[] chances = {0.3, 0.4, 0.3};
    for (int week = 1; week <= 8; week++) {
      StageBuilder stage = model.addStage("week " + week);
      Variable left = stage.addVariable("stock", 1);
      Variable rush = stage.addVariable("rush", 10);
      Constraint demand =
          stage.addConstraint("demand", stock.plus(order).plus(rush).minus(left).equalTo(0));
      stage.addRandom(Distribution.discrete(Parameter.rhs(demand), demands, chances));
      stock = left;
      order = stage.addVariable("order", 4, 0, 50);
    }
    StochasticProgram program = model.build();

    BendersResult result = BendersSolver.create().solve(program);
    System.out.printf("%s, expected cost %.0f%n", result.status(), result.objective());
    System.out.printf("order %.0f today%n", result.value(program.stage(0).variable("order")));

    try (Controller controller = result.policy().open()) {
      Decision first = controller.decide(program.root(), Outcome.none(), earlier -> Double.NaN);
      Outcome seen = Outcome.of(Parameter.rhs(program.stage(1).constraint("demand")), 33);
      Decision second = controller.decide(program.node(1, "week 1"), seen, first::value);
      double next = second.value(program.stage(1).variable("order"));
      System.out.printf("after a demand of 33, order %.0f%n", next);
    }

    Variable rush = program.stage(4).variable("rush");
    Simulator simulator = Simulator.create().recording(List.of(rush));
    Simulation simulation = simulator.simulate(result.policy(), 2000);
    ConfidenceInterval mean = simulation.interval(0.99).orElseThrow();
    System.out.printf("simulated mean from %.0f to %.0f%n", mean.lower(), mean.upper());
    System.out.printf("one run in twenty costs %.0f or more%n", simulation.costQuantile(0.95));
    System.out.printf("the most rushed in week 4 is %.0f%n", simulation.quantile(rush, 1));

    if (args.length > 0) {
      SofWriter.write(program, Path.of(args[0]));
    }
  }
}
