package org.coppice.benders;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.ShrinkingMode;
import org.coppice.extensive.ExtensiveSolver;
import org.coppice.model.Constraint;
import org.coppice.model.Distribution;
import org.coppice.model.Expression;
import org.coppice.model.Node;
import org.coppice.model.Outcome;
import org.coppice.model.Parameter;
import org.coppice.model.ProgramBuilder;
import org.coppice.model.StageBuilder;
import org.coppice.model.StochasticProgram;
import org.coppice.model.Variable;
import org.coppice.solver.Result;
import org.coppice.solver.Status;
import org.junit.jupiter.api.Test;

/** Reading cuts, and adding one's own. */
class ValueFunctionTest {
  private static final StochasticProgram HYDRO = Reservoir.full();
  private static final Node WEEK_2 = HYDRO.node(2, "week 2");
  private static final Variable VOLUME = HYDRO.stage(2).variable("volume");

  /** The last week buys at 150 what the volume and the inflow lack of 150. */
  private static double lastWeek(double volume) {
    double cost = 0;
    for (double inflow : Reservoir.INFLOWS) {
      cost += 150 * Math.max(0, 150 - volume - inflow) / 3;
    }
    return cost;
  }

  @Test
  void cutsLieBelowTheTrueFunctionAndTouchItWhereThePolicyGoes() {
    BendersResult result = BendersSolver.create().solve(HYDRO);
    ValueFunction function = result.policy().valueFunction(WEEK_2);
    assertThat(function.state()).isEqualTo(Map.of("volume", VOLUME));
    for (double volume = 0; volume <= 200; volume += 12.5) {
      double listed = 0;
      for (int group = 0; group < function.groupWeights().length; group++) {
        double highest = Double.NEGATIVE_INFINITY;
        for (ValueFunction.Cut cut : function.cuts()) {
          double value = cut.intercept() + cut.slopes().get("volume") * volume;
          highest = cut.group() == group ? Math.max(highest, value) : highest;
        }
        listed += function.groupWeights()[group] * highest;
      }
      assertThat(function.value(Map.of("volume", volume)))
          .isCloseTo(listed, within(1e-9))
          .isLessThanOrEqualTo(lastWeek(volume) + 1e-9);
    }
    result.solution().orElseThrow().children().stream()
        .flatMap(first -> first.children().stream())
        .forEach(
            second ->
                assertThat(function.value(second::value))
                    .isCloseTo(lastWeek(second.value(VOLUME)), within(1e-3)));
    assertThatThrownBy(() -> function.value(Map.of("level", 1))).hasMessageContaining("[volume]");
  }

  @Test
  void isInTheProgramsOwnSense() {
    StochasticProgram program = Models.newsvendor();
    ValueFunction day =
        BendersSolver.create().solve(program).policy().valueFunction(program.root());
    assertThat(day.value(Map.of("buy", 5))).isCloseTo(7.5, within(1e-9));
    assertThat(day.slope(Map.of("buy", 5)).get("buy")).isCloseTo(1.5, within(1e-9));
    assertThat(Policy.untrained(program).valueFunction(program.root()).value(buy -> 5)).isNaN();
  }

  @Test
  void aPolicyWithMergedSubtreesResumesAndHasTheExactFunction() {
    StochasticProgram program = Reservoir.of(200, 50);
    Node week = program.node(1, "week 1");
    Policy stored =
        Policy.load(
            Path.of(
                System.getProperty("coppice.root"),
                "test-data/policies/reservoir-subtrees-v3.policy"),
            program);
    Result resumed = BendersSolver.builder().startFrom(stored).build().solve(program);
    assertThat(resumed.objective())
        .isCloseTo(ExtensiveSolver.create().solve(program).objective(), within(1e-2));
    ValueFunction function = stored.valueFunction(week);
    assertThat(function.isExact()).isTrue();
    double slope = function.slope(Map.of("volume", 210)).get("volume");
    assertThat(function.value(Map.of("volume", 211)) - function.value(Map.of("volume", 210)))
        .isCloseTo(slope, within(1e-6))
        .isNegative();
    Result rest =
        ExtensiveSolver.create()
            .solve(
                program.withNodes(
                    node ->
                        node.equals(week)
                            ? Outcome.builder()
                                .fix(program.stage(1).variable("volume"), 100)
                                .build()
                            : node.data(),
                    Node::distributions));
    assertThat(function.value(Map.of("volume", 100))).isCloseTo(rest.objective(), within(1e-6));
  }

