package org.coppice.benders;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;
import net.jqwik.api.ShrinkingMode;
import net.jqwik.api.Tag;
import org.coppice.analysis.SerializingExecutor;
import org.coppice.benders.strategy.Iteration;
import org.coppice.extensive.ExtensiveSolver;
import org.coppice.model.RiskMeasure;
import org.coppice.model.StochasticProgram;
import org.coppice.solver.Audit;
import org.coppice.solver.BoundKind;
import org.coppice.solver.Result;
import org.coppice.solver.SolveOptions;
import org.coppice.solver.Status;

/** At every pass, both bounds of a proof enclose an optimum that was found in another way. */
class ProofPropertiesTest {
  private static final int STEPS = 9;

  /** More than all steps after those can be worth: none costs 300, nor grows as fast as 1.3. */
  private static final double TAIL = 2000 * Math.pow(Stores.DISCOUNT, STEPS);

  private static final List<RiskMeasure> MEASURES =
      List.of(
          RiskMeasure.expectation(),
          RiskMeasure.expectation(),
          RiskMeasure.meanCvar(0.5, 0.3),
          RiskMeasure.worstCase());

  @Property(tries = 80, seed = "1", shrinking = ShrinkingMode.OFF)
  void finiteProgramsAgreeWithTheDeterministicEquivalent(@ForAll("seeds") long seed) {
    StochasticProgram program = RandomPrograms.of(seed).withRisk(MEASURES.get((int) (seed % 4)));
    Agreement.check(prover(1e-6), ExtensiveSolver.create().solve(program));
  }

  @Property(tries = 16, seed = "2", shrinking = ShrinkingMode.OFF)
  void cyclesAgreeWithALongDeterministicEquivalent(@ForAll("seeds") long seed) {
    Result reference =
        ExtensiveSolver.create(SolveOptions.defaults().withGap(1e-8))
            .solve(Stores.finite(seed, STEPS));
    assertThat(reference.status()).isEqualTo(Status.OPTIMAL);
    encloses(Stores.cyclic(seed), reference.objective(), TAIL, 1e-5);
  }

  @Property(tries = 16, seed = "3", shrinking = ShrinkingMode.OFF)
  void weakDiscountsAgreeWithValueIteration(@ForAll("seeds") long seed) {
    Battery battery = new Battery(seed);
    double optimum = battery.optimum();
    encloses(battery.program(), optimum, 1e-9 * optimum, 1e-6);
  }

  @Property(tries = 16, seed = "4", shrinking = ShrinkingMode.OFF)
  void thePolicyAttainsTheUpperBoundOfAnUnfinishedProof(@ForAll("seeds") long seed) {
    StochasticProgram program = Stores.finite(seed, 5);
    BendersResult result =
        prover(0)
            .iterationLimit(1)
            .build()
            .solve(seed % 3 > 0 ? program : program.withRisk(RiskMeasure.entropic(0.5)));
    Audit audit = Audit.of(result);
    assertThat(audit.largestViolation()).isLessThan(1e-6);
    assertThat(audit.objective()).isBetween(result.lowerBound() - 1e-7, result.upperBound() + 1e-7);
    assertThat(result.gap()).isFinite();
  }

  @Property(tries = 4, seed = "5", shrinking = ShrinkingMode.OFF)
  void theThreadCountChangesNothing(@ForAll("seeds") long seed) {
    assertThat(Agreement.trace(Stores.cyclic(seed), 3))
        .isEqualTo(Agreement.trace(Stores.cyclic(seed), 1));
  }

  @Property(tries = 4, seed = "7", shrinking = ShrinkingMode.OFF)
  void aRiskAverseTreeBeyondTheBudgetGetsBothBoundsByDefault(@ForAll("seeds") long seed) {
    StochasticProgram program = Stores.finite(seed, 6).withRisk(RiskMeasure.meanCvar(0.5, 0.3));
    Agreement.check(
        BendersSolver.builder()
            .options(SolveOptions.defaults().withExecutor(new SerializingExecutor()))
            .exactBudget(10),
        ExtensiveSolver.create().solve(program));
  }

  @Tag("sweep")
  @Property(tries = 200, seed = "6", shrinking = ShrinkingMode.OFF)
  void manyMoreAgree(@ForAll("seeds") long seed) {
    for (int k = 0; k < 4; k++) {
      finiteProgramsAgreeWithTheDeterministicEquivalent(4 * seed + k);
    }
    cyclesAgreeWithALongDeterministicEquivalent(seed);
    weakDiscountsAgreeWithValueIteration(seed);
    thePolicyAttainsTheUpperBoundOfAnUnfinishedProof(seed);
  }

  @Provide
  Arbitrary<Long> seeds() {
    return Arbitraries.longs().between(0, 1_000_000).withoutEdgeCases();
  }

  /** Without a budget for exact passes, even a small tree is proved by inner approximations. */
  private static BendersSolver.Builder prover(double gap) {
    return BendersSolver.builder()
        .options(SolveOptions.defaults().withThreads(1).withGap(gap))
        .prove()
        .exactBudget(0);
  }

  private static void encloses(
      StochasticProgram program, double optimum, double error, double gap) {
    List<Iteration> passes = new ArrayList<>();
    BendersResult result =
        prover(gap).listener(passes::add).iterationLimit(2000).build().solve(program);
    for (Iteration pass : passes) {
      assertThat(pass.lowerBound()).isLessThanOrEqualTo(optimum + error);
      assertThat(pass.upperBound()).isGreaterThanOrEqualTo(optimum - error);
    }
    assertThat(result.status()).as("%s: %s", result, result.diagnosis()).isEqualTo(Status.OPTIMAL);
    assertThat(result.boundKind()).isEqualTo(BoundKind.EXACT);
    assertThat(passes).isNotEmpty();
  }
}
