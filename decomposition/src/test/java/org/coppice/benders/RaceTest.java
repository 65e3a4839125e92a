package org.coppice.benders;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.stream.IntStream;
import org.coppice.analysis.SerializingExecutor;
import org.coppice.benders.strategy.Algorithm;
import org.coppice.benders.strategy.Technique;
import org.coppice.model.Constraint;
import org.coppice.model.Distribution;
import org.coppice.model.Outcome;
import org.coppice.model.Parameter;
import org.coppice.model.ProgramBuilder;
import org.coppice.model.StageBuilder;
import org.coppice.model.StochasticProgram;
import org.coppice.model.Variable;
import org.coppice.solver.Audit;
import org.coppice.solver.Cancellation;
import org.coppice.solver.SolveOptions;
import org.coppice.solver.Status;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** What runs beside a search of the first stage: the equivalent, its samples, and the back end. */
class RaceTest {
  private static final SolveOptions OPTIONS = SolveOptions.defaults().withGap(1e-4);

  /**
   * Lot sizing for several items in the first stage, whose big constants make a plain tree
   * hopeless. What is left at the end meets a random demand. Each item is solved by dynamic
   * programming.
   */
  private static final class Lots {
    private static final int PERIODS = 10;
    private static final int PENALTY = 60;
    private final int[][] demands;
    private final int[][] setUps;
    private final int[][] lastDemands;
    boolean wholeRecourse;

    Lots(int items, int outcomes) {
      SplittableRandom random = new SplittableRandom(items);
      demands = new int[items][];
      setUps = new int[items][];
      lastDemands = new int[items][];
      for (int i = 0; i < items; i++) {
        demands[i] = random.ints(PERIODS, 20, 120).toArray();
        setUps[i] = random.ints(PERIODS, 100, 500).toArray();
        lastDemands[i] = random.ints(outcomes, 0, 200).toArray();
      }
    }

    StochasticProgram program() {
      ProgramBuilder model = StochasticProgram.minimize("lots");
      StageBuilder plan = model.addStage("plan");
      List<Variable> left = new ArrayList<>();
      for (int i = 0; i < demands.length; i++) {
        Variable stock = plan.addVariable("empty" + i, 0, 0, 0);
        for (int t = 0; t < PERIODS; t++) {
          String at = i + "_" + t;
          Variable made = plan.addVariable("made" + at, 0);
          Variable on = plan.addIntegerVariable("on" + at, setUps[i][t], 0, 1);
          Variable next = plan.addVariable("stock" + at, 2);
          plan.addConstraint("setUp" + at, made.atMost(on.times(1500)));
          plan.addConstraint("balance" + at, stock.plus(made).minus(next).equalTo(demands[i][t]));
          stock = next;
        }
        left.add(stock);
      }
      StageBuilder sell = model.addStage("sell");
      List<Outcome.Builder> outcomes =
          Arrays.stream(lastDemands[0]).mapToObj(unused -> Outcome.builder()).toList();
      for (int i = 0; i < demands.length; i++) {
        Variable unmet =
            wholeRecourse
                ? sell.addIntegerVariable("unmet" + i, PENALTY, 0, 200)
                : sell.addVariable("unmet" + i, PENALTY);
        Constraint row = sell.addConstraint("demand" + i, unmet.plus(left.get(i)).atLeast(0));
        for (int s = 0; s < outcomes.size(); s++) {
          outcomes.get(s).set(Parameter.rhs(row), lastDemands[i][s]);
        }
      }
      double[] chances = new double[outcomes.size()];
      Arrays.fill(chances, 1.0 / chances.length);
      sell.addRandom(
          Distribution.discrete(outcomes.stream().map(Outcome.Builder::build).toList(), chances));
      return model.build();
    }

    double optimum() {
      return IntStream.range(0, demands.length)
          .mapToDouble(
              i -> IntStream.range(0, 200).mapToDouble(kept -> cost(i, kept)).min().orElseThrow())
          .sum();
    }

    /** A lot covers whole periods (Wagner and Whitin). */
    private double cost(int item, int kept) {
      double[] from = new double[PERIODS + 1];
      for (int t = PERIODS - 1; t >= 0; t--) {
        from[t] = Double.POSITIVE_INFINITY;
        double lot = setUps[item][t];
        for (int last = t; last < PERIODS; last++) {
          lot += 2.0 * (last - t) * demands[item][last];
          double extra = last == PERIODS - 1 ? 2.0 * (PERIODS - t) * kept : 0;
          from[t] = Math.min(from[t], lot + extra + from[last + 1]);
        }
      }
      return from[0]
          + PENALTY
              * Arrays.stream(lastDemands[item])
                  .map(d -> Math.max(0, d - kept))
                  .average()
                  .orElse(0);
    }
  }

