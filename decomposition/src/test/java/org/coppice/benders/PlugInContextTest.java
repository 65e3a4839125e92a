package org.coppice.benders;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.within;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.coppice.benders.FeatureMatrixTest.Kind;
import org.coppice.benders.strategy.Iteration;
import org.coppice.benders.strategy.PathSampling;
import org.coppice.benders.strategy.PoolSelection;
import org.coppice.benders.strategy.Technique;
import org.coppice.benders.strategy.TrialPoints;
import org.coppice.model.Constraint;
import org.coppice.model.Distribution;
import org.coppice.model.Expression;
import org.coppice.model.Parameter;
import org.coppice.model.ProgramBuilder;
import org.coppice.model.StageBuilder;
import org.coppice.model.StochasticProgram;
import org.coppice.model.Variable;
import org.coppice.solver.SolveOptions;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** What listeners, path samplings and pool selections are told. */
class PlugInContextTest {
  private static final double[] RAIN = {1e5, 3e5, 7e5};

  /** The level adds up the rain, so the state on a path is known. Its units call for scaling. */
  private static StochasticProgram barrel() {
    ProgramBuilder model = StochasticProgram.minimize("barrel");
    Expression before = Expression.of(0);
    for (int t = 0; t < 12; t++) {
      StageBuilder day = model.addStage("day " + t);
      Variable level = day.addVariable("level");
      Constraint balance = day.addConstraint("balance", level.minus(before).equalTo(0));
      day.addConstraint("rim", level.minus(day.addVariable("excess", 1e-5)).atMost(3.6e5 * t));
      if (t > 0) {
        day.addRandom(Distribution.equallyLikely(Parameter.rhs(balance), RAIN));
      }
      before = level;
    }
    return model.build();
  }

  private static BendersSolver.Builder sampling(int paths, int passes) {
    return BendersSolver.builder()
        .without(Technique.SCENARIO_AGGREGATION)
        .trialPoints(TrialPoints.sampled(paths))
        .statisticalGap(0)
        .iterationLimit(passes);
  }

  @Test
  void pathsFollowThePickedOutcomesAndSeeTheirOwnStateAndHistory() {
    Map<List<Integer>, Double> levels = new HashMap<>();
    List<Integer> ended = new ArrayList<>();
    PathSampling historical =
        PathSampling.picking(
            next -> {
              assertThat(next.pass()).isEqualTo(ended.size() + 1);
              assertThat(next.pathCount()).isEqualTo(3);
              assertThat(next.stateVariables()).map(Variable::name).containsExactly("level");
              List<Integer> path = List.of(next.pass(), next.path());
              double level = levels.getOrDefault(path, 0.0);
              assertThat(next.state()[0]).isCloseTo(level, within(1e-3));
              assertThat(next.history()).hasSize(next.stage());
              assertThat(
                      next.history().stream().skip(1).mapToDouble(s -> s.outcome().value(0)).sum())
                  .isEqualTo(level);
              int position = (next.pass() + next.path() * next.stage()) % 3;
              levels.put(path, level + next.outcome(position).value(0));
              return position;
            });
    sampling(3, 2)
        .pathSampling(historical)
        .listener(pass -> ended.add(pass.number()))
        .build()
        .solve(barrel());
    assertThat(levels).containsKeys(List.of(1, 0), List.of(1, 2), List.of(2, 1));
    assertThat(levels.get(List.of(1, 0))).isEqualTo(11 * RAIN[1]);
  }

