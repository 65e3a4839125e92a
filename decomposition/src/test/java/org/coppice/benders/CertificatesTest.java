package org.coppice.benders;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.DoubleFunction;
import java.util.stream.Stream;
import org.coppice.benders.strategy.CutAggregation;
import org.coppice.benders.strategy.Technique;
import org.coppice.benders.strategy.TrialPoints;
import org.coppice.checker.Verdict;
import org.coppice.checker.Verifier;
import org.coppice.exact.ExactOptimum;
import org.coppice.extensive.ExtensiveForm;
import org.coppice.extensive.ExtensiveSolver;
import org.coppice.io.InputException;
import org.coppice.model.Constraint;
import org.coppice.model.Distribution;
import org.coppice.model.Parameter;
import org.coppice.model.ProgramBuilder;
import org.coppice.model.RiskMeasure;
import org.coppice.model.Sense;
import org.coppice.model.StageBuilder;
import org.coppice.model.StochasticProgram;
import org.coppice.model.Variable;
import org.coppice.solver.Result;
import org.coppice.solver.Solver;
import org.coppice.solver.Status;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestFactory;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** What the solvers write, the checker must confirm. */
class CertificatesTest {
  private static final List<RiskMeasure> MEASURES =
      List.of(
          RiskMeasure.expectation(),
          RiskMeasure.meanCvar(0.5, 0.25),
          RiskMeasure.meanCvar(1, 0.5),
          RiskMeasure.worstCase());

  private static final List<Solver> SOLVERS =
      List.of(
          BendersSolver.create(),
          BendersSolver.builder().cutAggregation(CutAggregation.single()).build(),
          BendersSolver.builder().without(Technique.CUT_SHARING).build(),
          ExtensiveSolver.create());

  @TempDir Path folder;

  private Path certify(Result result) throws IOException {
    Path file = folder.resolve("run.certificate");
    Certificates.write(result, file);
    return file;
  }

  private Verdict confirm(Result result, String label) throws IOException {
    Verdict verdict = Verifier.verify(result.program(), certify(result));
    assertThat(verdict.status()).as("%s: %s", label, verdict.message()).isEqualTo(result.status());
    return verdict;
  }

  private static void assertBounds(Verdict verdict, double optimum) {
    double tolerance = 1e-5 * (Math.abs(optimum) + 0.1);
    assertThat(verdict.lowerBound()).isCloseTo(optimum, within(tolerance));
    assertThat(verdict.upperBound()).isCloseTo(optimum, within(tolerance));
  }

  @Test
  void randomProgramsVerifyUnderEveryMeasure() throws IOException {
    confirmRandom(200);
  }

  @Test
  @Tag("sweep")
  void theSameOnManyPrograms() throws IOException {
    confirmRandom(4000);
  }

  private void confirmRandom(int programs) throws IOException {
    int infeasible = 0;
    for (int seed = 0; seed < programs; seed++) {
      StochasticProgram program =
          RandomPrograms.rescaled(seed, 1, seed % 3).relaxed().withRisk(MEASURES.get(seed % 4));
      Result result = SOLVERS.get(seed % SOLVERS.size()).solve(program);
      if (result.status() == Status.OPTIMAL) {
        assertBounds(confirm(result, "seed " + seed), result.objective());
      } else if (result.status() == Status.INFEASIBLE) {
        confirm(result, "seed " + seed);
        infeasible++;
      }
    }
    assertThat(infeasible).isGreaterThan(programs / 50);
  }

