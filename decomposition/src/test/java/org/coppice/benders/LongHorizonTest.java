package org.coppice.benders;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.coppice.benders.strategy.AffineCut;
import org.coppice.benders.strategy.CutAggregation;
import org.coppice.benders.strategy.CutGeneration;
import org.coppice.benders.strategy.PathSampling;
import org.coppice.benders.strategy.PoolSelection;
import org.coppice.benders.strategy.TrialPoints;
import org.coppice.model.Constraint;
import org.coppice.model.Distribution;
import org.coppice.model.Expression;
import org.coppice.model.Parameter;
import org.coppice.model.ProgramBuilder;
import org.coppice.model.StageBuilder;
import org.coppice.model.StochasticProgram;
import org.coppice.model.Variable;
import org.coppice.solver.Result;
import org.coppice.solver.SolveOptions;
import org.coppice.solver.Status;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/** Sampled passes, first bounds and pool selection, against a dynamic program. */
class LongHorizonTest {
  private static final int[] DEMANDS = {0, 1, 2, 3, 6};
  private static final int CAPACITY = 3;

  /** Whole demands keep the stock whole, so that {@link #optimum} is exact. */
  private static StochasticProgram warehouse(int stages, double price) {
    ProgramBuilder model = StochasticProgram.minimize("warehouse");
    Expression before = Expression.builder().build();
    for (int t = 0; t < stages; t++) {
      StageBuilder stage = model.addStage("week " + t);
      Expression surplus = stage.addVariable("stock", 1).minus(stage.addVariable("backlog", 5));
      Variable make = stage.addVariable("make", price);
      stage.addConstraint("capacity", make.atMost(CAPACITY));
      Constraint balance =
          stage.addConstraint("balance", before.plus(make).minus(surplus).equalTo(0));
      if (t > 0) {
        stage.addRandom(
            Distribution.equallyLikely(
                Parameter.rhs(balance), Arrays.stream(DEMANDS).asDoubleStream().toArray()));
      }
      before = surplus;
    }
    return model.build();
  }

  private static double optimum(int stages, double price) {
    int reach = 6 * stages;
    double[] later = new double[2 * reach + 1];
    for (int t = stages - 1; t >= 0; t--) {
      int[] demands = t == 0 ? new int[] {0} : DEMANDS;
      double[] now = new double[later.length];
      for (int stock = -6 * t; stock <= CAPACITY * t; stock++) {
        for (int demand : demands) {
          double best = Double.POSITIVE_INFINITY;
          for (int make = 0; make <= CAPACITY; make++) {
            int left = stock + make - demand;
            best = Math.min(best, price * make + Math.max(left, -5 * left) + later[reach + left]);
          }
          now[reach + stock] += best / demands.length;
        }
      }
      later = now;
    }
    return later[reach];
  }

  @Test
  void everyPassHasALowerBoundAndTheLastIsClose() {
    for (double price : new double[] {2, -1}) {
      double optimum = optimum(150, price);
      List<Double> bounds = new ArrayList<>();
      Result result =
          BendersSolver.builder()
              .exactBudget(100_000)
              .listener(pass -> bounds.add(pass.lowerBound()))
              .build()
              .solve(warehouse(150, price));

      assertThat(result.status()).isIn(Status.CONVERGED, Status.OPTIMAL);
      assertThat(bounds).allMatch(bound -> Double.isFinite(bound) && bound <= optimum + 1e-7);
      assertThat(result.lowerBound()).isGreaterThan(optimum - 0.01 * Math.abs(optimum));
    }
  }

  @Test
  @Tag("sweep")
  void sampledPassesDoNotDependOnTheThreadCount() {
    StochasticProgram program =
        Models.inventory(110, IntStream.range(0, 200).mapToDouble(k -> Math.sqrt(k) / 5).toArray());
    List<List<Object>> traces = new ArrayList<>();
    for (int threads : new int[] {1, 3}) {
      BendersResult result =
          BendersSolver.builder()
              .options(SolveOptions.defaults().withThreads(threads))
              .iterationLimit(6)
              .build()
              .solve(program);
      traces.add(List.of(result.toString(), result.nodeSolves(), result.cuts()));
    }

    assertThat(traces.get(1)).isEqualTo(traces.get(0));
  }

  @Test
  void levelOneSelectionDropsCutsAndKeepsTheBound() {
    BendersSolver.Builder solver =
        BendersSolver.builder()
            .trialPoints(TrialPoints.sampled(40))
            .cutAggregation(CutAggregation.single())
            .statisticalGap(0)
            .iterationLimit(12);
    BendersResult thinned = solver.build().solve(Models.inventory(40));
    BendersResult whole =
        solver.poolSelection(PoolSelection.all()).build().solve(Models.inventory(40));

    assertThat(thinned.cuts()).isLessThan(whole.cuts());
    assertThat(thinned.lowerBound())
        .isCloseTo(whole.lowerBound(), within(0.005 * whole.lowerBound()));
  }

  @Test
  void aStoppedSolveWhoseIntervalIsCloseEnoughHasConverged() {
    BendersSolver.Builder solver = BendersSolver.builder().iterationLimit(8);

    assertThat(solver.statisticalGap(0.5).build().solve(Models.inventory(30)).status())
        .isEqualTo(Status.CONVERGED);
    assertThat(solver.statisticalGap(1e-9).build().solve(Models.inventory(30)).status())
        .isEqualTo(Status.ITERATION_LIMIT);
  }

  @Test
  void aStatedBoundIsUsedAndAWrongOneIsReported() {
    StochasticProgram program = warehouse(6, 2);
    double optimum = optimum(6, 2);

    assertThat(BendersSolver.builder().futureBound(-3).build().solve(program).objective())
        .isCloseTo(optimum, within(Agreement.tolerance(optimum)));
    assertThatThrownBy(() -> BendersSolver.builder().futureBound(20).build().solve(program))
        .isInstanceOf(IllegalArgumentException.class)
        .hasMessageContaining("the stated bound on the future, 20.0, is wrong");
  }

  @Test
  void aGeneratedCutThatIsTooHighIsRefused() {
    CutGeneration lifted =
        trial -> {
          AffineCut cut = trial.bendersCut();
          return List.of(AffineCut.of(cut.variables(), cut.intercept() + 1, cut.slopes()));
        };

    assertThatThrownBy(
            () -> BendersSolver.builder().cutGeneration(lifted).build().solve(warehouse(3, 2)))
        .isInstanceOf(IllegalArgumentException.class)
        .hasMessageContaining("is not valid");
  }

  @Test
  void aGeneratorOfNoCutsAndASamplerOfOneOutcomeStillReachTheOptimum() {
    double optimum = optimum(7, 2);
    PathSampling first =
        next -> {
          double[] weights = new double[next.probabilities().length];
          weights[0] = 1;
          return weights;
        };

    Result result =
        BendersSolver.builder()
            .cutGeneration(trial -> List.of())
            .pathSampling(first)
            .build()
            .solve(warehouse(7, 2));

    assertThat(result.status()).isEqualTo(Status.OPTIMAL);
    assertThat(result.objective()).isCloseTo(optimum, within(Agreement.tolerance(optimum)));
  }
}
