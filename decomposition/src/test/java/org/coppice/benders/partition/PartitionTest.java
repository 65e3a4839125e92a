package org.coppice.benders.partition;

import static java.lang.Double.NEGATIVE_INFINITY;
import static java.lang.Double.POSITIVE_INFINITY;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import org.coppice.benders.BendersSolver;
import org.coppice.benders.cuts.Cut;
import org.coppice.benders.strategy.PathSampling;
import org.coppice.extensive.ExtensiveSolver;
import org.coppice.internal.ScaledProgram;
import org.coppice.internal.Scaling;
import org.coppice.model.Constraint;
import org.coppice.model.Distribution;
import org.coppice.model.Expression;
import org.coppice.model.Node;
import org.coppice.model.Outcome;
import org.coppice.model.Parameter;
import org.coppice.model.ProgramBuilder;
import org.coppice.model.RiskMeasure;
import org.coppice.model.StageBuilder;
import org.coppice.model.StochasticProgram;
import org.coppice.model.Variable;
import org.coppice.solver.BoundKind;
import org.coppice.solver.Result;
import org.coppice.solver.SolveOptions;
import org.coppice.solver.Status;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class PartitionTest {
  private static final BendersSolver SOLVER =
      BendersSolver.builder()
          .options(SolveOptions.defaults().withThreads(1))
          .exactBudget(0)
          .iterationLimit(150)
          .build();

  /** Three pumps that fail for good fill a tank, from which a firm quantity must be sold. */
  private static StochasticProgram pumps(double firm) {
    ProgramBuilder model = StochasticProgram.maximize("pumps").discount(0.9);
    Variable[] working = new Variable[3];
    Expression tank = Expression.of(3);
    for (int t = 0; t < 4; t++) {
      StageBuilder stage = model.addStage("t" + t);
      Expression.Builder capacity = Expression.builder();
      for (int p = 0; p < working.length; p++) {
        Variable now = stage.addVariable("working" + p, 0, NEGATIVE_INFINITY, POSITIVE_INFINITY);
        Constraint row =
            stage.addConstraint(
                "pump" + p, t == 0 ? now.equalTo(1) : now.minus(working[p]).equalTo(0));
        if (t > 0) {
          Parameter memory = Parameter.coefficient(row, working[p]);
          stage.addRandom(
              Distribution.discrete(memory, new double[] {-1, 0}, new double[] {0.8, 0.2}));
        }
        capacity.add(p + 1, now);
        working[p] = now;
      }
      Variable pumped = stage.addVariable("pumped", -1);
      Variable sold = stage.addVariable("sold", 5 + t, firm, 7);
      Variable level = stage.addVariable("level", -2);
      stage.addConstraint("capacity", pumped.minus(capacity.build()).atMost(0));
      stage.addConstraint("tank", level.minus(tank).minus(pumped).plus(sold).equalTo(0));
      tank = level;
    }
    return model.build();
  }

  @ParameterizedTest
  @ValueSource(doubles = {0, 2})
  void boundsAMaximumWithAndWithoutFeasibilityCuts(double firm) {
    double optimum = ExtensiveSolver.create().solve(pumps(firm)).objective();
    Result result = SOLVER.solve(pumps(firm));
    assertThat(result.status()).isEqualTo(Status.CONVERGED);
    assertThat(result.boundKind()).isEqualTo(BoundKind.STATISTICAL);
    assertThat(result.upperBound()).isBetween(optimum - 1e-6, 1.01 * optimum);
    assertThat(result.objective()).isCloseTo(optimum, within(0.01 * optimum));
  }

  @Test
  void findsThatNoPolicyIsFeasible() {
    assertThat(ExtensiveSolver.create().solve(pumps(3)).status()).isEqualTo(Status.INFEASIBLE);
    assertThat(SOLVER.solve(pumps(3)).status()).isEqualTo(Status.INFEASIBLE);
  }

  @Test
  void shocksAddToTheRarestOutcomeAndTheLikelihoodRatioUndoesThem() {
    StochasticProgram program = pumps(0);
    RandomRows rows =
        new RandomRows(
            new ScaledProgram(program, Scaling.of(program), ScaledProgram.Form.ORIGINAL),
            program.nodes().get(2));
    SplittableRandom random = new SplittableRandom(1);
    for (double shock : new double[] {0, 0.6}) {
      Proposal proposal =
          Proposal.asking(rows, PathSampling.monteCarlo(), null, shock, unused -> new double[0]);
      double failures = 0;
      double weighted = 0;
      for (int k = 0; k < 20_000; k++) {
        int[] drawn = proposal.draw(random);
        failures += drawn[1];
        weighted += drawn[1] * proposal.likelihoodRatio(drawn);
      }
      assertThat(failures / 20_000).isCloseTo(0.2 + 0.8 * shock / 3, within(0.015));
      assertThat(weighted / 20_000).isCloseTo(0.2, within(0.01));
    }
  }

  @Test
  void isValidUnderBuiltInRiskMeasuresOnly() {
    assertThat(Switches.allowPartitions(pumps(0).withRisk(RiskMeasure.worstCase()))).isTrue();
    assertThat(Switches.allowPartitions(pumps(0).withRisk((probabilities, costs) -> probabilities)))
        .isFalse();
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 2, 3, 5, 8})
  void aCutFromAnyPartitionLiesBelowTheListedExpectationAtEveryState(int cells) {
    StochasticProgram program = pumps(0);
    ScaledProgram scaled =
        new ScaledProgram(program, Scaling.of(program), ScaledProgram.Form.ORIGINAL);
    Node node = program.nodes().get(2);
    RandomRows rows = new RandomRows(scaled, node);
    SplittableRandom random = new SplittableRandom(cells);
    List<Dual> duals = new ArrayList<>();
    for (int k = 0; k < 6; k++) {
      duals.add(
          new Dual(
              random.nextDouble(),
              random.doubles(4).toArray(),
              random.doubles(3, -9, 9).toArray(),
              k));
    }
    double[] trial = random.doubles(4, 0.5, 1).toArray();
    Partition partition = new Partition(rows, rows.multiplied(trial), cells);
    assertThat(partition.cells).hasSize(cells);
    Assignment best;
    Cut cut;
    try (DualPool pool = new DualPool(new double[4], 3)) {
      duals.forEach(pool::add);
      best = pool.assign(rows, partition, trial);
      cut = Cut.through(trial, best.evaluation().value(), best.evaluation().slope(), false);
    }
    for (int k = 0; k < 20; k++) {
      double[] state = k == 0 ? trial : random.doubles(4).toArray();
      double ofLargest = 0;
      double ofChosen = 0;
      for (int number = 0; number < 8; number++) {
        int[] drawn = {number >> 2, number >> 1 & 1, number & 1};
        Outcome outcome = rows.toOutcome(rows.outcome(drawn));
        assertThat(outcome).isEqualTo(node.outcome(number));
        double[] shifts = rows.shifts(0, rows.outcome(drawn), rows.multiplied(state));
        ofLargest +=
            node.probability(number)
                * duals.stream().mapToDouble(d -> d.valueAt(state, shifts)).max().orElseThrow();
        ofChosen +=
            node.probability(number) * best.of(partition.cellOf(drawn)).valueAt(state, shifts);
      }
      assertThat(cut.valueAt(state)).isCloseTo(ofChosen, within(1e-9)).isLessThan(ofLargest + 1e-9);
      if (k == 0 && cells == 8) {
        assertThat(cut.valueAt(state)).isCloseTo(ofLargest, within(1e-9));
      }
    }
  }
}
