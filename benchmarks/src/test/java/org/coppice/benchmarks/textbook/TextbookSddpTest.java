package org.coppice.benchmarks.textbook;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.nio.file.Path;
import java.util.List;
import org.coppice.benchmarks.Programs;
import org.coppice.extensive.ExtensiveSolver;
import org.coppice.io.MspReader;
import org.coppice.io.SmpsReader;
import org.coppice.io.SofReader;
import org.coppice.model.Node;
import org.coppice.model.RiskMeasure;
import org.coppice.model.Sense;
import org.coppice.model.StochasticProgram;
import org.coppice.sampling.Step;
import org.junit.jupiter.api.Test;

class TextbookSddpTest {
  private static final Path DATA = Path.of(System.getProperty("coppice.root"), "test-data");

  @Test
  void reachesTheOptimumOfAMarkovChainAndOfAMaximum() {
    assertReaches(MspReader.create().read(DATA.resolve("msp/tank")), 0, 58);
    assertReaches(
        SofReader.create().read(DATA.resolve("sof/bakery.sof.json")).program(), 500, 109.5);
  }

  @Test
  void everyKindOfNumberMayBeRandom() {
    assertReaches(Programs.allRandom(), 0, 23.55);
  }

  @Test
  void meanCvarWeighsTheWorstOutcomes() {
    // The demands weigh 0.65 / 4 each, and the highest 0.35 more. So stock pays up to 40, where
    // 3 * 0.5125 > 1, although the expectation stops at 30.
    assertReaches(newsvendor(1).withRisk(RiskMeasure.meanCvar(0.35, 0.25)), 0, 40);
    // At a price of 2 it stops at 30, and 10 are rushed with a weight of 0.5125.
    assertReaches(newsvendor(2).withRisk(RiskMeasure.meanCvar(0.35, 0.25)), 0, 60 + 30 * 0.5125);
  }

  @Test
  void nestedRiskAgreesWithTheDeterministicEquivalent() {
    for (StochasticProgram neutral :
        List.of(
            SmpsReader.create().read(List.of(DATA.resolve("smps/heating"))),
            MspReader.create().read(DATA.resolve("msp/tank")),
            SofReader.create().read(DATA.resolve("sof/bakery.sof.json")).program())) {
      StochasticProgram averse = neutral.withRisk(RiskMeasure.meanCvar(0.35, 0.25));
      double optimum = ExtensiveSolver.create().solve(averse).objective();
      assertThat(optimum)
          .isNotCloseTo(ExtensiveSolver.create().solve(neutral).objective(), within(1e-3));
      assertReaches(averse, averse.sense() == Sense.MINIMIZE ? 0 : 500, optimum);
    }
  }

  @Test
  void aPathCostsWhatIsDecidedAlongIt() {
    StochasticProgram program = newsvendor(1);
    Node root = program.root();
    Node after = program.nodes(1).get(0);
    try (TextbookSddp sddp = new TextbookSddp(program, 0, 1)) {
      for (int pass = 0; pass < 10; pass++) {
        sddp.pass(() -> false);
      }
      Step start = Step.of(root, root.outcome(0));
      assertThat(sddp.cost(List.of(start, Step.of(after, after.outcome(0)))))
          .isCloseTo(30, within(1e-6));
      assertThat(sddp.cost(List.of(start, Step.of(after, after.outcome(3)))))
          .isCloseTo(30 + 3 * 10, within(1e-6));
    }
  }

  private static StochasticProgram newsvendor(double price) {
    return Programs.newsvendor(price, 100, Double.POSITIVE_INFINITY);
  }

  private static void assertReaches(StochasticProgram program, double futureBound, double optimum) {
    try (TextbookSddp sddp = new TextbookSddp(program, futureBound, 1)) {
      double bound = Double.NaN;
      for (int pass = 0; pass < 30; pass++) {
        bound = sddp.pass(() -> false);
        assertThat(program.sense().sign() * (bound - optimum)).isLessThan(1e-6);
      }
      assertThat(bound).isCloseTo(optimum, within(1e-6));
    }
  }
}