  private static List<Object> trace(BendersSolver.Builder solver, Lots lots) {
    double optimum = lots.optimum();
    List<Object> trace = new ArrayList<>();
    BendersResult result =
        solver
            .listener(
                step -> {
                  assertThat(optimum).isBetween(step.lowerBound() - 1e-4, step.upperBound() + 1e-4);
                  trace.add(List.of(step.lowerBound(), step.upperBound()));
                })
            .build()
            .solve(lots.program());
    assertThat(result.status()).isEqualTo(Status.OPTIMAL);
    assertThat(result.objective()).isCloseTo(optimum, withinPercentage(0.01));
    assertThat(Audit.of(result).objective()).isCloseTo(result.objective(), withinPercentage(1e-4));
    trace.add(List.of(result.toString(), result.firstStage(), result.policy().cutCount()));
    return trace;
  }

  @ParameterizedTest
  @CsvSource({"1, 3", "4, 5", "6, 8"})
  void aRaceTakesTheSameCourseOnAnyNumberOfCores(int items, int outcomes) {
    Lots lots = new Lots(items, outcomes);
    lots.wholeRecourse = true;
    List<List<Object>> traces = new ArrayList<>();
    for (SolveOptions options :
        List.of(
            OPTIONS.withThreads(1),
            OPTIONS.withThreads(3),
            OPTIONS.withExecutor(new SerializingExecutor()))) {
      traces.add(trace(BendersSolver.builder().options(options), lots));
    }
    assertThat(traces).containsOnly(traces.get(0));
  }

  @Test
  void soDoesOneWithLinearRecourse() {
    Lots lots = new Lots(5, 500);
    assertThat(trace(BendersSolver.builder().options(OPTIONS.withThreads(2)), lots))
        .isEqualTo(trace(BendersSolver.builder().options(OPTIONS.withThreads(1)), lots));
  }

  @Test
  void theEquivalentWinsWhereItsCuttingPlanesSettleTheFirstStage() {
    Lots lots = new Lots(3, 2);
    lots.wholeRecourse = true;
    BendersResult result = BendersSolver.create().solve(lots.program());
    assertThat(result.objective()).isCloseTo(lots.optimum(), withinPercentage(1e-4));
    assertThat(result.algorithm()).isEqualTo(Algorithm.DETERMINISTIC_EQUIVALENT);
    assertThat(result.strategy().reason()).contains("race");
  }

  @Test
  void theBackEndTakesOverAMasterThatTheTreeCannotSearch() {
    trace(
        BendersSolver.builder().options(OPTIONS).without(Technique.EXTENSIVE_HANDOVER),
        new Lots(8, 100));
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void anIterationLimitLeavesAFirstStage(boolean wholeRecourse) {
    Lots lots = new Lots(2, wholeRecourse ? 20 : 1500);
    lots.wholeRecourse = wholeRecourse;
    StochasticProgram program = lots.program();
    for (int limit : new int[] {1, 2, 5, 12}) {
      BendersResult result = BendersSolver.builder().iterationLimit(limit).build().solve(program);
      assertThat(lots.optimum()).isBetween(result.lowerBound() - 1e-4, result.upperBound() + 1e-4);
      assertThat(result.firstStage()).as("limit %s", limit).isNotEmpty();
    }
  }

  @Test
  void aCancelledRaceLeavesTrueBoundsAndNoThread() {
    Lots lots = new Lots(8, 400);
    AtomicBoolean hasPoint = new AtomicBoolean();
    BendersResult result =
        BendersSolver.builder()
            .options(OPTIONS.withThreads(2).withCancellation(Cancellation.when(hasPoint::get)))
            .listener(step -> hasPoint.set(Double.isFinite(step.upperBound())))
            .build()
            .solve(lots.program());
    assertThat(result.status()).isEqualTo(Status.INTERRUPTED);
    assertThat(lots.optimum()).isBetween(result.lowerBound() - 1e-4, result.upperBound() + 1e-4);
    assertThat(Audit.of(result).objective()).isCloseTo(result.objective(), withinPercentage(1e-4));
    assertThat(Thread.getAllStackTraces().keySet())
        .noneMatch(thread -> thread.getName().equals("coppice-extensive"));
  }
}
