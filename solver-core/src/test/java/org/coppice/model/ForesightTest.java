package org.coppice.model;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import org.coppice.extensive.ExtensiveSolver;
import org.junit.jupiter.api.Test;

class ForesightTest {
  private final ProgramBuilder model = StochasticProgram.maximize("seller");

  @Test
  void rawPathsKnowTheirFuture() {
    List<Parameter> prices = prices(6);
    Random random = new Random(1);
    for (int path = 0; path < 20; path++) {
      model.addObservedScenario("p" + path, 1, Outcome.of(prices, random.doubles(6).toArray()));
    }
    StochasticProgram program = model.build();
    assertThat(program.warnings()).singleElement().asString().contains("parted by stage 2 of 7");
    assertThat(ExtensiveSolver.create().solve(program).warnings()).isEqualTo(program.warnings());
  }

  @Test
  void neitherOtherNoiseNorACommonEndHidesIt() {
    List<Parameter> prices = prices(2);
    model.stage(2).addRandom(Distribution.equallyLikely(Parameter.constant(2), 0, 1));
    NodeBuilder end = model.addStage("end").addNode("end", Outcome.none());
    for (int k = 1; k <= 2; k++) {
      model
          .root()
          .addChild("a" + k, 0.5, Outcome.of(prices.get(0), k))
          .addChild("b" + k, 1, Outcome.of(prices.get(1), k))
          .addTransition(end, 1);
    }
    assertThat(model.build().warnings()).hasSize(1);
  }

  @Test
  void aFullTreeGetsNoWarning() {
    List<Parameter> prices = prices(3);
    for (int k = 0; k < 8; k++) {
      model.addScenario("s" + k, 0.125, Outcome.of(prices, k / 4, k / 2, k));
    }
    assertThat(model.build().warnings()).isEmpty();
  }

  @Test
  void norDoesOneWhoseLaterStagesAreAllAlike() {
    List<Parameter> prices = prices(4);
    for (int k = 0; k < 4; k++) {
      model.addScenario("s" + k, 0.25, Outcome.of(prices, k, 5, 5, 5));
    }
    assertThat(model.build().warnings()).isEmpty();
  }

  @Test
  void norDoesAChainThatIsSoonAbsorbed() {
    double[][] matrix = {{0.2, 0.8}, {0, 1}};
    for (Parameter price : prices(6)) {
      model
          .stage(price.stage())
          .addMarkovStates(
              List.of("up", "broken"),
              List.of(Outcome.of(price, 1), Outcome.of(price, 0)),
              price.stage() == 1 ? new double[][] {matrix[0]} : matrix);
    }
    assertThat(model.build().warnings()).isEmpty();
  }

  private List<Parameter> prices(int count) {
    model.addStage("start");
    List<Parameter> prices = new ArrayList<>();
    for (int t = 0; t < count; t++) {
      prices.add(Parameter.cost(model.addStage("t" + t).addVariable("sell", 0, 0, 1)));
    }
    return prices;
  }
}
