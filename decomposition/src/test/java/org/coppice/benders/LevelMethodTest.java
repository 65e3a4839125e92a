package org.coppice.benders;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import org.coppice.benders.strategy.CutAggregation;
import org.coppice.benders.strategy.Iteration;
import org.coppice.benders.strategy.Technique;
import org.coppice.extensive.ExtensiveSolver;
import org.coppice.model.Constraint;
import org.coppice.model.Distribution;
import org.coppice.model.Outcome;
import org.coppice.model.Parameter;
import org.coppice.model.ProgramBuilder;
import org.coppice.model.RiskMeasure;
import org.coppice.model.StageBuilder;
import org.coppice.model.StochasticProgram;
import org.coppice.model.Variable;
import org.coppice.solver.Result;
import org.coppice.solver.SolveOptions;
import org.coppice.solver.Status;
import org.junit.jupiter.api.Test;

/** Large second stages, against the optimum that each plant has by itself. */
class LevelMethodTest {
  private static final int PLANTS = 12;
  private static final int HOURS = 24;
  private static final int SPELLS = 10;
  private static final double SHORTAGE = 7;

  /** Each plant's size limits its output in two ways, and the rest of its own load is short. */
  private record Grid(double unit, double[] prices, double[][] loads, double[][] winds) {
    static Grid of(long seed) {
      SplittableRandom random = new SplittableRandom(seed);
      double[][] loads = new double[PLANTS][];
      double[][] winds = new double[PLANTS][];
      for (int p = 0; p < PLANTS; p++) {
        loads[p] = random.doubles(SPELLS * HOURS, 1, 9).toArray();
        winds[p] = random.doubles(SPELLS * HOURS, 0.1, 1).toArray();
      }
      return new Grid(
          Math.pow(30, seed % 4 - 1), random.doubles(PLANTS, 5, 60).toArray(), loads, winds);
    }

    StochasticProgram program() {
      return program(Double.POSITIVE_INFINITY);
    }

    StochasticProgram program(double mostShort) {
      ProgramBuilder model = StochasticProgram.minimize("grid");
      StageBuilder build = model.addStage("build");
      StageBuilder run = model.addStage("run");
      List<Outcome.Builder> spells = new ArrayList<>();
      while (spells.size() < SPELLS) {
        spells.add(Outcome.builder());
      }
      for (int p = 0; p < PLANTS; p++) {
        Variable size = build.addVariable("size" + p, prices[p]);
        for (int h = 0; h < HOURS; h++) {
          String name = p + "_" + h;
          Variable output = run.addVariable("output" + name);
          Constraint wind = run.addConstraint("wind" + name, output.minus(size).atMost(0));
          run.addConstraint("rating" + name, output.minus(size.times(0.8)).atMost(0));
          Constraint load =
              run.addConstraint(
                  "load" + name,
                  output.plus(run.addVariable("short" + name, SHORTAGE, 0, mostShort)).atLeast(1));
          for (int s = 0; s < SPELLS; s++) {
            spells.get(s).set(Parameter.coefficient(wind, size), -winds[p][s * HOURS + h]);
            spells.get(s).set(Parameter.rhs(load), unit * loads[p][s * HOURS + h]);
          }
        }
      }
      run.addRandom(
          Distribution.equallyLikely(spells.stream().map(Outcome.Builder::build).toList()));
      return model.build();
    }

    /** The best size is 0, or just covers the load of some hour. */
    double optimum() {
      double sum = 0;
      for (int p = 0; p < PLANTS; p++) {
        double best = cost(p, 0);
        for (int k = 0; k < loads[p].length; k++) {
          best = Math.min(best, cost(p, loads[p][k] / Math.min(0.8, winds[p][k])));
        }
        sum += best;
      }
      return unit * sum;
    }

    /** With no shortage, each plant must cover its hardest hour. */
    double firmOptimum() {
      double sum = 0;
      for (int p = 0; p < PLANTS; p++) {
        double size = 0;
        for (int k = 0; k < loads[p].length; k++) {
          size = Math.max(size, loads[p][k] / Math.min(0.8, winds[p][k]));
        }
        sum += prices[p] * size;
      }
      return unit * sum;
    }

    private double cost(int p, double size) {
      double cost = prices[p] * size;
      for (int k = 0; k < loads[p].length; k++) {
        cost += SHORTAGE / SPELLS * Math.max(0, loads[p][k] - size * Math.min(0.8, winds[p][k]));
      }
      return cost;
    }
  }

  @Test
  void theBoundsStartAtZeroOrMoreAndMeetAtTheOptimum() {
    for (long seed = 0; seed < 4; seed++) {
      Grid grid = Grid.of(seed);
      double optimum = grid.optimum();
      List<Iteration> passes = new ArrayList<>();

      Result result = BendersSolver.builder().listener(passes::add).build().solve(grid.program());

      assertThat(result.status()).isEqualTo(Status.OPTIMAL);
      assertThat(result.objective()).isCloseTo(optimum, within(Agreement.tolerance(optimum)));
      assertThat(passes)
          .allMatch(pass -> pass.lowerBound() >= 0 && pass.lowerBound() <= optimum * (1 + 1e-9));
      assertThat(passes).as("some trial is given up").anyMatch(pass -> !pass.isExact());
    }
  }

  @Test
  void aFeasibleTrialIsFoundInsideTheFeasibilityCutsBeforeTheyAreComplete() {
    Grid grid = Grid.of(2);
    double optimum = grid.firmOptimum();
    List<Iteration> passes = new ArrayList<>();

    Result result =
        unsplit()
            .without(Technique.SCENARIO_AGGREGATION)
            .listener(passes::add)
            .build()
            .solve(grid.program(0));

    assertThat(result.status()).isEqualTo(Status.OPTIMAL);
    assertThat(result.objective()).isCloseTo(optimum, within(Agreement.tolerance(optimum)));
    assertThat(passes).allMatch(pass -> pass.lowerBound() <= optimum * (1 + 1e-9));
    assertThat(passes)
        .anyMatch(
            pass -> Double.isFinite(pass.upperBound()) && pass.lowerBound() < 0.999 * optimum);
  }

  /** With cuts for each plant, the few passes would leave nothing to stabilise. */
  private static BendersSolver.Builder unsplit() {
    return BendersSolver.builder().cutAggregation(CutAggregation.multi());
  }

  @Test
  void interiorTrialsNeedFewerSolvesThanTheCutsOwnProposals() {
    StochasticProgram program = Grid.of(1).program();
    BendersSolver.Builder solver = unsplit().options(SolveOptions.defaults().withGap(1e-3));

    assertThat(solver.build().solve(program).nodeSolves())
        .isLessThan(solver.without(Technique.STABILIZATION).build().solve(program).nodeSolves());
  }

  @Test
  void aRiskMeasureAgreesWithTheDeterministicEquivalent() {
    Agreement.check(
        BendersSolver.builder(),
        ExtensiveSolver.create()
            .solve(Grid.of(1).program().withRisk(RiskMeasure.meanCvar(0.5, 0.3))));
  }

  @Test
  void theThreadCountChangesNothing() {
    StochasticProgram program = Grid.of(2).program();

    assertThat(Agreement.trace(program, 3)).isEqualTo(Agreement.trace(program, 1));
  }
}
