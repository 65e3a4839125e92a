package org.coppice.extensive;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.concurrent.atomic.AtomicInteger;
import org.coppice.model.Distribution;
import org.coppice.model.Expression;
import org.coppice.model.Parameter;
import org.coppice.model.ProgramBuilder;
import org.coppice.model.RiskMeasure;
import org.coppice.model.StageBuilder;
import org.coppice.model.StochasticProgram;
import org.coppice.model.Variable;
import org.coppice.solver.Audit;
import org.coppice.solver.Cancellation;
import org.coppice.solver.Result;
import org.coppice.solver.SolveOptions;
import org.coppice.solver.Status;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class StoppedSearchTest {
  /**
   * A market split problem (Cornuéjols and Dawande), in which any point is feasible and no search
   * ends. A planted point misses no row, so the optimum is the second stage's cost of 7.
   */
  private static StochasticProgram marketSplit() {
    Random random = new Random(1);
    ProgramBuilder model = StochasticProgram.minimize("split");
    StageBuilder now = model.addStage("now");
    List<Variable> picks = new ArrayList<>();
    for (int j = 0; j < 60; j++) {
      picks.add(now.addIntegerVariable("pick" + j, 0, 0, 1));
    }
    for (int i = 0; i < 7; i++) {
      Expression row = now.addVariable("short" + i, 1).minus(now.addVariable("over" + i, 1));
      int planted = 0;
      for (int j = 0; j < picks.size(); j++) {
        int entry = random.nextInt(100);
        row = row.plus(picks.get(j).times(entry));
        planted += j % 2 * entry;
      }
      now.addConstraint("split" + i, row.equalTo(planted));
    }
    StageBuilder later = model.addStage("later");
    Variable fee = later.addVariable("fee", 1, 7, 10);
    later.addRandom(
        Distribution.discrete(
            Parameter.upperBound(fee), new double[] {8, 9}, new double[] {0.5, 0.5}));
    return model.build();
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void returnsItsBestSolutionAndBothBounds(boolean averse) {
    StochasticProgram program =
        averse ? marketSplit().withRisk(RiskMeasure.meanCvar(0.5, 0.5)) : marketSplit();
    AtomicInteger looks = new AtomicInteger();
    Cancellation later = Cancellation.when(() -> looks.incrementAndGet() > 75);
    Result result =
        ExtensiveSolver.create(SolveOptions.defaults().withCancellation(later)).solve(program);

    assertThat(result.status()).isEqualTo(Status.INTERRUPTED);
    assertThat(result.lowerBound()).isCloseTo(7, within(1e-6));
    assertThat(result.upperBound()).isFinite().isGreaterThan(7).isEqualTo(result.objective());
    assertThat(Audit.of(result).objective()).isCloseTo(result.objective(), within(1e-6));
    assertThat(Audit.of(result).largestViolation()).isLessThan(1e-7);
    assertThat(Thread.getAllStackTraces().keySet())
        .noneMatch(thread -> thread.getName().equals("coppice-extensive"));
  }
}
