package org.coppice.benders;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import org.coppice.analysis.SerializingExecutor;
import org.coppice.benders.strategy.CutAggregation;
import org.coppice.benders.strategy.Technique;
import org.coppice.extensive.ExtensiveSolver;
import org.coppice.model.StochasticProgram;
import org.coppice.solver.Result;
import org.coppice.solver.SolveOptions;
import org.coppice.solver.Status;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A second stage that falls into blocks, each with its own LP and cuts. */
class BlocksTest {
  private static final SolveOptions OPTIONS = SolveOptions.defaults().withThreads(1);
  private static final Markets MARKETS = new Markets(5);
  private static final StochasticProgram LINEAR = MARKETS.program().relaxed();

  @TempDir Path folder;

  private static BendersSolver.Builder solver() {
    return BendersSolver.builder().options(OPTIONS).without(Technique.EXTENSIVE_HANDOVER);
  }

  private static int blocks(Policy policy) {
    return policy.cuts.shape().blocks().size();
  }

  private static double trueCost(Markets markets, Result result) {
    return markets.cost(
        result.program().stage(0).variables().stream().mapToDouble(result::value).toArray());
  }

  @Test
  void wholePlantsReachTheEnumeratedOptimum() {
    int feasible = 0;
    for (int seed = 0; seed < 60; seed++) {
      Markets markets = new Markets(seed);
      double optimum = markets.optimum();
      BendersResult result = solver().build().solve(markets.program());
      assertThat(blocks(result.policy())).isEqualTo(markets.markets());
      assertThat(result.status())
          .as("%s", result.program())
          .isEqualTo(Double.isNaN(optimum) ? Status.INFEASIBLE : Status.OPTIMAL);
      if (!Double.isNaN(optimum)) {
        feasible++;
        assertThat(result.objective()).isCloseTo(optimum, within(Agreement.tolerance(optimum)));
        assertThat(optimum).isBetween(below(result.lowerBound()), above(result.upperBound()));
      }
    }
    assertThat(feasible).isBetween(30, 59);
  }

  private static double below(double bound) {
    return bound - 1e-9 * Math.abs(bound);
  }

  private static double above(double bound) {
    return -below(-bound);
  }

  @Test
  void linearProgramsAgreeWithTheEquivalentAndWithTheMeritOrder() {
    for (int seed = 0; seed < 40; seed++) {
      Markets markets = new Markets(seed);
      Result reference = ExtensiveSolver.create(OPTIONS).solve(markets.program().relaxed());
      Technique off = Technique.values()[seed % (Technique.values().length - 1)];
      BendersResult result = Agreement.check(solver().without(off), reference);
      assertThat(blocks(result.policy())).isEqualTo(markets.markets());
      if (result.status() == Status.OPTIMAL) {
        assertThat(trueCost(markets, result))
            .isCloseTo(result.objective(), within(Agreement.tolerance(result.objective())));
      }
    }
  }

  @Test
  void whatSpeaksOfAWholeGroupKeepsTheStageWhole() {
    for (BendersSolver.Builder solver :
        List.of(
            solver().without(Technique.PRESOLVE),
            solver().cutAggregation(CutAggregation.single()),
            solver().cutGeneration(trial -> List.of(trial.bendersCut())),
            solver().futureBound(0))) {
      assertThat(blocks(solver.build().solve(LINEAR).policy())).isZero();
    }
  }

  @Test
  void resultsDoNotDependOnWhereTheWorkRuns() {
    String alone = solver().build().solve(LINEAR).toString();
    for (SolveOptions options :
        List.of(OPTIONS.withThreads(3), OPTIONS.withExecutor(new SerializingExecutor()))) {
      assertThat(solver().options(options).build().solve(LINEAR)).hasToString(alone);
    }
  }

  @Test
  void aStoredPolicyKeepsItsBlocks() throws IOException {
    BendersResult result = solver().build().solve(LINEAR);
    result.policy().save(folder.resolve("markets.policy"));
    Path fixture =
        Path.of(System.getProperty("coppice.root"), "test-data/policies/markets-blocks-v4.policy");
    double optimum = result.objective();
    for (Path file : List.of(folder.resolve("markets.policy"), fixture)) {
      Policy policy = Policy.load(file, LINEAR);
      assertThat(blocks(policy)).isEqualTo(MARKETS.markets());
      assertThat(TrueCost.of(policy)).isCloseTo(optimum, withinPercentage(0.01));
      BendersResult resumed = solver().startFrom(policy).build().solve(LINEAR);
      assertThat(resumed.objective()).isCloseTo(optimum, within(Agreement.tolerance(optimum)));
      assertThat(resumed.iterations()).isLessThan(result.iterations());
    }
  }

  @Test
  void aStatedBoundOnAResumedPolicyBoundsAllBlocksTogether() {
    BendersResult result = solver().build().solve(LINEAR);
    // Each outcome pays the constant and its cheapest supply, but a single block may pay less.
    double least = MARKETS.leastRecourse();
    BendersResult resumed =
        solver().startFrom(result.policy()).futureBound(least).build().solve(LINEAR);
    assertThat(resumed.status()).isEqualTo(Status.OPTIMAL);
    assertThat(resumed.objective())
        .isCloseTo(result.objective(), within(Agreement.tolerance(result.objective())));
  }

  @Test
  void aCertificateReachesTheBound() throws IOException {
    BendersResult result = solver().build().solve(LINEAR);
    assertThat(Certificates.write(result, folder.resolve("markets.certificate")))
        .isCloseTo(result.objective(), within(2 * Agreement.tolerance(result.objective())));
  }
}
