package org.coppice.benders;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.ArrayList;
import java.util.List;
import org.coppice.analysis.Simulation;
import org.coppice.analysis.Simulator;
import org.coppice.extensive.ExtensiveSolver;
import org.coppice.model.Constraint;
import org.coppice.model.Distribution;
import org.coppice.model.Expression;
import org.coppice.model.NodeBuilder;
import org.coppice.model.Outcome;
import org.coppice.model.Parameter;
import org.coppice.model.ProgramBuilder;
import org.coppice.model.Sense;
import org.coppice.model.StageBuilder;
import org.coppice.model.StochasticProgram;
import org.coppice.model.Variable;
import org.coppice.sampling.Step;
import org.coppice.solver.NodeSolution;
import org.coppice.solver.SolveOptions;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** Simulated water values against finite differences and the deterministic equivalent. */
class SimulatedDualsTest {
  private static final int WEEKS = 4;
  private static final double STEP = 1e-3;
  private static final SolveOptions TIGHT = SolveOptions.defaults().withGap(1e-10).withThreads(1);

  @ParameterizedTest
  @EnumSource(Sense.class)
  void matchOnEveryPathAndStage(Sense sense) {
    StochasticProgram program = hydro(sense);
    List<Constraint> balances =
        program.stages().stream().map(stage -> stage.constraint("balance")).toList();
    List<List<NodeSolution>> paths = new ArrayList<>();
    collect(List.of(ExtensiveSolver.create(TIGHT).solve(program).solution().orElseThrow()), paths);
    Simulation simulation =
        Simulator.create(TIGHT)
            .recordingDuals(balances)
            .simulate(
                BendersSolver.create(TIGHT).solve(program).policy(),
                paths.stream()
                    .map(path -> path.stream().map(at -> Step.of(at.node(), at.outcome())).toList())
                    .toList());
    int smooth = 0;
    for (int path = 0; path < paths.size(); path++) {
      for (int t = 0; t < WEEKS; t++) {
        List<NodeSolution> history = paths.get(path).subList(0, t + 1);
        double simulated = simulation.duals(balances.get(t))[path];
        double base = optimumFrom(program, history, 0);
        double up = (optimumFrom(program, history, STEP) - base) / STEP;
        double down = (base - optimumFrom(program, history, -STEP)) / STEP;
        assertThat(simulated).isBetween(Math.min(up, down) - 1e-4, Math.max(up, down) + 1e-4);
        if (Math.abs(up - down) < 1e-4) {
          smooth += simulated != 0 ? 1 : 0;
          assertThat(simulated).isCloseTo(history.get(t).dual(balances.get(t)), within(1e-6));
        }
      }
    }
    assertThat(smooth)
        .as("duals that are unique and not zero")
        .isGreaterThan(paths.size() * WEEKS / 2);
  }

  private static void collect(List<NodeSolution> path, List<List<NodeSolution>> paths) {
    List<NodeSolution> children = path.get(path.size() - 1).children();
    if (children.isEmpty()) {
      paths.add(path);
    }
    for (NodeSolution child : children) {
      List<NodeSolution> longer = new ArrayList<>(path);
      longer.add(child);
      collect(longer, paths);
    }
  }

  /** Solves what is left after a history, with more water in its last stage. */
  private static double optimumFrom(
      StochasticProgram program, List<NodeSolution> history, double extra) {
    ProgramBuilder rest = program.copyStages();
    NodeBuilder last = null;
    for (int t = 0; t < WEEKS; t++) {
      Outcome data = t < history.size() ? history.get(t).outcome() : Outcome.none();
      Parameter inflow = Parameter.rhs(program.stage(t).constraint("balance"));
      if (t < history.size() - 1) {
        Variable volume = program.stage(t).variable("volume");
        data = data.and(Outcome.builder().fix(volume, history.get(t).value(volume)).build());
      } else if (t == history.size() - 1) {
        double given = data.valueOr(inflow, program.stage(t).baseValue(inflow));
        data = Outcome.of(inflow, given + extra);
      }
      last = last == null ? rest.stage(0).addNode("rest", data) : last.addChild("rest", 1, data);
      if (t >= history.size()) {
        program.nodes(t).get(0).distributions().forEach(last::addRandom);
      }
    }
    return ExtensiveSolver.create(TIGHT).solve(rest.build()).objective();
  }

  /** Irrational numbers keep most optima off the kinks, where a dual is not unique. */
  private static StochasticProgram hydro(Sense sense) {
    ProgramBuilder model =
        sense == Sense.MINIMIZE
            ? StochasticProgram.minimize("cost")
            : StochasticProgram.maximize("gain");
    Expression before = model.discount(0.9).addInitialState("volume", 40 * Math.PI);
    for (int t = 0; t < WEEKS; t++) {
      StageBuilder stage = model.addStage("week " + (t + 1));
      Variable volume = stage.addVariable("volume", 0, 0, 170);
      Variable hydro = stage.addVariable("hydro");
      Variable[] thermal = stage.addVariables("thermal", 4, 0, 0, 40);
      double[] prices = {10 + Math.sqrt(t), 25 + Math.sqrt(2 * t), 60 + t, 140 + 3 * t};
      stage.addObjective(Expression.dot(prices, thermal).times(sense.sign()));
      stage.addConstraint("demand", hydro.plus(Expression.sum(thermal)).equalTo(150));
      Constraint balance = stage.addConstraint("balance", volume.plus(hydro).atMost(before));
      if (t > 0) {
        stage.addRandom(
            Distribution.equallyLikely(
                Parameter.addedToRhs(balance), Math.sqrt(7), Math.sqrt(2000), Math.sqrt(11_000)));
      }
      before = volume;
    }
    return model.build();
  }
}
