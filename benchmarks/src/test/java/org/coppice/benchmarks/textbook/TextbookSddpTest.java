package org.coppice.benchmarks.textbook;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.nio.file.Path;
import java.util.List;
import org.coppice.extensive.ExtensiveSolver;
import org.coppice.io.MspReader;
import org.coppice.io.SofReader;
import org.coppice.model.Distribution;
import org.coppice.model.Outcome;
import org.coppice.model.Parameter;
import org.coppice.model.StochasticProgram;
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
    var builder = StochasticProgram.minimize("all");
    var stock = builder.addStage("before").addVariable("stock", 1, 0, 30);
    var after = builder.addStage("after").addConstant(4);
    var rush = after.addVariable("rush", 3);
    var gift = after.addVariable("gift", 0, 0, 1);
    var need = after.addConstraint("need", stock.plus(rush).plus(gift).atLeast(10));
    Outcome bad =
        Outcome.builder()
            .set(Parameter.rhs(need), 20)
            .set(Parameter.cost(rush), 2)
            .set(Parameter.upperBound(gift), 3)
            .set(Parameter.coefficient(need, stock), 0.8)
            .set(Parameter.coefficient(need, rush), 0.9)
            .set(Parameter.constant(1), 7)
            .build();
    after.addRandom(Distribution.discrete(List.of(Outcome.none(), bad), new double[] {0.5, 0.5}));
    StochasticProgram program = builder.build();
    assertReaches(program, 0, ExtensiveSolver.create().solve(program).objective());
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
