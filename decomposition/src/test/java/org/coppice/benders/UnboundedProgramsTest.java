package org.coppice.benders;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.coppice.extensive.ExtensiveSolver;
import org.coppice.io.SmpsReader;
import org.coppice.io.SofReader;
import org.coppice.model.Distribution;
import org.coppice.model.Parameter;
import org.coppice.model.StochasticProgram;
import org.coppice.solver.Diagnosis;
import org.coppice.solver.Result;
import org.coppice.solver.Solver;
import org.coppice.solver.Status;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Both methods find that a program is unbounded, and say where. */
class UnboundedProgramsTest {
  private static final Path FILES =
      Path.of(System.getProperty("coppice.root"), "test-data/other-tools");

  static Stream<Solver> solvers() {
    return Stream.of(BendersSolver.create(), ExtensiveSolver.create());
  }

  @ParameterizedTest
  @MethodSource("solvers")
  void aSaleWithoutLimitIsNamed(Solver solver) {
    Diagnosis ray =
        ray(solver, SofReader.create().read(FILES.resolve("unbounded.sof.json")).program());
    assertThat(ray.stage()).isEqualTo(2);
    assertThat(ray.variables()).containsExactlyInAnyOrder("buy", "export");
    assertThat(ray.message())
        .contains("in stage 3, scenario", "buy rises", "export rises")
        .doesNotContain("stage stage", "(stage");
  }

  @ParameterizedTest
  @MethodSource("solvers")
  void anInfiniteRightHandSideIsNoLimit(Solver solver) {
    assertThat(ray(solver, SmpsReader.create().read(FILES.resolve("infinite-rhs"))).variables())
        .containsExactly("Y");
  }

  @ParameterizedTest
  @MethodSource("solvers")
  void aRayMayCrossStages(Solver solver) {
    var builder = StochasticProgram.maximize("arbitrage");
    builder.addStage("idle").addVariable("rent", -1, 1, 2);
    var buy = builder.addStage("buying").addVariable("buy", -1);
    var selling = builder.addStage("selling");
    var sell = selling.addVariable("sell", 2);
    var held = selling.addConstraint("held", sell.minus(buy).atMost(0));
    selling.addRandom(Distribution.equallyLikely(Parameter.rhs(held), 1, 2, 3));
    Diagnosis ray = ray(solver, builder.build());
    assertThat(ray.stage()).isEqualTo(1);
    assertThat(ray.message()).contains("buy rises, sell of stage 3 rises");
  }

  @ParameterizedTest
  @MethodSource("solvers")
  void aLimitMayBeMissingInOneOutcome(Solver solver) {
    for (double[] limits : List.of(new double[] {4, 1e30, 6}, new double[] {1e30, 4, 6})) {
      assertThat(ray(solver, sale(limits, Double.POSITIVE_INFINITY)).variables())
          .containsExactly("sell");
      assertThat(solver.solve(sale(limits, 20)).objective()).isCloseTo(-10, within(1e-5));
    }
  }

  private static StochasticProgram sale(double[] limits, double capacity) {
    var builder = StochasticProgram.minimize("sale");
    var wait = builder.addStage("before").addVariable("wait", 1, 0, 1);
    var after = builder.addStage("after");
    var sell = after.addVariable("sell", -1, 0, capacity);
    var market = after.addConstraint("market", sell.minus(wait).atMost(5));
    after.addRandom(Distribution.equallyLikely(Parameter.rhs(market), limits));
    return builder.build();
  }

  private static Diagnosis ray(Solver solver, StochasticProgram program) {
    Result result = solver.solve(program);
    assertThat(result.status()).isEqualTo(Status.UNBOUNDED);
    return result.diagnosis().orElseThrow();
  }
}