  @Test
  void namesLaggedStatesAndKnowsWhereTheProcessCannotGoOn() {
    ProgramBuilder model = StochasticProgram.minimize("lags");
    Variable first = model.addStage("1").addVariable("order", 1);
    Variable second = model.addStage("2").addVariable("order", 2);
    StageBuilder last = model.addStage("3");
    last.addConstraint("enough", first.plus(second).atLeast(5));
    StochasticProgram program = model.build();
    ValueFunction function =
        BendersSolver.create().solve(program).policy().valueFunction(program.node(1, "2"));
    assertThat(function.value(Map.of("order[t-1]", 2, "order", 3))).isCloseTo(0, within(1e-9));
    assertThat(function.value(Map.of("order[t-1]", 2, "order", 2))).isInfinite().isPositive();
  }

  @Test
  void theStateThatClosesACycleIsTheNodesOwn() {
    ProgramBuilder model = StochasticProgram.minimize("rent").discount(0.5);
    Variable opening = model.addInitialState("stock", 4);
    StageBuilder year = model.addRandomFirstStage("year");
    Variable stock = year.addVariable("stock", 1, 0, 10);
    year.addConstraint("keep", stock.atLeast(opening));
    StochasticProgram program = model.repeatFrom(year, Map.of(opening, stock)).build();
    ValueFunction function =
        BendersSolver.builder()
            .prove()
            .build()
            .solve(program)
            .policy()
            .valueFunction(program.node(1, "year"));
    assertThat(function.state()).isEqualTo(Map.of("stock", stock));
    assertThat(function.value(Map.of("stock", 4))).isCloseTo(4 * (0.5 / (1 - 0.5)), within(1e-4));
  }

  @Test
  void aWrongCutThatWasTakenOnTrustIsNoticedWhereAPolicyRefutesIt() {
    StochasticProgram program = Models.inventory(12, 1, 2, 3);
    Policy wrong = Policy.untrained(program).withCuts(program.root(), List.of(Expression.of(500)));
    Result result = BendersSolver.builder().startFrom(wrong).build().solve(program);
    assertThat(result.status()).isEqualTo(Status.NUMERICAL_FAILURE);
    assertThat(result.diagnosis().orElseThrow().message()).contains("of your own");
  }

  @Test
  void ownCutsJoinTheTrainedOnesWithoutLoss() {
    Policy trained = BendersSolver.builder().iterationLimit(2).build().solve(HYDRO).policy();
    Expression steep = VOLUME.times(-150).plus(15_000);
    Expression gentle = VOLUME.times(-50).plus(7_500);
    Policy policy = trained.withCuts(WEEK_2, List.of(steep, gentle));
    for (double volume = 0; volume <= 200; volume += 5) {
      Map<String, Double> state = Map.of("volume", volume);
      double own = Math.max(15_000 - 150 * volume, 7_500 - 50 * volume);
      assertThat(policy.valueFunction(WEEK_2).value(state))
          .isCloseTo(Math.max(own, trained.valueFunction(WEEK_2).value(state)), within(1e-6));
    }
    Result result = BendersSolver.builder().startFrom(policy).build().solve(HYDRO);
    assertThat(result.status()).isEqualTo(Status.OPTIMAL);
    assertThat(result.objective()).isCloseTo(Reservoir.OPTIMUM, within(1e-2));
  }

  @Test
  void aCutBoundsTheWholeFutureWhenProbabilitiesMissOne() {
    ProgramBuilder model = StochasticProgram.minimize("heavy");
    Variable make = model.addStage("now").addVariable("make", 1, 0, 100);
    StageBuilder later = model.addStage("later");
    Constraint demand =
        later.addConstraint("demand", make.plus(later.addVariable("rush", 0.5)).atLeast(0));
    later.addRandom(
        Distribution.discrete(
            Parameter.rhs(demand), new double[] {10, 30}, new double[] {0.51, 0.5}));
    StochasticProgram program = model.build();
    double optimum = 0.5 * (0.51 * 10 + 0.5 * 30);
    checkTightCut(program, program.root(), make.times(-0.5 * 1.01).plus(optimum), optimum);
  }