  @Test
  void pathsShareTheRandomNumbersOfOneStagePassAndSeed() {
    Map<List<Integer>, Double> drawn = new HashMap<>();
    Map<List<Integer>, Double> own = new HashMap<>();
    for (int seed : new int[] {1, 2, 1}) {
      PathSampling stratified =
          PathSampling.picking(
              next -> {
                double share = next.sharedRandom().nextDouble();
                own.put(
                    List.of(seed, next.pass(), next.stage(), next.path()),
                    next.random().nextDouble());
                assertThat(next.sharedRandom().nextDouble()).isNotEqualTo(share);
                assertThat(
                        drawn.computeIfAbsent(
                            List.of(seed, next.pass(), next.stage()), key -> share))
                    .isEqualTo(share);
                return next.positionAt((next.path() + share) / next.pathCount());
              });
      sampling(3, 2)
          .options(SolveOptions.defaults().withSeed(seed))
          .pathSampling(stratified)
          .build()
          .solve(barrel());
    }
    assertThat(drawn.values()).hasSize(2 * 2 * 11).doesNotHaveDuplicates();
    assertThat(own.values()).hasSize(3 * drawn.size()).doesNotHaveDuplicates();
  }

  @Test
  void refusesAPickThatIsNoOutcome() {
    BendersSolver solver = sampling(1, 1).pathSampling(PathSampling.picking(next -> 3)).build();
    assertThatIllegalArgumentException()
        .isThrownBy(() -> solver.solve(barrel()))
        .withMessageContaining("position 3, but stage 1 has the outcomes 0 to 2");
  }

  @ParameterizedTest
  @EnumSource(names = {"MULTISTAGE", "PROOF", "CYCLE", "PARTITIONS", "INTEGER_MULTISTAGE"})
  void oneSidedPicksAndConstantThinningLeaveTheBoundsTrue(Kind kind) {
    List<Integer> stages = new ArrayList<>();
    PathSampling first =
        PathSampling.picking(
            next -> {
              assertThat(next.state()).hasSameSizeAs(next.stateVariables());
              assertThat(next.path()).isBetween(0, next.pathCount() - 1);
              stages.add(next.stage());
              return 0;
            });
    Mill mill = kind.mill();
    BendersResult result =
        kind.solver()
            .pathSampling(first)
            .poolSelection(PoolSelection.levelOne().when(growth -> true))
            .iterationLimit(30)
            .build()
            .solve(mill.program());
    assertThat(stages).isNotEmpty();
    assertThat(result.lowerBound()).isFinite().isLessThanOrEqualTo(mill.optimum() + 1e-6);
  }

  @Test
  void aSelectionIsAskedOnItsOwnSchedule() {
    List<Integer> askedAfter = new ArrayList<>();
    List<Integer> ended = new ArrayList<>();
    PoolSelection noting =
        pool -> {
          askedAfter.add(ended.size());
          return PoolSelection.all().keep(pool);
        };
    sampling(2, 8)
        .poolSelection(
            noting.when(
                growth -> {
                  assertThat(growth.newCutCount()).isBetween(1, growth.cutCount());
                  assertThat(growth.suggestion()).isFalse();
                  return growth.passes() >= 3;
                }))
        .listener(pass -> ended.add(pass.number()))
        .build()
        .solve(Models.inventory(40));
    assertThat(askedAfter).contains(3, 6).doesNotContain(0, 1, 2);
  }

  @ParameterizedTest
  @EnumSource
  void workAndNodeSolvesGrowAndDoNotDependOnThreads(Kind kind) {
    List<List<Long>> counts = new ArrayList<>();
    for (int threads = 1; threads <= 2; threads++) {
      List<Iteration> passes = new ArrayList<>();
      BendersResult result =
          kind.solver()
              .options(SolveOptions.defaults().withThreads(threads))
              .iterationLimit(12)
              .listener(passes::add)
              .build()
              .solve(kind.mill().program());
      assertThat(passes.stream().map(Iteration::work).toList()).isSorted().last().isNotEqualTo(0L);
      assertThat(passes.get(passes.size() - 1).nodeSolves()).isBetween(1L, result.nodeSolves());
      counts.add(passes.stream().map(pass -> pass.work() + pass.nodeSolves()).toList());
    }
    assertThat(counts.get(1)).isEqualTo(counts.get(0));
  }
}
