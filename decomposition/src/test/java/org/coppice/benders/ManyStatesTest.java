package org.coppice.benders;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.common.util.concurrent.Uninterruptibles;
import java.time.Duration;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.concurrent.atomic.AtomicBoolean;
import org.coppice.benders.strategy.CutAggregation;
import org.coppice.benders.strategy.Iteration;
import org.coppice.benders.strategy.IterationListener;
import org.coppice.benders.strategy.PoolSelection;
import org.coppice.benders.strategy.TrialPoints;
import org.coppice.model.RiskMeasure;
import org.coppice.model.StochasticProgram;
import org.coppice.solver.SolveOptions;
import org.junit.jupiter.api.Test;

/** The start from means, and the passes on cells, against a dynamic program. */
class ManyStatesTest {
  @Test
  void theFirstPassGivesMostOfTheBoundWithAnyGroupsAndNeverTooMuch() {
    long seed = 0;
    for (CutAggregation groups :
        List.of(CutAggregation.automatic(), CutAggregation.single(), CutAggregation.multi())) {
      Valleys valleys = new Valleys(seed++, 54, 9, 24);
      StochasticProgram program = valleys.program();
      double optimum = valleys.optimum();

      FirstPasses started =
          FirstPasses.of(BendersSolver.builder().cutAggregation(groups), program, 4);

      assertThat(started.bounds())
          .allMatch(bound -> bound > 0.8 * optimum && bound <= optimum * (1 + 1e-9));
      assertThat(
              FirstPasses.of(BendersSolver.builder().cutAggregation(groups), program, 1).solves())
          .as("only the first stage is solved")
          .isEqualTo(2);
    }
  }

  @Test
  void theFirstPassesSolveOnlyCellsAndLaterOnesEveryOutcome() {
    Valleys valleys = new Valleys(3, 12, 6, 750);
    StochasticProgram program = valleys.program();
    long outcomes = 5 * 750;

    FirstPasses early = FirstPasses.of(BendersSolver.builder(), program, 4);
    FirstPasses late = FirstPasses.of(BendersSolver.builder(), program, 40);

    assertThat(early.solves()).isLessThan(outcomes);
    assertThat(late.solves()).isGreaterThan(20 * outcomes);
    assertThat(late.last()).isBetween(1.04 * early.last(), (1 + 1e-9) * valleys.optimum());
  }

  /** Here the first outcome is the better one, so the mean-value program would give too much. */
  @Test
  void aMeasureOfOnesOwnGetsNoBoundFromTheMean() {
    RiskMeasure firstOnly =
        (probabilities, costs) -> {
          double[] weights = new double[costs.length];
          weights[0] = 1;
          return weights;
        };
    Valleys valleys = null;
    for (long seed = 0;
        valleys == null || valleys.optimumOver(1) > 0.85 * valleys.optimum();
        seed++) {
      valleys = new Valleys(seed, 12, 6, 750);
    }
    double optimum = valleys.optimumOver(1);

    assertThat(
            FirstPasses.of(BendersSolver.builder(), valleys.program().withRisk(firstOnly), 2)
                .bounds())
        .allMatch(bound -> bound <= optimum * (1 + 1e-9));
  }

  @Test
  void theThreadCountChangesNothing() {
    StochasticProgram program = new Valleys(5, 54, 9, 24).program();
    for (RiskMeasure risk : List.of(RiskMeasure.expectation(), RiskMeasure.meanCvar(0.4, 0.3))) {
      List<FirstPasses> traces = new ArrayList<>();
      for (int threads : new int[] {1, 3}) {
        traces.add(
            FirstPasses.of(
                BendersSolver.builder().options(SolveOptions.defaults().withThreads(threads)),
                program.withRisk(risk),
                5));
      }

      assertThat(traces.get(1)).isEqualTo(traces.get(0));
    }
  }

  @Test
  void oldTrialStatesAreForgotten() {
    int[] most = {0};
    PoolSelection newestOnly =
        pool -> {
          most[0] = Math.max(most[0], pool.trialStates().size());
          return new BitSet();
        };
    FirstPasses.of(
        BendersSolver.builder()
            .poolSelection(newestOnly)
            .cutAggregation(CutAggregation.single())
            .trialPoints(TrialPoints.sampled(40)),
        new Valleys(6, 8, 5, 8).program(),
        80);

    assertThat(most[0]).isBetween(300, 500);
  }

  @Test
  void aLongPassShowsProgress() {
    List<Long> signs = new ArrayList<>();
    AtomicBoolean slept = new AtomicBoolean();
    BendersSolver.builder()
        .cutGeneration(
            trial -> {
              if (!slept.getAndSet(true)) {
                Uninterruptibles.sleepUninterruptibly(Duration.ofSeconds(5));
              }
              return List.of(trial.bendersCut());
            })
        .listener(
            new IterationListener() {
              @Override
              public void onIteration(Iteration iteration) {
                assertThat(signs).isNotEmpty();
              }

              @Override
              public void onLongPass(long nodeSolves, Duration elapsed) {
                signs.add(nodeSolves);
              }
            })
        .iterationLimit(1)
        .build()
        .solve(new Valleys(7, 2, 5, 8).program());

    assertThat(signs).isNotEmpty().allMatch(solves -> solves > 0);
  }
}