  @Test
  void aCutBoundsTheDiscountedFutureOfACycle() {
    ProgramBuilder model = StochasticProgram.minimize("annuity");
    Variable opening = model.addStage("start").addVariable("stock", 0, 0, 0);
    StageBuilder year = model.addStage("year");
    Variable stock = year.addVariable("stock", 0, 0, 0);
    year.addConstraint(
        "sale", year.addVariable("sold", -1, 0, 1).plus(stock).atMost(opening.plus(1)));
    StochasticProgram program =
        model.repeatFrom(year, Map.of(opening, stock)).discountAfter(year, 0.5).build();
    // Each year earns 1, so all after the first are worth 1/2 + 1/4 + ... = 1.
    checkTightCut(program, program.node(1, "year"), Expression.of(-1), -2);
  }

  @Test
  void aPolicyTrainedOnPartitionsTakesACut() {
    ProgramBuilder model = StochasticProgram.minimize("machines");
    Variable[] before = model.addStage("start").addVariables("stock", 2, 1, 0, 5);
    for (int t = 1; t <= 2; t++) {
      StageBuilder day = model.addStage("day " + t);
      Variable[] stock = day.addVariables("stock", 2, 1, 0, 5);
      for (int k = 0; k < 2; k++) {
        Constraint need =
            day.addConstraint(
                "need " + k, before[k].plus(day.addVariable("rush " + k, 4)).atLeast(1));
        day.addRandom(Distribution.equallyLikely(Parameter.coefficient(need, before[k]), 0, 1));
      }
      before = stock;
    }
    StochasticProgram program = model.build();
    BendersSolver.Builder solver = BendersSolver.builder().exactBudget(5).iterationLimit(10);
    Policy informed =
        solver
            .build()
            .solve(program)
            .policy()
            .withCuts(program.node(1, "day 1"), List.of(Expression.of(4)));
    // For each machine and day: 1 for stock, and 4 for a rush half of the time.
    assertThat(solver.startFrom(informed).build().solve(program).lowerBound())
        .isCloseTo(12, within(1e-5));
  }

  /** Checks that a cut which is exact at the state 0 changes neither value nor optimum. */
  private static void checkTightCut(
      StochasticProgram program, Node node, Expression cut, double optimum) {
    Policy trained = BendersSolver.builder().prove().build().solve(program).policy();
    for (Policy start : List.of(Policy.untrained(program), trained)) {
      Policy informed = start.withCuts(node, List.of(cut));
      assertThat(informed.valueFunction(node).value(variable -> 0))
          .isCloseTo(cut.constant(), within(1e-5));
      Result result = BendersSolver.builder().prove().startFrom(informed).build().solve(program);
      assertThat(result.status()).isEqualTo(Status.OPTIMAL);
      assertThat(result.objective()).isCloseTo(optimum, within(1e-5));
    }
  }

  @Test
  void refusesACutThatIsWrongOnlyWhereASolveWouldNeverLook() {
    Policy policy = Policy.untrained(HYDRO);
    assertThatThrownBy(() -> policy.withCuts(WEEK_2, List.of(VOLUME.minus(199).times(1e4))))
        .isInstanceOf(IllegalArgumentException.class)
        .hasMessageContainingAll("volume = 200", "gives 10000");
    assertThatThrownBy(() -> policy.withCuts(WEEK_2, List.of(HYDRO.stage(2).variable("hydro"))))
        .hasMessageContaining("not in the state");
    StochasticProgram selling = Models.newsvendor();
    Variable buy = selling.stage(0).variable("buy");
    assertThat(
            Policy.untrained(selling).withCuts(selling.root(), List.of(buy.times(1.5))).cutCount())
        .isEqualTo(1);
    assertThatThrownBy(() -> Policy.untrained(selling).withCuts(selling.root(), List.of(buy)))
        .hasMessageContaining("does not bound");
  }

  @Property(tries = 80, seed = "11", shrinking = ShrinkingMode.OFF)
  void aTangentIsAcceptedAnywhereAndLeavesTheAnswerAlone(@ForAll int seed) {
    StochasticProgram program = RandomPrograms.of(seed);
    Result expected = ExtensiveSolver.create().solve(program);
    Node node = program.nodes().get(Math.floorMod(seed, Math.max(1, program.nodes().size() / 2)));
    Policy policy = BendersSolver.builder().iterationLimit(3).build().solve(program).policy();
    ValueFunction function = policy.valueFunction(node);
    double value = function.value(variable -> 0);
    if (Double.isFinite(value) && !node.transitions().isEmpty()) {
      Expression.Builder tangent = Expression.builder().add(value);
      function
          .slope(variable -> 0)
          .forEach((name, slope) -> tangent.add(slope, function.state().get(name)));
      policy = policy.withCuts(node, List.of(tangent.build()));
    }
    Agreement.check(BendersSolver.builder().startFrom(policy), expected);
  }
}
