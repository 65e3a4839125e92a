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
import net.jqwik.api.statistics.Statistics;
import org.coppice.extensive.ExtensiveSolver;
import org.coppice.model.RiskMeasure;
import org.coppice.model.StochasticProgram;
import org.coppice.solver.Result;
import org.coppice.solver.Status;

/** Benders against the deterministic equivalent, on seeded random programs. */
class RandomProgramsTest {
  @Property(tries = 300, seed = "1", shrinking = ShrinkingMode.OFF)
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
