package org.coppice.benders;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.Example;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;
import net.jqwik.api.ShrinkingMode;
import net.jqwik.api.Tag;
import net.jqwik.api.statistics.Statistics;
import org.coppice.extensive.ExtensiveSolver;
import org.coppice.model.RiskMeasure;
import org.coppice.model.StochasticProgram;
import org.coppice.solver.Result;
import org.coppice.solver.Status;

/** Benders against the deterministic equivalent, on seeded random programs. */
class RandomProgramsTest {
  @Property(tries = 150, seed = "1", shrinking = ShrinkingMode.OFF)
  void everyCombinationOfOptionsAgrees(@ForAll("seeds") long seed) {
    Result reference = ExtensiveSolver.create().solve(RandomPrograms.of(seed));
    Statistics.collect(reference.status());
    Statistics.coverage(
        coverage -> {
          coverage.check(Status.OPTIMAL).percentage(share -> share > 50);
          coverage.check(Status.INFEASIBLE).count(count -> count > 10);
          coverage.check(Status.UNBOUNDED).count(count -> count > 10);
        });
    Agreement.combinations(seed).forEach(solver -> Agreement.check(solver, reference));
  }

  @Tag("sweep")
  @Property(tries = 300, seed = "1", shrinking = ShrinkingMode.OFF)
  void theSameOnManyMore(@ForAll("seeds") long seed) {
    everyCombinationOfOptionsAgrees(seed);
  }

  @Property(tries = 120, seed = "2", shrinking = ShrinkingMode.OFF)
  void riskAverseProgramsAgree(@ForAll("seeds") long seed) {
    List<RiskMeasure> measures =
        List.of(
            RiskMeasure.worstCase(), RiskMeasure.meanCvar(0.5, 0.3), RiskMeasure.meanCvar(1, 0.6));
    Result reference =
        ExtensiveSolver.create()
            .solve(RandomPrograms.of(seed).withRisk(measures.get((int) (seed % 3))));
    someCombinations(seed).forEach(solver -> Agreement.check(solver, reference));
  }

  @Property(tries = 130, seed = "3", shrinking = ShrinkingMode.OFF)
  void rescalingCostsAndRowsChangesOnlyTheUnits(@ForAll("seeds") long seed) {
    double factor = Math.pow(10, seed % 13 - 6);
    Result plain = ExtensiveSolver.create().solve(RandomPrograms.of(seed));
    Result rescaled = ExtensiveSolver.create().solve(RandomPrograms.rescaled(seed, factor, 6));
    assertThat(rescaled.status()).isEqualTo(plain.status());
    if (plain.status() == Status.OPTIMAL) {
      assertThat(rescaled.objective() / factor)
          .isCloseTo(plain.objective(), within(Agreement.tolerance(plain.objective())));
    }
    someCombinations(seed).forEach(solver -> Agreement.check(solver, rescaled));
  }

  @Property(tries = 60, seed = "4", shrinking = ShrinkingMode.OFF)
  void theThreadCountChangesNothing(@ForAll("seeds") long seed) {
    StochasticProgram program = RandomPrograms.of(seed);
    assertThat(Agreement.trace(program, 3)).isEqualTo(Agreement.trace(program, 1));
  }

  @Property(tries = 150, seed = "5", shrinking = ShrinkingMode.OFF)
  void looseBoundsThatDoNotBindChangeNothing(@ForAll("seeds") long seed) {
    Result plain = ExtensiveSolver.create().solve(RandomPrograms.of(seed));
    if (plain.status() != Status.UNBOUNDED) {
      StochasticProgram loose = RandomPrograms.withLooseBounds(seed, Math.pow(10, 6 + seed % 14));
      someCombinations(seed).forEach(solver -> Agreement.check(solver, loose, plain));
    }
  }

  @Property(tries = 40, seed = "6", shrinking = ShrinkingMode.OFF)
  void stagesThatAreAllUnboundedAtFirstLeaveNoTrace(@ForAll("seeds") long seed) {
    Result plain = ExtensiveSolver.create().solve(ForwardSales.of(seed, Double.POSITIVE_INFINITY));
    StochasticProgram loose = ForwardSales.of(seed, Math.pow(10, 8 + seed % 12));
    for (StochasticProgram program : List.of(plain.program(), loose)) {
      someCombinations(seed).forEach(solver -> Agreement.check(solver, program, plain));
    }
  }

  @Property(tries = 20, seed = "7", shrinking = ShrinkingMode.OFF)
  void aChainOfUnboundedStagesIsBoundedFromItsEnd(@ForAll("seeds") long seed) {
    Result reference = ExtensiveSolver.create().solve(ForwardSales.withShortSales(seed));
    assertThat(reference.status()).isEqualTo(Status.OPTIMAL);
    someCombinations(seed).forEach(solver -> Agreement.check(solver, reference));
  }

  /** The optimum lies out at the bounds, where feasibility cuts carry a margin. */
  @Example
  void aStateOnAWeakenedFeasibilityCutCountsAsFeasible() {
    Result reference = ExtensiveSolver.create().solve(RandomPrograms.withLooseBounds(1204, 1e9));
    for (BendersSolver.Builder solver : someCombinations(1204)) {
      Result result = solver.build().solve(reference.program());
      assertThat(result.status()).isEqualTo(Status.OPTIMAL);
      assertThat(result.objective())
          .isCloseTo(reference.objective(), within(Agreement.tolerance(reference.objective())));
    }
  }

  /** A sale and a purchase tie, and the vertex at 1e12 costs the optimum plus its rounding. */
  @Example
  void theDeterministicEquivalentDoesNotCallRoundingOptimal() {
    double optimum =
        ExtensiveSolver.create().solve(ForwardSales.of(382, Double.POSITIVE_INFINITY)).objective();
    Result loose = ExtensiveSolver.create().solve(ForwardSales.of(382, 1e12));
    double error = Math.abs(loose.objective() - optimum);
    assertThat(loose.status() == Status.OPTIMAL && error > Agreement.tolerance(optimum)).isFalse();
  }

  @Example
  void aProgramWhoseVariablesAreAllBoundedIsNeverUnbounded() {
    assertThat(ExtensiveSolver.create().solve(RandomPrograms.withLooseBounds(714, 1e14)).status())
        .isIn(Status.OPTIMAL, Status.NUMERICAL_FAILURE);
  }

  /** Here a box puts states near 1e4, where one cut is worth more or less by how it is summed. */
  @Example
  void roundingMakesNoCutNew() {
    long seed = 2_020_425_348;
    Result reference = ExtensiveSolver.create().solve(RandomPrograms.of(seed));
    for (BendersSolver.Builder solver : Agreement.combinations(seed)) {
      assertThat(Agreement.check(solver, reference).lpSolves()).isLessThan(5000);
    }
  }

  @Provide
  Arbitrary<Long> seeds() {
    return Arbitraries.randomValue(random -> (long) random.nextInt(Integer.MAX_VALUE));
  }

  private static List<BendersSolver.Builder> someCombinations(long seed) {
    List<BendersSolver.Builder> all = Agreement.combinations(seed);
    return List.of(all.get(0), all.get(1 + (int) (seed % 9)), all.get(10 + (int) (seed / 9 % 9)));
  }
}
