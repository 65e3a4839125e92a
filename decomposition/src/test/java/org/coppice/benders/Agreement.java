package org.coppice.benders;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import org.coppice.benders.strategy.CutAggregation;
import org.coppice.benders.strategy.CutSelection;
import org.coppice.benders.strategy.Iteration;
import org.coppice.benders.strategy.Sequencing;
import org.coppice.benders.strategy.Technique;
import org.coppice.benders.strategy.TrialPoints;
import org.coppice.model.StochasticProgram;
import org.coppice.solver.Audit;
import org.coppice.solver.Diagnosis;
import org.coppice.solver.Result;
import org.coppice.solver.SolveOptions;
import org.coppice.solver.Status;

/** Holds a Benders solver to what the deterministic equivalent finds. */
final class Agreement {
  private Agreement() {}

  static double tolerance(double value) {
    return 2e-6 * (Math.abs(value) + 0.1);
  }

  static BendersResult check(BendersSolver.Builder solver, Result reference) {
    return check(solver, reference.program(), reference);
  }

  /** Checks the solve of a program that must end as the reference's did. */
  static BendersResult check(
      BendersSolver.Builder solver, StochasticProgram program, Result reference) {
    List<Iteration> iterations = new ArrayList<>();
    BendersResult result =
        solver.listener(iterations::add).iterationLimit(5000).build().solve(program);
    assertThat(result.status())
        .as("%s: %s", reference.program(), result.diagnosis())
        .isEqualTo(reference.status());
    if (reference.status() == Status.INFEASIBLE) {
      Diagnosis diagnosis = result.diagnosis().orElseThrow();
      assertThat(diagnosis.scenario()).hasSize(diagnosis.stage() + 1);
      assertThat(diagnosis.rows().isEmpty() && !reference.program().stage(0).hasIntegers())
          .as("names no row")
          .isFalse();
    }
    if (reference.status() != Status.OPTIMAL) {
      return result;
    }
    double optimum = reference.objective();
    assertThat(result.objective()).isCloseTo(optimum, within(tolerance(optimum)));
    for (Iteration iteration : iterations) {
      assertThat(iteration.lowerBound()).isLessThanOrEqualTo(optimum + tolerance(optimum) / 10);
      assertThat(iteration.upperBound()).isGreaterThanOrEqualTo(optimum - tolerance(optimum) / 10);
    }
    Audit audit = Audit.of(result);
    assertThat(audit.largestViolation()).isLessThan(1e-6);
    assertThat(audit.objective()).isCloseTo(result.objective(), within(tolerance(optimum)));
    return result;
  }

  /** Returns every combination of sequencing, aggregation and trial points, techniques varying. */
  static List<BendersSolver.Builder> combinations(long seed) {
    SplittableRandom random = new SplittableRandom(seed);
    List<BendersSolver.Builder> solvers = new ArrayList<>(List.of(BendersSolver.builder()));
    for (Sequencing sequencing :
        List.of(
            Sequencing.fastForwardFastBack(),
            Sequencing.forwardFirst(),
            Sequencing.backwardFirst())) {
      for (CutAggregation aggregation :
          List.of(CutAggregation.single(), CutAggregation.groups(2), CutAggregation.multi())) {
        for (TrialPoints points : List.of(TrialPoints.automatic(), TrialPoints.exact())) {
          solvers.add(
              BendersSolver.builder()
                  .options(SolveOptions.defaults().withThreads(1))
                  .sequencing(sequencing)
                  .cutAggregation(aggregation)
                  .trialPoints(points)
                  .cutSelection(random.nextBoolean() ? CutSelection.recent(1) : CutSelection.all())
                  .without(
                      Arrays.stream(Technique.values())
                          .filter(technique -> random.nextInt(4) == 0)
                          .toArray(Technique[]::new)));
        }
      }
    }
    return solvers;
  }

  /** Returns everything that a solve reports, other than times. */
  static List<Object> trace(StochasticProgram program, int threads) {
    List<Object> trace = new ArrayList<>();
    BendersResult result =
        BendersSolver.builder()
            .options(SolveOptions.defaults().withThreads(threads))
            .listener(step -> trace.add(List.of(step.lowerBound(), step.upperBound(), step.cuts())))
            .build()
            .solve(program);
    trace.add(
        List.of(result.toString(), result.firstStage(), result.lpSolves(), result.reusedBases()));
    return trace;
  }
}