  @TestFactory
  Stream<DynamicTest> everyLinearReferenceRowVerifies() throws IOException {
    return DynamicTest.stream(
        ReferenceTableTest.rows().filter(row -> !row.name().startsWith("sslp")),
        ReferenceTableTest.Row::name,
        row ->
            assertBounds(
                confirm(BendersSolver.create().solve(row.read()), row.name()), row.optimum()));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "residue-optimal",
        "residue-infeasible",
        "residue-stall",
        "residue-portfolio",
        "tiny-cost",
        "subnormal-cost",
        "discount",
        "penalty-1e9",
        "loose-angles",
        "far-infeasible",
        "tail-risk"
      })
  void untidyNumbersVerify(String name) throws IOException {
    confirm(BendersSolver.create().solve(UntidyNumbersTest.read(name)), name);
  }

  @Test
  void beyondEnumerationTheBoundAloneIsCertified() throws IOException {
    Result result =
        BendersSolver.builder()
            .trialPoints(TrialPoints.sampled(2))
            .iterationLimit(15)
            .build()
            .solve(UntidyNumbersTest.read("residue-start-zero"));

    Verdict verdict = confirm(result, "sampled");

    assertThat(verdict.lowerBound())
        .isCloseTo(result.lowerBound(), within(1e-5 * result.lowerBound()));
    assertThat(verdict.upperBound()).isInfinite();
  }

  @Test
  void aResumedSolveHasNoTrialStatesButACertificate() throws IOException {
    StochasticProgram program = UntidyNumbersTest.read("penalty-1e9");
    Policy trained = BendersSolver.create().solve(program).policy();

    assertBounds(
        confirm(BendersSolver.builder().startFrom(trained).build().solve(program), "resumed"),
        28238256.5);
  }

  @Test
  void noChangedNumberAndNoOtherProgramGivesAFalseBound() throws IOException {
    SplittableRandom random = new SplittableRandom(1);
    int weakened = 0;
    for (int seed = 0; seed < 60; seed++) {
      StochasticProgram program = RandomPrograms.of(seed).relaxed();
      Result result = BendersSolver.create().solve(program);
      if (result.status() != Status.OPTIMAL || ExtensiveForm.of(program).rowCount() > 30) {
        continue;
      }
      double optimum = ExactOptimum.of(program).value();
      Path file = certify(result);
      StochasticProgram other = RandomPrograms.rescaled(seed, 0.5, 0).relaxed();
      assertHolds(other, file, optimum / 2);
      List<String> lines = Files.readAllLines(file);
      for (int round = 0; round < 40; round++) {
        Files.write(file, withOneNumberChanged(lines, random));
        weakened += assertHolds(program, file, optimum) ? 0 : 1;
      }
    }
    assertThat(weakened).isGreaterThan(200);
  }

  private static List<String> withOneNumberChanged(List<String> lines, SplittableRandom random) {
    List<String> changed = new ArrayList<>(lines);
    int line = random.nextInt(2, lines.size() - 1);
    String[] fields = lines.get(line).split(" ");
    int field = random.nextInt(fields.length);
    if (fields[field].matches("[cfr]?\\d+")) {
      fields[field] = fields[field].replaceAll("\\d+", String.valueOf(random.nextInt(4)));
    } else if (fields[field].contains(".")) {
      double step = random.nextDouble(-1, 1) * Math.pow(10, random.nextInt(-8, 4));
      fields[field] = String.valueOf(Double.parseDouble(fields[field]) + step);
    }
    changed.set(line, String.join(" ", fields));
    return changed;
  }

  /** Returns whether the certificate still proves the optimum. */
  private static boolean assertHolds(StochasticProgram program, Path file, double optimum) {
    Verdict verdict;
    try {
      verdict = Verifier.verify(program, file);
    } catch (InputException e) {
      return false;
    }
    boolean minimum = program.sense() == Sense.MINIMIZE;
    int sign = program.sense().sign();
    double size = Math.abs(optimum) + 1;
    assertThat(sign * (minimum ? verdict.lowerBound() : verdict.upperBound()))
        .isLessThanOrEqualTo(sign * optimum + 1e-14 * size);
    // A plan may gain from its violation, at the prices of these programs.
    double violation = verdict.largestViolation().map(Verdict.Violation::size).orElse(0.0);
    assertThat(sign * (minimum ? verdict.upperBound() : verdict.lowerBound()))
        .isGreaterThanOrEqualTo(sign * optimum - (1e-14 + 1e3 * violation) * size);
    return verdict.status() == Status.OPTIMAL;
  }

  @Test
  void whatIsNotCoveredIsRefusedByName() {
    Result integer = BendersSolver.create().solve(UntidyNumbersTest.read("residue-lots"));
    Result entropic =
        BendersSolver.create()
            .solve(UntidyNumbersTest.read("tiny-cost").withRisk(RiskMeasure.entropic(1e-5)));

    assertThatIllegalArgumentException()
        .isThrownBy(() -> certify(integer))
        .withMessageContaining("integer variables");
    assertThatIllegalArgumentException()
        .isThrownBy(() -> certify(entropic))
        .withMessageContaining("entropic");
    assertThat(folder).isEmptyDirectory();
  }

  @Test
  void aTolerableBreachDoesNotDodgeAPenalty() throws IOException {
    DoubleFunction<StochasticProgram> plant =
        peak -> {
          ProgramBuilder model = StochasticProgram.minimize("plant");
          Variable make = model.addStage("now").addVariable("make", 1, 0, 1e6);
          StageBuilder later = model.addStage("later");
          Constraint demand =
              later.addConstraint("demand", make.plus(later.addVariable("short", 1e6)).atLeast(0));
          later.addRandom(Distribution.equallyLikely(Parameter.rhs(demand), 1, peak));
          return model.build();
        };
    Path file = folder.resolve("stale");
    Certificates.write(BendersSolver.create().solve(plant.apply(999_999.9)), file);
    Verdict verdict = Verifier.verify(plant.apply(1_000_000.8), file);
    assertThat(verdict.status()).isNotEqualTo(Status.OPTIMAL);
    assertThat(1e6 + 0.5 * 0.8e6).isBetween(verdict.lowerBound(), verdict.upperBound());
  }
}
