package org.coppice.io;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Random;
import java.util.function.Function;
import org.coppice.extensive.ExtensiveForm;
import org.coppice.extensive.ExtensiveSolver;
import org.coppice.lp.LinearProgram;
import org.coppice.model.Distribution;
import org.coppice.model.Outcome;
import org.coppice.model.Parameter;
import org.coppice.model.ProgramBuilder;
import org.coppice.model.RiskMeasure;
import org.coppice.model.StageBuilder;
import org.coppice.model.StochasticProgram;
import org.coppice.model.Variable;
import org.coppice.solver.Result;
import org.coppice.solver.Status;
import org.coppice.solver.UnsupportedProgramException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** What is written reads back to the same value. */
class RoundTripTest {
  private static final int PROGRAMS = Integer.getInteger("roundTrips", 100);

  @TempDir Path folder;

  @Test
  void randomProgramsKeepTheirValueInEveryFormat() throws IOException {
    Random seeds = new Random(7);
    int optimal = 0;
    for (int k = 0; k < PROGRAMS; k++) {
      long seed = seeds.nextLong();
      StochasticProgram program = WritablePrograms.generate(seed);
      Result expected = ExtensiveSolver.create().solve(program);
      assertSame(expected, throughSmps(program), "SMPS, seed " + seed);
      assertSame(expected, throughSof(program), "StochOptFormat, seed " + seed);
      LinearProgram lp = ExtensiveForm.of(program).toLinearProgram();
      if (lp.columnCount() > 0) {
        MpsWriter.write(lp, program.sense(), folder.resolve("lp.mps"));
        assertSame(expected, readMps(folder.resolve("lp.mps")), "MPS, seed " + seed);
      }
      optimal += expected.status() == Status.OPTIMAL ? 1 : 0;
    }
    assertThat(optimal).isGreaterThan(PROGRAMS / 2);
  }

  @Test
  void tenThousandIndependentStagesStayImplicit() throws IOException {
    StochasticProgram program = chain(10_000, false);
    for (StochasticProgram copy : List.of(throughSmps(program), throughSof(program))) {
      assertThat(copy.nodes()).hasSize(10_000);
      assertThat(copy.treeNodeCounts()).isEqualTo(program.treeNodeCounts());
    }
  }

  @Test
  void distributionsStayImplicitBesideATreeThatWouldBeTooLarge() throws IOException {
    StochasticProgram program = chain(40, true);
    assertThat(throughSmps(program).scenarioCount()).isEqualTo(program.scenarioCount());
  }

  @Test
  void continuousDistributionsKeepTheirQuantiles() throws IOException {
    List<Function<Parameter, Distribution>> laws =
        List.of(
            cost -> Distribution.uniform(cost, 1, 2).affine(3, 1),
            cost -> Distribution.normal(cost, 1, 2).affine(3, 1),
            cost -> Distribution.logNormal(cost, 1, 2).affine(3, 1),
            cost -> Distribution.logNormal(cost, 1, 2).affine(-3, 0));
    for (Function<Parameter, Distribution> law : laws) {
      ProgramBuilder builder = StochasticProgram.minimize("continuous");
      builder.addStage("first");
      StageBuilder stage = builder.addStage("second");
      Distribution given = law.apply(Parameter.cost(stage.addVariable("x", 5)));
      stage.addRandom(given);
      Distribution read = throughSmps(builder.build()).nodes(1).get(0).distributions().get(0);
      for (double level : new double[] {0.1, 0.7}) {
        assertThat(read.quantile(level).value(0))
            .isCloseTo(given.quantile(level).value(0), within(1e-9));
      }
    }
  }

  @Test
  void whatAFormatCannotHoldIsRefusedBeforeAnyFileIsWritten() {
    ProgramBuilder markov = StochasticProgram.minimize("markov");
    markov.addStage("start");
    double[] even = {0.5, 0.5};
    for (int t = 1; t < 40; t++) {
      markov
          .addStage("t" + t)
          .addMarkovStates(
              List.of("a", "b"),
              List.of(Outcome.none(), Outcome.of(Parameter.constant(t), 1)),
              t == 1 ? new double[][] {even} : new double[][] {even, even});
    }
    assertThatThrownBy(() -> throughSmps(markov.build()))
        .isInstanceOf(UnsupportedProgramException.class);
    StochasticProgram averse = chain(2, false).withRisk(RiskMeasure.worstCase());
    assertThatThrownBy(() -> throughSmps(averse)).hasMessageContaining("risk measure");
    assertThatThrownBy(() -> throughSof(averse)).hasMessageContaining("risk measure");
    assertThat(folder).isEmptyDirectory();
  }

  @Test
  void aFailureReplacesNoneOfTheThreeFiles() throws IOException {
    Path core = Files.writeString(folder.resolve("p.cor"), "old");
    Files.createDirectory(folder.resolve("p.sto"));
    assertThatThrownBy(() -> throughSmps(chain(2, false))).isInstanceOf(IOException.class);
    assertThat(core).hasContent("old");
    assertThat(folder.toFile().list()).containsExactlyInAnyOrder("p.cor", "p.sto");
  }

  private static StochasticProgram chain(int stages, boolean forked) {
    ProgramBuilder builder = StochasticProgram.minimize("chain");
    Variable before = builder.addStage("t0").addVariable("x", 1);
    for (int t = 1; t < stages; t++) {
      StageBuilder stage = builder.addStage("t" + t);
      Variable now = stage.addVariable("x", 1);
      Parameter rise = Parameter.rhs(stage.addConstraint("rise", now.minus(before).atLeast(0)));
      stage.addRandom(Distribution.discrete(rise, new double[] {0, 1}, new double[] {0.5, 0.5}));
      if (forked && t == 1) {
        builder.root().addChild("cheap", 0.5, Outcome.none());
        builder.root().addChild("dear", 0.5, Outcome.of(Parameter.cost(now), 2));
      }
      before = now;
    }
    return builder.build();
  }

  private StochasticProgram throughSmps(StochasticProgram program) throws IOException {
    return SmpsReader.create().read(SmpsWriter.write(program, folder.resolve("p")));
  }

  private StochasticProgram throughSof(StochasticProgram program) throws IOException {
    SofWriter.write(program, folder.resolve("p.sof.json"));
    return SofReader.create().read(folder.resolve("p.sof.json")).program();
  }

  private StochasticProgram readMps(Path file) throws IOException {
    String column =
        Files.readAllLines(file).stream()
            .filter(line -> line.matches(" {4}\\S+ +OBJ +\\S+"))
            .map(line -> line.strip().split(" ")[0])
            .findFirst()
            .orElseThrow();
    Files.writeString(folder.resolve("lp.tim"), "PERIODS\n " + column + " OBJ ONLY\nENDATA\n");
    Files.writeString(folder.resolve("lp.sto"), "STOCH\nENDATA\n");
    return SmpsReader.create().read(file);
  }

  private static void assertSame(Result expected, StochasticProgram copy, String label) {
    Result found = ExtensiveSolver.create().solve(copy);
    assertThat(found.status()).as(label).isEqualTo(expected.status());
    if (expected.status() == Status.OPTIMAL) {
      assertThat(found.objective())
          .as(label)
          .isCloseTo(expected.objective(), within(2e-6 * (1 + Math.abs(expected.objective()))));
    }
  }
}
