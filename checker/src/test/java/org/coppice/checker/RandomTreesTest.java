package org.coppice.checker;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import java.util.SplittableRandom;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import org.coppice.extensive.ExtensiveSolver;
import org.coppice.io.InputException;
import org.coppice.model.RiskMeasure;
import org.coppice.model.Sense;
import org.coppice.model.StochasticProgram;
import org.coppice.solver.Result;
import org.coppice.solver.Status;
import org.junit.jupiter.api.Test;

/** The checker against the deterministic equivalent, on honest and on altered certificates. */
class RandomTreesTest extends Checks {
  private static final Pattern NUMBER = Pattern.compile("-?\\d[\\d.E-]*");
  private static final List<RiskMeasure> MEASURES =
      List.of(
          RiskMeasure.expectation(),
          RiskMeasure.meanCvar(0.3, 0.2),
          RiskMeasure.meanCvar(1, 0.6),
          RiskMeasure.worstCase());

  @Test
  void theDualsOfTheDeterministicEquivalentProveItsValue() {
    for (int seed = 0; seed < 40; seed++) {
      Result result = solve(RandomPrograms.of(seed));
      Verdict verdict = verify(result.program(), TreeCertificate.of(result));
      assertThat(verdict.status()).as("seed %d: %s", seed, verdict).isEqualTo(Status.OPTIMAL);
      assertThat(verdict.lowerBound()).isCloseTo(result.objective(), within(1e-7));
      assertThat(verdict.upperBound()).isCloseTo(result.objective(), within(1e-7));
    }
  }

  @Test
  void aPlanIsPricedByMeasuresThatDifferFromNodeToNode() {
    for (int seed = 0; seed < 20; seed++) {
      Result neutral = solve(RandomPrograms.of(seed));
      Result averse = solve(withMixedRisks(neutral.program(), seed));
      Verdict verdict = verify(averse.program(), TreeCertificate.of(neutral, averse));
      boolean minimize = averse.program().sense() == Sense.MINIMIZE;
      assertThat(minimize ? verdict.upperBound() : verdict.lowerBound())
          .isCloseTo(averse.objective(), within(1e-6));
      assertTrueBounds(verdict, averse, "seed " + seed);
    }
  }

  @Test
  void noChangedNumberGivesAFalseBound() {
    SplittableRandom random = new SplittableRandom(7);
    int weakened = 0;
    for (int seed = 0; seed < 8; seed++) {
      Result neutral = solve(RandomPrograms.of(seed));
      Result truth = seed < 6 ? neutral : solve(withMixedRisks(neutral.program(), seed));
      String honest = TreeCertificate.of(neutral, truth);
      List<MatchResult> numbers = NUMBER.matcher(honest).results().toList();
      for (int trial = 0; trial < 150; trial++) {
        MatchResult number = numbers.get(random.nextInt(numbers.size()));
        String other = changed(number.group(), random);
        String text = honest.substring(0, number.start()) + other + honest.substring(number.end());
        try {
          Verdict verdict = verify(truth.program(), text);
          assertTrueBounds(verdict, truth, "seed " + seed + ", trial " + trial);
          weakened += truth == neutral && verdict.status() != Status.OPTIMAL ? 1 : 0;
        } catch (InputException refusal) {
          assertThat(refusal.line()).isPresent();
        }
      }
    }
    assertThat(weakened).isGreaterThan(200);
  }

  @Test
  void anotherProgramsCertificateGivesNoFalseBound() {
    for (int seed = 0; seed < 20; seed++) {
      Result truth = solve(RandomPrograms.of(seed));
      Verdict verdict =
          verify(truth.program(), TreeCertificate.of(solve(RandomPrograms.of(seed + 2))));
      assertThat(verdict.status()).isEqualTo(Status.NUMERICAL_FAILURE);
      assertTrueBounds(verdict, truth, "seed " + seed);
    }
  }

  private static String changed(String number, SplittableRandom random) {
    if (!number.contains(".")) {
      return String.valueOf(Math.abs(Integer.parseInt(number) + random.nextInt(-2, 3)));
    }
    double value = Double.parseDouble(number);
    double[] choices = {0, -value, value + 1, value - 1, 0.99 * value, 1.01 * value, 1e308, -1e308};
    return String.valueOf(choices[random.nextInt(choices.length)]);
  }

  private static StochasticProgram withMixedRisks(StochasticProgram program, int seed) {
    return program.withRiskAfter(node -> MEASURES.get((seed + node.index()) % MEASURES.size()));
  }

  private static void assertTrueBounds(Verdict verdict, Result truth, String label) {
    assertThat(verdict.lowerBound()).as(label).isLessThan(truth.objective() + 1e-7);
    assertThat(verdict.upperBound()).as(label).isGreaterThan(truth.objective() - 1e-7);
  }

  private static Result solve(StochasticProgram program) {
    Result result = ExtensiveSolver.create().solve(program);
    assertThat(result.status()).isEqualTo(Status.OPTIMAL);
    return result;
  }
}
