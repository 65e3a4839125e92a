package org.coppice.analysis;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import org.coppice.benders.BendersSolver;
import org.coppice.benders.Policy;
import org.coppice.model.Outcome;
import org.coppice.model.Parameter;
import org.coppice.model.Sense;
import org.coppice.model.StochasticProgram;
import org.coppice.model.Variable;
import org.coppice.parallel.TaskExecutor;
import org.coppice.sampling.Sampler;
import org.coppice.sampling.Step;
import org.coppice.solver.ConfidenceInterval;
import org.coppice.solver.SolveOptions;
import org.coppice.solver.Status;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class SimulatorTest {
  private static final double INFINITY = Double.POSITIVE_INFINITY;

  private static Policy train(Sense sense, double mostShort) {
    return BendersSolver.create()
        .solve(Textbook.orders(sense, 3, mostShort, Textbook::threePoint))
        .policy();
  }

  private static List<Step> path(StochasticProgram program, double... demands) {
    List<Step> steps = new ArrayList<>(List.of(Step.of(program.root(), Outcome.none())));
    for (int t = 1; t <= demands.length; t++) {
      Parameter demand = Parameter.rhs(program.stage(t).constraint("demand"));
      steps.add(Step.of(program.nodes(t).get(0), Outcome.of(demand, demands[t - 1])));
    }
    return steps;
  }

  @ParameterizedTest
  @EnumSource
  void freshPathsGiveTheKnownMeanSpreadAndQuantiles(Sense sense) {
    Policy policy = train(sense, INFINITY);
    Variable lack = policy.program().stage(2).variable("short");
    Simulation simulation = Simulator.create().recording(List.of(lack)).simulate(policy, 2000);
    ConfidenceInterval interval = simulation.interval(0.999).orElseThrow();
    assertThat(simulation.pathCount()).isEqualTo(2000);
    assertThat(sense.sign() * 108.0).isBetween(interval.lower(), interval.upper());
    double deviation = 80 * Math.sqrt(3 * 0.2 * 0.8);
    assertThat(interval.upper() - interval.mean())
        .isCloseTo(3.29 * deviation / Math.sqrt(2000), withinPercentage(8));
    assertThat(simulation.quantile(lack, 0.75)).isCloseTo(0, within(1e-6));
    assertThat(simulation.quantile(lack, 0.85)).isCloseTo(20, within(1e-6));
    assertThat(simulation.costQuantile(0.5 + 0.2 * sense.sign()))
        .isCloseTo(140 * sense.sign(), within(1e-6));
  }

  @Test
  void givenPathsMayBeOutOfSampleShortOrInfeasible() {
    Policy policy = train(Sense.MINIMIZE, 30);
    StochasticProgram program = policy.program();
    Variable lack = program.stage(2).variable("short");
    Simulation simulation =
        Simulator.create()
            .recording(List.of(lack))
            .simulate(
                policy,
                List.of(path(program, 5, 25, 21), path(program, 5, 60, 5), path(program, 22)));
    assertThat(simulation.costs()).containsExactly(new double[] {84, INFINITY, 48}, within(1e-6));
    assertThat(simulation.stageCosts(1)).containsExactly(new double[] {20, 20, 28}, within(1e-6));
    assertThat(simulation.values(lack))
        .containsExactly(new double[] {5, Double.NaN, Double.NaN}, within(1e-6));
    assertThat(simulation.failures()).containsOnlyKeys(1);
    assertThat(simulation.failures().get(1)).contains("stage t2");
    assertThat(simulation.nodes(1)).isEqualTo(program.nodes().subList(0, 2));
    assertThat(simulation.interval(0.95)).isEmpty();
  }

  @Test
  void resultDependsOnTheSeedAndNotOnTheExecutor() {
    Policy policy = BendersSolver.create().solve(Textbook.financialPlanning()).policy();
    SolveOptions options = SolveOptions.defaults();
    List<List<Step>> given = Sampler.latinHypercube(1).paths(policy.program(), 200);
    Simulator alone = Simulator.create(options.withThreads(1));
    double[] costs = alone.simulate(policy, 700).costs();
    for (TaskExecutor executor : List.of(TaskExecutor.threads(3), new SerializingExecutor())) {
      Simulator other = Simulator.create(options.withExecutor(executor));
      assertThat(other.simulate(policy, 700).costs()).isEqualTo(costs);
      assertThat(other.simulate(policy, given).costs())
          .isEqualTo(alone.simulate(policy, given).costs());
    }
    assertThat(Simulator.create(options.withSeed(2)).simulate(policy, 700).costs())
        .isNotEqualTo(costs);
  }

  @Test
  void stopIsReported() {
    Simulation simulation =
        Simulator.create(SolveOptions.defaults().withTimeLimit(Duration.ZERO))
            .simulate(train(Sense.MINIMIZE, 30), 100);
    assertThat(simulation.stoppedBy()).contains(Status.TIME_LIMIT);
    assertThat(simulation.pathCount()).isZero();
    assertThat(simulation.costQuantile(0.5)).isNaN();
  }

  @Test
  void mistakesAreNamed() {
    Policy policy = train(Sense.MINIMIZE, 30);
    Simulator simulator = Simulator.create();
    StochasticProgram farmer = Textbook.farmer();
    assertThatThrownBy(
            () -> simulator.simulate(policy, List.of(path(policy.program(), 1, 2).subList(1, 3))))
        .hasMessage("in path 1, node t1 is not in stage 1");
    assertThatThrownBy(() -> simulator.simulate(policy, Sampler.monteCarlo(1).paths(farmer, 1)))
        .hasMessage("spring is not a node of orders");
    assertThatThrownBy(() -> simulator.recording(farmer.stage(0).variables()).simulate(policy, 1))
        .hasMessageContaining("acres0");
    assertThatThrownBy(
            () -> simulator.simulate(policy, 1).values(policy.program().stage(0).variable("order")))
        .hasMessage("order was not recorded");
    assertThatThrownBy(() -> simulator.simulate(policy, Integer.MAX_VALUE))
        .hasMessageContaining("simulate fewer");
  }
}
