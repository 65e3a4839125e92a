package org.coppice.fit;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.within;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.coppice.fit.ScenarioGraph.Point;
import org.coppice.model.DiscreteDistribution;
import org.coppice.model.Outcome;
import org.coppice.model.Parameter;
import org.coppice.model.ProgramBuilder;
import org.coppice.model.StochasticProgram;
import org.junit.jupiter.api.Test;

class ReductionTest {
  private static final int PERIODS = 4;
  private static final History WALKS =
      History.simulate(
          List.of("x"),
          600,
          1,
          random -> {
            double[][] path = new double[PERIODS][1];
            for (int t = 0; t < PERIODS; t++) {
              path[t][0] = (t == 0 ? 0 : path[t - 1][0]) + random.nextGaussian();
            }
            return path;
          });

  /** A sample gets the best probabilities that it could have, which favours it. */
  @Test
  void aSetsErrorFallsAndBeatsEverySample() {
    SplittableRandom random = new SplittableRandom(2);
    double before = Double.POSITIVE_INFINITY;
    for (int size : new int[] {5, 10, 20, 40, 80}) {
      var samples =
          IntStream.range(0, 20)
              .mapToDouble(
                  k -> distance(random.ints(0, 600).distinct().limit(size).boxed().toList()))
              .summaryStatistics();
      double error = ScenarioSet.reduce(WALKS, size).error();
      System.out.printf("set of %d: %.3f, samples %s%n", size, error, samples);
      assertThat(error).isLessThan(before).isLessThan(samples.getMin());
      before = error;
    }
    assertThat(ScenarioSet.reduce(WALKS, 600).error()).isZero();
  }

  @Test
  void aTreesErrorFallsAndBeatsEverySampledTree() {
    SplittableRandom random = new SplittableRandom(2);
    double before = Double.POSITIVE_INFINITY;
    for (int branches = 2; branches <= 4; branches++) {
      int count = branches;
      var samples =
          IntStream.range(0, 20).mapToDouble(k -> sampledTree(count, random)).summaryStatistics();
      double error = ScenarioTree.reduce(WALKS, (int) Math.pow(count, PERIODS)).error();
      System.out.printf("tree with %d branches: %.3f, samples %s%n", count, error, samples);
      assertThat(error).isLessThan(before).isLessThan(samples.getMin());
      before = error;
    }
  }

  /** Children are drawn from the true process, and a path goes to the nearest one. */
  private static double sampledTree(int branches, SplittableRandom random) {
    Map<String, double[]> children = new HashMap<>();
    double sum = 0;
    for (int path = 0; path < 600; path++) {
      String node = "";
      double value = 0;
      double square = 0;
      for (int t = 0; t < PERIODS; t++) {
        double parent = value;
        double seen = WALKS.value(path, t, 0);
        double[] next =
            children.computeIfAbsent(
                node,
                n ->
                    DoubleStream.generate(() -> parent + random.nextGaussian())
                        .limit(branches)
                        .toArray());
        value =
            DoubleStream.of(next)
                .boxed()
                .min(Comparator.comparingDouble(x -> Math.abs(x - seen)))
                .orElseThrow();
        node += " " + value;
        square += (value - seen) * (value - seen);
      }
      sum += Math.sqrt(square);
    }
    return sum / 600;
  }

  @Test
  void theSelectionIsThatOfThePlainGreedyRule() {
    List<Integer> kept = new ArrayList<>();
    while (kept.size() < 6) {
      kept.add(
          IntStream.range(0, 600)
              .boxed()
              .min(
                  Comparator.comparingDouble(
                      k ->
                          distance(
                              IntStream.concat(kept.stream().mapToInt(n -> n), IntStream.of(k))
                                  .boxed()
                                  .toList())))
              .orElseThrow());
    }
    ScenarioSet set = ScenarioSet.reduce(WALKS, 6);
    assertThat(set.paths()).isEqualTo(kept.stream().map(WALKS.paths()::get).toList());
    assertThat(set.error()).isCloseTo(distance(kept), within(1e-12));
  }

  @Test
  void weightsMoveToTheNearestScenario() {
    History history = History.of("x", new double[][] {{0}, {1}, {10}, {12}});
    ScenarioSet set = ScenarioSet.reduce(history, new double[] {1, 5, 1, 3}, 2);
    DiscreteDistribution outcomes =
        set.distribution(path -> Outcome.of(Parameter.constant(1), path[0][0]));
    assertThat(outcomes.outcomes().stream().map(outcome -> outcome.value(0)))
        .containsExactly(1.0, 12.0);
    assertThat(outcomes.probability(0)).isEqualTo(0.6);
    assertThat(set.error()).isCloseTo(0.3, within(1e-12));
    assertThatIllegalArgumentException()
        .isThrownBy(() -> ScenarioSet.reduce(history, 5))
        .withMessageContaining("too little data");
  }

  @Test
  void aTreeKeepsTheMeansAndItsShape() {
    ScenarioTree tree = ScenarioTree.withBranches(WALKS, List.of(3, 2, 2), 1);
    assertThat(IntStream.range(0, PERIODS).map(t -> tree.nodes(t).size()))
        .containsExactly(3, 6, 12, 12);
    double mean = 0;
    for (Point leaf : tree.nodes(3)) {
      mean += leaf.probability() * leaf.values().get(0);
    }
    assertThat(mean)
        .isCloseTo(
            IntStream.range(0, 600).mapToDouble(k -> WALKS.value(k, 3, 0)).sum() / 600,
            within(1e-12));
  }

  @Test
  void aSetKnowsItsFutureAndATreeDoesNot() {
    StochasticProgram tree = program(ScenarioTree.reduce(WALKS, 40));
    assertThat(tree.scenarioCount().orElseThrow()).isEqualTo(40);
    assertThat(tree.warnings()).isEmpty();
    assertThat(program(ScenarioSet.reduce(WALKS, 40)).warnings())
        .singleElement()
        .asString()
        .contains("knows its future");
  }

  private static StochasticProgram program(Fit fit) {
    ProgramBuilder model = StochasticProgram.minimize("walk");
    Feed feed = fit.feed(model);
    model.addStage("start");
    fit.periods().forEach(period -> feed.addTo(model.addStage(period)));
    return model.build();
  }

  private static double distance(List<Integer> kept) {
    double sum = 0;
    for (int path = 0; path < 600; path++) {
      double least = Double.POSITIVE_INFINITY;
      for (int other : kept) {
        double square = 0;
        for (int t = 0; t < PERIODS; t++) {
          double difference = WALKS.value(path, t, 0) - WALKS.value(other, t, 0);
          square += difference * difference;
        }
        least = Math.min(least, square);
      }
      sum += Math.sqrt(least);
    }
    return sum / 600;
  }
}
