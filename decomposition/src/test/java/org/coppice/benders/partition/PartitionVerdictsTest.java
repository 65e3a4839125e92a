package org.coppice.benders.partition;

import static java.lang.Double.NEGATIVE_INFINITY;
import static java.lang.Double.POSITIVE_INFINITY;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.Serializable;
import java.time.Duration;
import java.util.List;
import java.util.function.BooleanSupplier;
import org.coppice.benders.BendersResult;
import org.coppice.benders.BendersSession;
import org.coppice.benders.BendersSolver;
import org.coppice.extensive.ExtensiveSolver;
import org.coppice.model.Constraint;
import org.coppice.model.Distribution;
import org.coppice.model.Expression;
import org.coppice.model.Outcome;
import org.coppice.model.Parameter;
import org.coppice.model.ProgramBuilder;
import org.coppice.model.StageBuilder;
import org.coppice.model.StochasticProgram;
import org.coppice.model.Variable;
import org.coppice.parallel.Crew;
import org.coppice.parallel.Job;
import org.coppice.parallel.TaskExecutor;
import org.coppice.solver.Result;
import org.coppice.solver.SolveOptions;
import org.coppice.solver.Status;
import org.junit.jupiter.api.Test;

/** Cases in which an estimate, or the word "converged", could mislead. */
class PartitionVerdictsTest {
  private static final SolveOptions SERIAL = SolveOptions.defaults().withThreads(1);

  private static BendersSolver.Builder solver() {
    return BendersSolver.builder().options(SERIAL).exactBudget(0).iterationLimit(100);
  }

  private static double optimum(StochasticProgram program) {
    return ExtensiveSolver.create(SERIAL).solve(program).objective();
  }

  /** Three machines that fail for good, and a demand of 1 of which so much may go unmet. */
  private static StochasticProgram plant(double failure, double mostUnmet) {
    ProgramBuilder model = StochasticProgram.minimize("plant");
    Variable[] up = new Variable[3];
    Expression stock = Expression.of(0);
    for (int t = 0; t < 4; t++) {
      StageBuilder stage = model.addStage("t" + t);
      Variable made = stage.addVariable("made", 1);
      Variable kept = stage.addVariable("kept", 0.1);
      Variable unmet = stage.addVariable("unmet", 50, 0, mostUnmet);
      for (int m = 0; m < up.length; m++) {
        Variable now = stage.addVariable("up" + m, 0, NEGATIVE_INFINITY, POSITIVE_INFINITY);
        Constraint row =
            stage.addConstraint(
                "switch" + m, t == 0 ? now.equalTo(1) : now.minus(up[m]).equalTo(0));
        if (t > 0) {
          stage.addRandom(
              Distribution.discrete(
                  Parameter.coefficient(row, up[m]),
                  new double[] {-1, 0},
                  new double[] {1 - failure, failure}));
        }
        up[m] = now;
      }
      if (t > 0) {
        stage.addConstraint("capacity", made.atMost(Expression.sum(up).times(0.4)));
      }
      stage.addConstraint("balance", made.plus(unmet).plus(stock).minus(kept).equalTo(1));
      stock = kept;
    }
    return model.build();
  }

  @Test
  void steepDualsDoNotBiasTheControlVariate() {
    StochasticProgram program = SwitchPrograms.of(14, true, 1e9);
    assertThat(solver().build().solve(program).objective())
        .isCloseTo(optimum(program), within(0.02));
  }

  @Test
  void rareEventsThatAreInfeasibleOnlyTogetherAreFound() {
    StochasticProgram program = plant(0.001, 0);
    assertThat(solver().build().solve(program).lowerBound())
        .isCloseTo(optimum(program), within(1e-5));
  }

  @Test
  void aFirstStageWithARayEndsTheSolve() {
    StochasticProgram program = plant(0.1, POSITIVE_INFINITY);
    Outcome paid = Outcome.of(Parameter.cost(program.stage(0).variables().get(2)), -5);
    assertThat(ExtensiveSolver.create(SERIAL).solve(program.withFirstStage(paid)).status())
        .isEqualTo(Status.UNBOUNDED);
    try (BendersSession session = solver().build().open(program)) {
      Result result = session.solve(paid);
      assertThat(result.iterations()).isLessThan(100);
      assertThat(result.lowerBound()).isEqualTo(NEGATIVE_INFINITY);
      assertThat(result.diagnosis().orElseThrow().toString()).contains("may be unbounded");
    }
  }

  @Test
  void aResumedSolveWithNoTimeToTrainPricesTheCutsThatItWasGiven() {
    StochasticProgram program = plant(0.1, POSITIVE_INFINITY);
    BendersResult trained = solver().build().solve(program);
    SolveOptions late = SERIAL.withTimeLimit(Duration.ofSeconds(3)).withExecutor(new LateStarter());
    Result resumed = solver().options(late).startFrom(trained.policy()).build().solve(program);
    assertThat(resumed.iterations()).isZero();
    assertThat(resumed.objective()).isCloseTo(optimum(program), within(0.05 * optimum(program)));
  }

  /** Starts its first round only when the time for training is over. */
  private static final class LateStarter implements TaskExecutor {
    @Override
    public <U extends Serializable, T extends Serializable, R extends Serializable>
        Crew<U, T, R> start(Job<U, T, R> job, BooleanSupplier stop) {
      Crew<U, T, R> crew = TaskExecutor.threads(1).start(job, stop);
      return new Crew<>() {
        private boolean started;

        @Override
        public void publish(U update) {
          crew.publish(update);
        }

        @Override
        public List<R> run(List<T> tasks) {
          while (!started && !stop.getAsBoolean()) {
            Thread.yield();
          }
          started = true;
          return crew.run(tasks);
        }

        @Override
        public void close() {
          crew.close();
        }
      };
    }
  }
}
