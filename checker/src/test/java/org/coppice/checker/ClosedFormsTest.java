package org.coppice.checker;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.coppice.checker.Newsvendor.BUY_FOUR;
import static org.coppice.checker.Newsvendor.CUTS;
import static org.coppice.checker.Newsvendor.LEAVES;
import static org.coppice.checker.Newsvendor.OPTIMAL;

import org.coppice.model.ProgramBuilder;
import org.coppice.model.RiskMeasure;
import org.coppice.model.StageBuilder;
import org.coppice.model.StochasticProgram;
import org.coppice.model.Variable;
import org.coppice.solver.Status;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Certificates whose bounds can be worked out on paper. */
class ClosedFormsTest extends Checks {
  private final StochasticProgram newsvendor = Newsvendor.minimizing();

  @Test
  void twoCutsProveTheOptimum() {
    Verdict verdict = verifyRecords(newsvendor, OPTIMAL);
    assertThat(verdict.status()).isEqualTo(Status.OPTIMAL);
    assertThat(verdict.lowerBound()).isBetween(7 - 1e-13, 7.0);
    assertThat(verdict.upperBound()).isEqualTo(7);
    assertThat(verdict.largestViolation().orElseThrow().size()).isZero();
    assertThat(verdict.assumedBox()).isEmpty();
  }

