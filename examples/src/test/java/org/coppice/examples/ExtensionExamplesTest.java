package org.coppice.examples;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import org.coppice.benders.BendersSolver;
import org.coppice.benders.strategy.AffineCut;
import org.coppice.benders.strategy.TrialPoints;
import org.coppice.extensive.ExtensiveSolver;
import org.coppice.model.StochasticProgram;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The examples of the extension points take effect, and leave the optimum alone. */
class ExtensionExamplesTest {
  @Test
  void dominanceKeepsTheBoundWithFarFewerCuts() {
    double[] printed = ExamplesTest.numbersPrintedBy(LevelOneDominance::main);
    double optimum = BendersSolver.create().solve(LevelOneDominance.program()).objective();
    assertThat(printed[2]).isCloseTo(optimum, withinPercentage(0.1)).isLessThan(optimum + 0.006);
    assertThat(printed[3]).isLessThan(0.75 * printed[1]);
  }

  @Test
  void importanceSamplingReachesTheOptimumThroughTheRareOutcome() {
    StochasticProgram program = ImportanceSampling.program();
    double optimum = optimum(program);
    assertThat(ExamplesTest.numbersPrintedBy(ImportanceSampling::main)[1])
        .isBetween(0.9 * optimum, optimum + 0.006);
    AtomicInteger favoured = new AtomicInteger();
    BendersSolver solver =
        BendersSolver.builder()
            .trialPoints(TrialPoints.sampled(1))
            .statisticalGap(0)
            .iterationLimit(100)
            .pathSampling(
                next -> {
                  double[] weights = ImportanceSampling.byContribution(next);
                  favoured.addAndGet(weights[1] > 10 * next.probabilities()[1] ? 1 : 0);
                  return weights;
                })
            .build();
    assertThat(solver.solve(program).lowerBound()).isCloseTo(optimum, withinPercentage(0.01));
    assertThat(favoured).hasValueGreaterThan(20);
  }

  @Test
  void paretoCutsAreMadeAndGiveTheOptimum() {
    StochasticProgram program = ParetoCuts.program();
    assertThat(ExamplesTest.numbersPrintedBy(ParetoCuts::main)[2])
        .isCloseTo(optimum(program), within(1e-3));
    AtomicInteger different = new AtomicInteger();
    BendersSolver.builder()
        .cutGeneration(
            trial -> {
              List<AffineCut> cuts = ParetoCuts.towardsCore(trial);
              double[] core = {0.5, 0.5, 0.5, 0.5, 0.5, 0.5};
              double gain = cuts.get(0).valueAt(core) - trial.bendersCut().valueAt(core);
              assertThat(gain).isGreaterThan(-1e-4);
              different.addAndGet(gain > 1e-3 ? 1 : 0);
              return cuts;
            })
        .build()
        .solve(program);
    assertThat(different).hasPositiveValue();
  }

  @ParameterizedTest
  @ValueSource(strings = {"LevelOneDominance", "ImportanceSampling", "ParetoCuts"})
  void eachIsShortAndImportsOnlyWhatIsExported(String name) throws IOException {
    Path root = Path.of(System.getProperty("coppice.root"));
    List<String> lines =
        Files.readAllLines(
            root.resolve("examples/src/main/java/org/coppice/examples/" + name + ".java"));
    String modules =
        Files.readString(root.resolve("solver-core/src/main/java/module-info.java"))
            + Files.readString(root.resolve("decomposition/src/main/java/module-info.java"));
    assertThat(lines)
        .hasSizeLessThan(80)
        .filteredOn(line -> line.startsWith("import org.coppice"))
        .isNotEmpty()
        .allSatisfy(
            line ->
                assertThat(modules)
                    .contains(line.replaceAll("import (.*)\\.\\w+;", "exports $1;")));
  }

  private static double optimum(StochasticProgram program) {
    return ExtensiveSolver.create().solve(program).objective();
  }
}
