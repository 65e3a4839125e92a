package org.coppice.benders;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import com.google.common.collect.Maps;
import java.nio.file.Path;
import java.util.List;
import org.coppice.extensive.ExtensiveSolver;
import org.coppice.io.SofReader;
import org.coppice.model.RiskMeasure;
import org.coppice.model.StochasticProgram;
import org.coppice.solver.Result;
import org.coppice.solver.Solver;
import org.coppice.solver.Status;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The models of {@code test-data/faults}, whose optima come from exact arithmetic. */
class UntidyNumbersTest {
  private static final List<Solver> SOLVERS =
      List.of(BendersSolver.create(), ExtensiveSolver.create());

  static StochasticProgram read(String name) {
    String file = name + (name.equals("discount") ? ".sof.json.gz" : ".sof.json");
    StochasticProgram program =
        SofReader.create()
            .read(Path.of(System.getProperty("coppice.root"), "test-data/faults", file))
            .program();
    return name.endsWith("-risk") ? program.withRisk(RiskMeasure.worstCase()) : program;
  }

  @ParameterizedTest
  @CsvSource({
    "residue-optimal, 204000, 1",
    "residue-infeasible, 463362.22, 1",
    "residue-stall, 144871.32, 1",
    "residue-lots, 92.242, 1",
    "residue-portfolio, 288748541, 1",
    "tiny-cost, 112500, 1",
    "subnormal-cost, 112500, 1",
    "discount, 188.734865, 0",
    "penalty-1e9, 28238256.5, 0",
    "loose-angles, 57770, 0",
    "tiny-flows, 2659.198360889309, 0",
    "tiny-units, 3084.8156208672967, 0",
    "far-angles-risk, -51985728.30957363, 0",
    "wide-integers, 232.75, 0",
    "tail-risk, 88.522134, 0",
    "bigm-risk, 1233.9548, 0"
  })
  void bothSolversFindTheOptimum(String name, double optimum, int warnings) {
    for (Solver solver : SOLVERS) {
      Result result = solver.solve(read(name));

      assertThat(result.status()).isEqualTo(Status.OPTIMAL);
      assertThat(result.objective()).isCloseTo(optimum, withinPercentage(1.1e-4));
      assertThat(result.warnings()).filteredOn(text -> text.contains("tiny")).hasSize(warnings);
    }
  }

  @Test
  void farBoundsDoNotHideInfeasibility() {
    for (Solver solver : SOLVERS) {
      Result result = solver.solve(read("far-infeasible"));

      assertThat(result.status()).isEqualTo(Status.INFEASIBLE);
      assertThat(result.diagnosis().orElseThrow().rows()).isNotEmpty();
    }
  }

  @Test
  void aWarningCountsTheResiduesAndNamesOne() {
    assertThat(BendersSolver.create().solve(read("residue-optimal")).warnings())
        .singleElement()
        .asString()
        .startsWith("3 coefficients, such as 5.0e-17 for n2 in ");
  }

  /** Its tree is too large for the deterministic equivalent. */
  @ParameterizedTest
  @ValueSource(doubles = {1e-6, 1e-9, 1e-13, 1e-300})
  void anInitialStateNearZeroIsNoHarderThanZero(double level) {
    BendersSolver solver = BendersSolver.builder().iterationLimit(10).build();
    StochasticProgram nearZero = read("residue-start");
    Result zero = solver.solve(read("residue-start-zero"));

    Result result =
        solver.solve(
            nearZero.withInitialState(Maps.transformValues(nearZero.initialState(), x -> level)));

    assertThat(result.lpSolves()).isLessThanOrEqualTo(zero.lpSolves() + 10);
    assertThat(result.lowerBound()).isCloseTo(zero.lowerBound(), withinPercentage(1));
  }
}