  @Test
  void inAMaximumTheSidesSwap() {
    Verdict verdict =
        verifyRecords(Newsvendor.maximizing(), CUTS + "multipliers c1 1; bound 2; " + BUY_FOUR);
    assertThat(verdict.lowerBound()).isEqualTo(-7);
    assertThat(verdict.upperBound()).isEqualTo(-6);
    assertThat(verdict.gap()).isEqualTo(1 / 7.1);
    assertThat(verdict.status()).isEqualTo(Status.NUMERICAL_FAILURE);
    assertThat(verdict.message()).contains("gap of 0.14");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          as derived                    | cut 0 0 6 0 -0.75 by 1 1 0 | c0 1       | 6
          weights are normalised        | cut 0 0 6 0 -0.75 by 1 1 0 | c0 0.125   | 6
          too high an intercept is cut  | cut 0 0 9 0 -0.75 by 1 1 0 | c0 1       | 6
          a lower one stands            | cut 0 0 5 0 -0.75 by 1 1 0 | c0 1       | 5
          a wrong slope is paid over 16 | cut 0 0 6 0 -0.5 by 1 1 0  | c0 1       | 2
          a negative weight is zero     | cut 0 0 6 0 -0.75 by 1 1 0 | c0 1 c0 -1 | 6
          no positive weight            | cut 0 0 6 0 -0.75 by 1 1 0 | c0 -1      | -Infinity
          a child without a proof       | cut 0 0 6 0 -0.75 by - 1 0 | c0 1       | -Infinity
          """)
  void aCutProvesWhatItsMultipliersDo(String label, String cut, String weights, double bound) {
    String records = LEAVES + cut + "; multipliers " + weights + "; bound 2";
    assertThat(verifyRecords(newsvendor, records).lowerBound()).as(label).isEqualTo(bound);
  }

  @Test
  void aMultiplierOfTheWrongSignCountsAsZero() {
    String records = "multipliers r0 -3; cut 0 0 50 by 0 0 0; multipliers c0 1; bound 1";
    assertThat(verifyRecords(newsvendor, records).lowerBound()).isZero();
  }

  @Test
  void partsCountByTheirProbabilityAndEachNeedsAWeight() {
    String cuts = LEAVES + "parts 0 2 3; cut 0 0 0 by 1 1; cut 0 1 24 0 -3 by 0; ";
    assertThat(verifyRecords(newsvendor, cuts + "multipliers c0 5 c1 2; bound 2").lowerBound())
        .isEqualTo(6);
    assertThat(verifyRecords(newsvendor, cuts + "multipliers c1 1; bound 2").lowerBound())
        .isEqualTo(-INFINITY);
  }

  @Test
  void meanCvarWeighsTheChildrenByTheirOrder() {
    // The worst half is the demands 8 and 4, so the weights are 1/4, 3/8 and 3/8.
    StochasticProgram averse = newsvendor.withRisk(RiskMeasure.meanCvar(0.5, 0.5));
    String records = LEAVES + "cut 0 0 99 0 %s by 1 1 0 order %s; multipliers c0 1; bound 2; ";
    Verdict verdict = verifyRecords(averse, records.formatted(-1.125, "2 1 0") + BUY_FOUR);
    assertThat(verdict.lowerBound()).isEqualTo(9 - 0.125 * 16);
    assertThat(verdict.upperBound()).isEqualTo(4 + 12 * 0.375);
    // With the best child first, the demand 8 keeps only its 1/8 from the mean.
    assertThat(verifyRecords(averse, records.formatted(-0.375, "0 1 2")).lowerBound()).isEqualTo(3);
  }

  @Test
  void theWorstCaseNeedsAProofOfOneChildOnly() {
    Verdict verdict =
        verifyRecords(
            newsvendor.withRisk(RiskMeasure.worstCase()),
            LEAVES
                + "cut 0 0 24 0 -3 by - - 0 order 2 0 1; cut 0 0 0 by 1 - - order 0 1 2;"
                + " multipliers c0 1 c1 2; bound 2; decision 0 8; decision; decision; decision");
    assertThat(verdict.status()).isEqualTo(Status.OPTIMAL);
    assertThat(verdict.lowerBound()).isBetween(8 - 1e-13, 8.0);
  }

  @Test
  void aPlanThatViolatesARowGivesNoBound() {
    Verdict verdict =
        verifyRecords(
            newsvendor, OPTIMAL.replace("; decision; decision 0 4", "; decision; decision 0 3"));
    assertThat(verdict.status()).isEqualTo(Status.NUMERICAL_FAILURE);
    assertThat(verdict.upperBound()).isEqualTo(INFINITY);
    assertThat(verdict.largestViolation())
        .contains(
            new Verdict.Violation(1.0 / 8, "row demand in stage day, by the decision on line 12"));
  }

  @Test
  void aPlanThatProfitsFromASmallViolationGivesNoBound() {
    ProgramBuilder model = StochasticProgram.minimize("small units");
    StageBuilder only = model.addStage("only");
    only.addConstraint("need", only.addVariable("x", 1).times(0x1p-30).atLeast(0x1p-30));
    Verdict verdict = verifyRecords(model.build(), "multipliers r0 1073741824; bound 0; decision");
    assertThat(verdict.largestViolation().orElseThrow().size()).isEqualTo(0x1p-30);
    assertThat(verdict.lowerBound()).isEqualTo(1);
    assertThat(verdict.upperBound()).isEqualTo(INFINITY);
    assertThat(verdict.message()).contains("better than the multipliers allow");
  }

  @Test
  void aStateThatPassesThroughAStageKeepsItsSlope() {
    ProgramBuilder model = StochasticProgram.minimize("lag").discount(0.5);
    Variable early = model.addStage("first").addVariable("early", 1, 0, 3);
    model.addStage("idle").addConstant(2);
    StageBuilder last = model.addStage("last");
    last.addConstraint("need", early.plus(last.addVariable("late", 8)).atLeast(5));
    Verdict verdict =
        verifyRecords(
            model.build(),
            "multipliers r0 2; cut 1 0 10 0 -2 by 0; multipliers c0 1; cut 0 0 11 0 -2 by 1;"
                + " multipliers c1 1; bound 2; decision 0 3; decision; decision 0 2");
    assertThat(verdict.lowerBound()).isEqualTo(8);
    assertThat(verdict.upperBound()).isEqualTo(8);
  }

  @ParameterizedTest
  @CsvSource({
    "converged, CONVERGED",
    "time_limit, TIME_LIMIT",
    "iteration_limit, ITERATION_LIMIT",
    "interrupted, INTERRUPTED",
    "optimal, NUMERICAL_FAILURE",
    "infeasible, NUMERICAL_FAILURE",
    "unbounded, NUMERICAL_FAILURE"
  })
  void theStatedStatusStandsOnlyIfItClaimsNothing(String stated, Status expected) {
    Verdict verdict = verify(newsvendor, certificate(stated, OPTIMAL.replace(BUY_FOUR, "")));
    assertThat(verdict.status()).isEqualTo(expected);
    assertThat(verdict.lowerBound()).isCloseTo(7, within(1e-13));
    assertThat(verdict.largestViolation()).isEmpty();
    assertThat(verify(newsvendor, certificate(stated, OPTIMAL)).status()).isEqualTo(Status.OPTIMAL);
  }
}
