package org.coppice.fit;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import java.util.Map;
import org.coppice.benders.BendersSolver;
import org.coppice.fit.ScenarioGraph.Point;
import org.coppice.model.ProgramBuilder;
import org.coppice.model.StageBuilder;
import org.coppice.model.StochasticProgram;
import org.junit.jupiter.api.Test;

class LatticeTest {
  private static final double NONE = Double.NaN;
  private static final History FOUR =
      History.of("x", new double[][] {{1, 10}, {3, 30}, {21, 32}, {23, 34}});

  @Test
  void nodesAreMeansAndTransitionsAreCounts() {
    Lattice lattice = Lattice.fit(FOUR, 2);
    assertThat(lattice.nodes(0))
        .containsExactly(
            new Point(List.of(2.0), 0.5, Map.of(0, 0.5, 1, 0.5)),
            new Point(List.of(22.0), 0.5, Map.of(1, 1.0)));
    assertThat(lattice.nodes(1))
        .containsExactly(
            new Point(List.of(10.0), 0.25, Map.of()), new Point(List.of(32.0), 0.75, Map.of()));
    assertThat(lattice.error()).isCloseTo((2 + 2 * Math.sqrt(5)) / 4, within(1e-12));
    assertThat(lattice.warnings()).isEmpty();
  }

  @Test
  void consecutivePathsLeadIntoOneAnother() {
    History years = FOUR.asConsecutive();
    Lattice lattice = Lattice.fit(years, 2);
    assertThat(lattice.nodes(1).stream().map(Point::successors))
        .containsExactly(Map.of(0, 1.0), Map.of(1, 1.0));
    assertThat(lattice.continuing(years).start()).isEqualTo(Map.of(1, 1.0));
    Lattice later = lattice.continuing(History.of("x", new double[][] {{5, NONE}}));
    assertThat(later.firstPeriod()).isOne();
    assertThat(later.start()).isEqualTo(Map.of(0, 0.5, 1, 0.5));
  }

  @Test
  void periodsAreMatchedByTheirNames() {
    History years =
        History.of("x", new double[][] {{1, 10, 100}, {2, 20, 200}, {3, 30, 300}}).asConsecutive();
    Lattice lattice = Lattice.fit(years.startingAt(1), 1);
    assertThat(lattice.continuing(years).periodsFromFirst()).containsExactly("1", "2", "3");
    ProgramBuilder model = StochasticProgram.minimize("late start");
    Feed feed = lattice.feed(model);
    feed.addTo(model.addRandomFirstStage("first"));
    StochasticProgram program = model.build();
    assertThat(feed.replay(program, years).get("3").get(1).outcome().value(0)).isEqualTo(30);
    assertThatIllegalArgumentException()
        .isThrownBy(() -> feed.replay(program, FOUR))
        .withMessageContaining("the fit has 3 periods from 2, and the history's paths have 2");
  }

  @Test
  void unitsDoNotDecideTheClusters() {
    History history =
        History.simulate(
            List.of("huge", "tiny"),
            200,
            1,
            random -> new double[][] {{1e9 * random.nextGaussian(), 1e-9 * random.nextInt(2)}});
    assertThat(Lattice.fit(history, 2).nodes(0).stream().map(node -> node.values().get(1)))
        .containsExactlyInAnyOrder(0.0, 1e-9);
  }

  /** Low and high alternate in pairs, so each is followed by either half of the time. */
  @Test
  void aLatticeGoesRoundACycle() {
    History history = History.of("x", new double[][] {{1}, {1}, {3}, {3}, {1}}).asConsecutive();
    ProgramBuilder model = StochasticProgram.minimize("cycle").discount(0.5);
    Feed feed = Lattice.fit(history, 2).continuing(history).feed(model);
    StageBuilder stage = model.addRandomFirstStage("always");
    stage.addObjective(feed.addTo(stage).get(0));
    feed.repeatFrom(stage, Map.of());
    StochasticProgram program = model.build();
    assertThat(BendersSolver.create().solve(program).lowerBound()).isCloseTo(4, within(1e-2));
    assertThat(
            feed.replay(program, history).get("1").stream()
                .skip(1)
                .map(step -> step.node(program).name()))
        .containsExactly("1", "1", "2", "2", "1");
  }

  @Test
  void poorDataIsNamed() {
    assertThatIllegalArgumentException()
        .isThrownBy(() -> Lattice.fit(FOUR, 3))
        .withMessageContainingAll("too little data", "needs 6", "period 1 has 4");
    assertThatIllegalArgumentException()
        .isThrownBy(() -> Lattice.fit(History.of("x", new double[][] {{7}, {7}, {7}, {7}})))
        .withMessage("x is constant, so nothing is random");
    double[][][] values = {{{1, 5}}, {{2, 5}}, {{NONE, 5}}, {{8, 5}}, {{9, 5}}};
    Lattice lattice = Lattice.fit(History.of(List.of("x", "y"), values), 2);
    assertThat(lattice.warnings())
        .containsExactly(
            "y is constant, and will be taken as certain",
            "1 of the history's 5 periods lack a value, and the fit leaves them out");
    assertThat(lattice.nodes(0).stream().map(Point::values))
        .containsExactly(List.of(1.5, 5.0), List.of(8.5, 5.0));
  }

  @Test
  void aFitToIndependentPathsEndsWithThem() {
    ProgramBuilder model = StochasticProgram.minimize("long");
    Feed feed = Lattice.fit(FOUR, 2).feed(model);
    feed.addTo(model.addRandomFirstStage("a"));
    feed.addTo(model.addStage("b"));
    assertThatIllegalArgumentException()
        .isThrownBy(() -> feed.addTo(model.addStage("c")))
        .withMessageContaining("ends after 2 periods");
  }
}
