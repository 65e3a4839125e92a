package org.coppice.checker;

import static org.assertj.core.api.Assertions.assertThat;

import org.coppice.model.Constraint;
import org.coppice.model.Distribution;
import org.coppice.model.NodeBuilder;
import org.coppice.model.Outcome;
import org.coppice.model.Parameter;
import org.coppice.model.ProgramBuilder;
import org.coppice.model.StageBuilder;
import org.coppice.model.StochasticProgram;
import org.coppice.model.Variable;
import org.coppice.solver.Status;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Derived bounds, and the box where there are none. */
class DomainTest extends Checks {
  /** The double above 1/3 leaves a negative reduced cost, and the one below a harmless one. */
  private static final String ABOVE = "multipliers r0 " + Math.nextUp(1.0 / 3) + "; bound 0";

  private static final String BELOW = "multipliers r0 " + 1.0 / 3 + "; bound 0";
  private static final String PLAN = "; decision 0 2";

  private static StochasticProgram thirds(double upper) {
    ProgramBuilder model = StochasticProgram.minimize("thirds");
    StageBuilder only = model.addStage("only");
    only.addConstraint("need", only.addVariable("x", 1, 0, upper).times(3).atLeast(6));
    return model.build();
  }

  @ParameterizedTest
  @ValueSource(doubles = {1e15, 1e20, INFINITY})
  void aResidueWithoutAUsefulBoundIsPricedByTheBox(double upper) {
    StochasticProgram program = thirds(upper);
    Verdict verdict = verifyRecords(program, ABOVE + PLAN);
    assertThat(verdict.status()).isEqualTo(Status.OPTIMAL);
    assertThat(verdict.lowerBound()).isBetween(2 - 2e-12, 2 - 1e-12);
    assertThat(verdict.assumedBox()).contains(new Verdict.Box(1e4, program.stage(0).variables()));
  }

  @Test
  void noBoxIsAssumedWhereTheProofCanDoWithout() {
    for (Verdict verdict :
        new Verdict[] {
          verifyRecords(thirds(INFINITY), BELOW + PLAN), verifyRecords(thirds(1e9), ABOVE + PLAN)
        }) {
      assertThat(verdict.status()).isEqualTo(Status.OPTIMAL);
      assertThat(verdict.assumedBox()).isEmpty();
    }
  }

  @Test
  void theUserMaySetTheBoxOrForbidIt() {
    String text = certificate("optimal", "multipliers r0 1; bound 0");
    VerifyOptions options = VerifyOptions.defaults();
    assertThat(Verifier.verify(thirds(INFINITY), write(text), options.withBox(5)).lowerBound())
        .isEqualTo(6 - 2 * 5);
    text = certificate("optimal", ABOVE);
    assertThat(
            Verifier.verify(thirds(INFINITY), write(text), options.withBox(INFINITY)).lowerBound())
        .isEqualTo(-INFINITY);
  }

  @Test
  void theBoxDoesNotMakeAnUnboundedProgramOptimal() {
    ProgramBuilder model = StochasticProgram.minimize("unbounded");
    model.addStage("first");
    model.addStage("second").addVariable("x", -1);
    StochasticProgram program = model.build();
    for (int stated : new int[] {0, -1000, -2000}) {
      String records = "multipliers; cut 0 0 %d by 0; multipliers c0 1; bound 1; decision";
      Verdict verdict = verifyRecords(program, records.formatted(stated) + "; decision 0 1000");
      assertThat(verdict.lowerBound()).isEqualTo(-INFINITY);
      assertThat(verdict.message()).contains("too large to price by the box");
    }
  }

  @Test
  void aLargeBoundThatBindsIsNotReplacedHoweverSmallTheCost() {
    ProgramBuilder model = StochasticProgram.minimize("tiny cost");
    model.addStage("only").addConstant(100).addVariable("x", -0x1p-40, 0, 0x1p45);
    assertThat(verifyRecords(model.build(), "multipliers; bound 0").lowerBound()).isEqualTo(68);
  }

  @Test
  void theBoxDoesNotShutOutSolutionsThatAreFarAway() {
    ProgramBuilder model = StochasticProgram.minimize("far");
    StageBuilder only = model.addStage("only");
    Variable x = only.addVariable("x");
    Variable y = only.addVariable("y");
    only.addConstraint("apart", x.minus(y).atLeast(1));
    only.addConstraint("close", y.minus(x.times(1 - 0x1p-12)).atLeast(0));
    assertThat(verifyRecords(model.build(), "multipliers r0 1 r1 1; infeasible 0").status())
        .isEqualTo(Status.NUMERICAL_FAILURE);
  }

  @Test
  void boundsAreDerivedForwardsOverAllOutcomes() {
    ProgramBuilder model = StochasticProgram.minimize("growth");
    Variable seed = model.addStage("sow").addVariable("seed", 0, 0, 4);
    StageBuilder reap = model.addStage("reap");
    Constraint yield = reap.addConstraint("yield", reap.addVariable("crop", -1).atMost(1));
    reap.addRandom(Distribution.equallyLikely(Parameter.coefficient(yield, seed), -2, -8));
    String records = "multipliers; cut 0 0 0 by 0 0; multipliers c0 1; bound 1";
    assertThat(verifyRecords(model.build(), records).lowerBound()).isEqualTo(-(1 + 8 * 4));
  }

  @Test
  void aLaterRowBoundsADecisionOnlyIfEveryPathGetsThere() {
    String records =
        "multipliers; cut 1 0 0 by 0; %s multipliers c0 1; multipliers %s; cut 0 0 0 by 1 2;"
            + " multipliers c%d 1; bound 3";
    assertThat(
            verifyRecords(cappedLater(true), records.formatted("cut 2 0 0 by 0;", "c1 1", 2))
                .lowerBound())
        .isEqualTo(-3);
    assertThat(verifyRecords(cappedLater(false), records.formatted("", "", 1)).lowerBound())
        .isEqualTo(-10);
  }

  /** The optimum is 1,000. The plan buys nothing, and hides that among two values of 1e8. */
  @Test
  void hugeValuesThatCancelExcuseNoBreach() {
    ProgramBuilder model = StochasticProgram.minimize("ring");
    StageBuilder only = model.addStage("only");
    Variable a = only.addVariable("a");
    Variable b = only.addVariable("b");
    only.addConstraint("link", a.minus(b).equalTo(0));
    only.addConstraint("need", a.minus(b).plus(only.addVariable("buy", 100)).atLeast(10));

    Verdict verdict = verifyRecords(model.build(), "multipliers; bound 0; decision 0 1e8 1 1e8");

    assertThat(verdict.upperBound()).isInfinite();
    assertThat(verdict.largestViolation().orElseThrow().size()).isGreaterThan(0.5);
  }

  private static StochasticProgram cappedLater(boolean onEveryPath) {
    ProgramBuilder model = StochasticProgram.minimize("capped later");
    model.addStage("start");
    StageBuilder middle = model.addStage("middle");
    Variable x = middle.addVariable("x", -1, 0, 10);
    NodeBuilder first = middle.addNode("first", Outcome.none());
    NodeBuilder second = middle.addNode("second", Outcome.none());
    model.root().addTransition(first, 0.5);
    model.root().addTransition(second, 0.5);
    StageBuilder last = model.addStage("last");
    last.addConstraint("cap", x.atMost(3));
    NodeBuilder end = last.addNode("end", Outcome.none());
    first.addTransition(end, 1);
    if (onEveryPath) {
      second.addTransition(end, 1);
    }
    return model.build();
  }
}
