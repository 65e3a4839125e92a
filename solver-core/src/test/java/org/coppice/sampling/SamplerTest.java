package org.coppice.sampling;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.math.BigInteger;
import java.util.List;
import java.util.stream.IntStream;
import org.coppice.model.DiscreteDistribution;
import org.coppice.model.Distribution;
import org.coppice.model.Node;
import org.coppice.model.NodeBuilder;
import org.coppice.model.Outcome;
import org.coppice.model.Parameter;
import org.coppice.model.ProgramBuilder;
import org.coppice.model.StageBuilder;
import org.coppice.model.StochasticProgram;
import org.coppice.model.Transition;
import org.coppice.solver.UnsupportedProgramException;
import org.junit.jupiter.api.Test;

class SamplerTest {
  private static StochasticProgram coins(int stages, int perStage) {
    ProgramBuilder model = StochasticProgram.minimize("coins");
    model.addStage("start");
    for (int t = 1; t < stages; t++) {
      StageBuilder stage = model.addStage("t" + t);
      for (int k = 0; k < perStage; k++) {
        Parameter cost = Parameter.cost(stage.addVariable("x" + k, 0));
        stage.addRandom(Distribution.discrete(cost, new double[] {0, 1}, new double[] {0.7, 0.3}));
      }
    }
    return model.build();
  }

  @Test
  void treeHoldsEachHistoryOnceAtAboutItsProbability() {
    StochasticProgram tree = Sampler.monteCarlo(1).tree(coins(4, 1), 50_000);
    assertThat(tree.treeNodeCounts()).containsExactly(1, 2, 4, 8);
    for (Node node : tree.nodes()) {
      for (Transition arc : node.transitions()) {
        double expected = arc.target().data().value(0) == 1 ? 0.3 : 0.7;
        assertThat(arc.probability()).isCloseTo(expected, within(0.025));
      }
    }
  }

  @Test
  void nodesWithEqualDataAndDifferentFuturesStayApart() {
    ProgramBuilder model = StochasticProgram.minimize("forecast");
    model.addStage("start");
    model.addStage("signal");
    Parameter cost = Parameter.cost(model.addStage("end").addVariable("x", 0));
    model.root().addChild("good", 0.5, Outcome.none()).addChild("low", 1, Outcome.of(cost, 1));
    model.root().addChild("bad", 0.5, Outcome.none()).addChild("high", 1, Outcome.of(cost, 2));
    assertThat(Sampler.monteCarlo(1).tree(model.build(), 100).treeNodeCounts())
        .containsExactly(1, 2, 2);
  }

  @Test
  void stagesThatNoPathReachesAreLeftOut() {
    ProgramBuilder model = StochasticProgram.minimize("rare");
    List.of("a", "b", "c").forEach(model::addStage);
    model.root().addChild("ends", 1 - 1e-9, Outcome.none());
    NodeBuilder goesOn = model.root().addChild("goes on", 1e-9, Outcome.none());
    goesOn.addChild("last", 1, Outcome.none());
    StochasticProgram program = model.build();
    assertThat(Sampler.monteCarlo(1).tree(program, 10).stages()).hasSize(2);
    assertThat(Sampler.monteCarlo(1).paths(program, 10)).allMatch(path -> path.size() == 2);
  }

  @Test
  void theSeedAndTheStreamDecideTheSample() {
    StochasticProgram program = coins(5, 5);
    Sampler sampler = Sampler.monteCarlo(7);
    assertThat(sampler.paths(program, 5))
        .isEqualTo(Sampler.monteCarlo(7).paths(program, 5))
        .isNotEqualTo(Sampler.monteCarlo(8).paths(program, 5))
        .isNotEqualTo(sampler.stream(0).paths(program, 5));
    assertThat(sampler.stream(1).paths(program, 5))
        .isNotEqualTo(Sampler.monteCarlo(8).stream(0).paths(program, 5));
  }

  @Test
  void latinHypercubeFillsEveryStratumOnceAndPairsThemAtRandom() {
    ProgramBuilder model = StochasticProgram.minimize("square");
    model.addStage("start");
    StageBuilder stage = model.addStage("end");
    stage.addRandom(Distribution.uniform(Parameter.cost(stage.addVariable("x", 0)), 0, 1000));
    stage.addRandom(Distribution.uniform(Parameter.cost(stage.addVariable("y", 0)), 0, 1000));
    Node node = Sampler.latinHypercube(3).outcomes(model.build(), 1000).nodes(1).get(0);
    List<Outcome> drawn = ((DiscreteDistribution) node.distributions().get(0)).outcomes();
    for (int position : List.of(0, 1)) {
      assertThat(drawn.stream().mapToInt(outcome -> (int) outcome.value(position)).sorted())
          .containsExactlyElementsOf(IntStream.range(0, 1000).boxed().toList());
    }
    assertThat(drawn.stream().filter(o -> o.value(0) < 500 && o.value(1) < 500).count())
        .isBetween(220L, 280L);
  }

  @Test
  void sampledOutcomesKeepTheGraphAndMergeByFrequency() {
    StochasticProgram program = coins(3, 1);
    StochasticProgram sample = Sampler.latinHypercube(1).outcomes(program, 10);
    assertThat(sample.nodes()).isEqualTo(program.nodes());
    for (Node node : sample.nodes().subList(1, 3)) {
      assertThat(node.outcomeCount()).isEqualTo(2);
      assertThat(node.probability(0)).isEqualTo(node.outcome(0).value(0) == 1 ? 0.3 : 0.7);
    }
  }

  @Test
  void stepsSpellOutWhatAnOutcomeLeavesAtItsBaseValue() {
    ProgramBuilder model = StochasticProgram.minimize("sparse");
    model.addStage("start");
    StageBuilder stage = model.addStage("end");
    Parameter cost = Parameter.cost(stage.addVariable("x", 3));
    stage.addRandom(
        Distribution.discrete(
            List.of(Outcome.none(), Outcome.of(cost, 5)), new double[] {0.5, 0.5}));
    assertThat(Sampler.latinHypercube(1).paths(model.build(), 2))
        .extracting(path -> path.get(1).outcome())
        .containsExactlyInAnyOrder(Outcome.of(cost, 3), Outcome.of(cost, 5));
  }

  @Test
  void neitherWidthNorDepthIsEnumerated() {
    assertThat(Sampler.monteCarlo(1).tree(coins(2, 240), 500).scenarioCount())
        .contains(BigInteger.valueOf(500));
    assertThat(Sampler.monteCarlo(1).tree(coins(10_000, 1), 3).nodes(9_999)).hasSize(3);
  }

  @Test
  void impossibleSizesAreRefused() {
    assertThatThrownBy(() -> Sampler.monteCarlo(1).tree(coins(2, 1), 0))
        .hasMessageContaining("at least 1");
    assertThatThrownBy(() -> Sampler.monteCarlo(1).tree(coins(2, 240), Integer.MAX_VALUE))
        .isInstanceOf(UnsupportedProgramException.class)
        .hasMessageContaining("draw a smaller one");
  }
}
