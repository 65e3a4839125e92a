package org.coppice.extensive;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatExceptionOfType;
import static org.assertj.core.api.Assertions.within;

import java.time.Duration;
import java.util.List;
import org.coppice.model.Constraint;
import org.coppice.model.Distribution;
import org.coppice.model.Expression;
import org.coppice.model.Node;
import org.coppice.model.Outcome;
import org.coppice.model.Parameter;
import org.coppice.model.ProgramBuilder;
import org.coppice.model.RiskMeasure;
import org.coppice.model.Sense;
import org.coppice.model.StageBuilder;
import org.coppice.model.StochasticProgram;
import org.coppice.model.Variable;
import org.coppice.solver.Audit;
import org.coppice.solver.Cancellation;
import org.coppice.solver.Diagnosis;
import org.coppice.solver.NodeSolution;
import org.coppice.solver.Result;
import org.coppice.solver.SolveOptions;
import org.coppice.solver.Status;
import org.coppice.solver.UnsupportedProgramException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ExtensiveSolverTest {
  private static final double INFINITY = Double.POSITIVE_INFINITY;

  private final ProgramBuilder model = StochasticProgram.minimize("test");
  private final StageBuilder now = model.addStage("now");
  private final StageBuilder later = model.addStage("later");

  /** Beyond what doubles can resolve a solver may give up, but it must not be wrong. */
  private static void assertOptimumOrFailure(
      StochasticProgram program, double expected, boolean mayFail) {
    Result result = ExtensiveSolver.create().solve(program);
    if (mayFail && result.status() == Status.NUMERICAL_FAILURE) {
      assertThat(result.diagnosis().orElseThrow().message()).contains("Magnitudes");
      assertThat(expected).isBetween(result.lowerBound() - 1e-6, result.upperBound() + 1e-6);
    } else {
      assertOptimum(result, expected);
    }
  }

  private static Result assertOptimum(StochasticProgram program, double expected) {
    return assertOptimum(ExtensiveSolver.create().solve(program), expected);
  }

  private static Result assertOptimum(Result result, double expected) {
    assertThat(result.status()).isEqualTo(Status.OPTIMAL);
    double tolerance = 1e-6 * (0.1 + Math.abs(expected));
    assertThat(result.objective()).isCloseTo(expected, within(tolerance));
    assertThat(Audit.of(result).objective()).isCloseTo(expected, within(tolerance));
    assertThat(Audit.of(result).largestViolation()).isLessThan(1e-7);
    return result;
  }

  /**
   * Adds a row whose right-hand side is {@code high} with the given chance, or else {@code low}.
   */
  private Constraint demand(Expression supply, double low, double high, double chance) {
    Constraint row = later.addConstraint("demand", supply.atLeast(0));
    later.addRandom(
        Distribution.discrete(
            Parameter.rhs(row), new double[] {low, high}, new double[] {1 - chance, chance}));
    return row;
  }

  @ParameterizedTest
  @ValueSource(ints = {1, -1})
  void dualsAreConditionalSlopesInTheProgramsSense(int sign) {
    Variable stock = now.addVariable("stock", 0);
    Constraint start = now.addConstraint("start", stock.times(1000).equalTo(12_000));
    Constraint demand = demand(stock.plus(later.addVariable("rush", 5 * sign)), 10, 20, 0.3);
    StochasticProgram program = model.build().withSense(sign > 0 ? Sense.MINIMIZE : Sense.MAXIMIZE);
    for (double weight : new double[] {0, 0.5}) {
      double chance = (1 - weight) * 0.3 + weight * 0.6;
      NodeSolution root =
          assertOptimum(program.withRisk(RiskMeasure.meanCvar(weight, 0.5)), sign * 40 * chance)
              .solution()
              .orElseThrow();
      assertThat(root.dual(start)).isCloseTo(-sign * 5 * chance / 1000, within(1e-10));
      assertThat(root.children().get(0).dual(demand)).isCloseTo(0, within(1e-9));
      assertThat(root.children().get(1).dual(demand)).isCloseTo(5 * sign, within(1e-9));
      assertThat(root.children().get(1).cost()).isCloseTo(40 * sign, within(1e-9));
    }
  }

  @ParameterizedTest
  @ValueSource(ints = {1, -1})
  void terminalCostIsTheWorstOfItsPieces(int sign) {
    ProgramBuilder kinked =
        sign > 0 ? StochasticProgram.minimize("kink") : StochasticProgram.maximize("kink");
    Variable x = kinked.addStage("now").addVariable("x", 0);
    kinked
        .addStage("end")
        .addConstant(sign)
        .addTerminalCost("left", List.of(x.times(sign), x.times(-2).plus(9).times(sign)));
    assertThat(assertOptimum(kinked.build(), 4 * sign).value(x)).isCloseTo(3, within(1e-9));
  }

  @Test
  void integersAreHonouredInEveryStageUntilRelaxed() {
    Variable trucks = now.addIntegerVariable("trucks", 10, 0, INFINITY);
    demand(trucks.times(4).plus(3, later.addIntegerVariable("vans", 12, 0, INFINITY)), 5, 10, 0.5);
    StochasticProgram program = model.build();
    assertThat(assertOptimum(program, 26).value(trucks)).isEqualTo(2);
    assertOptimum(program.relaxed(), 12.5 + 0.5 * 5 * 4);
  }

  @ParameterizedTest
  @ValueSource(doubles = {1e3, 1e6, 1e9, 1e12})
  void bigMNeverOpensAPlantForFree(double big) {
    Variable open = now.addIntegerVariable("open", 100, 0, 1);
    Variable make = later.addVariable("make", 1);
    later.addConstraint("only if open", make.plus(-big, open).atMost(0));
    demand(make.plus(later.addVariable("buy", 50)), 2, 8, 0.5);
    assertOptimumOrFailure(model.build(), 105, big > 1e9);
  }

  @ParameterizedTest
  @ValueSource(doubles = {1e6, 1e9, 1e12})
  void bigMPenaltyDoesNotHideSmallCosts(double big) {
    Variable dear = now.addVariable("dear", 1.001);
    Variable cheap = now.addVariable("cheap", 1);
    demand(dear.plus(cheap).plus(later.addVariable("short", big)), 2, 8, 0.5);
    assertOptimum(model.build(), 8);
  }

  @ParameterizedTest
  @ValueSource(doubles = {1e-8, 1e-12, 1e-13})
  void rareScenarioWithAHugeLossCounts(double chance) {
    Variable cover = now.addVariable("cover", 1, 0, 4);
    demand(cover.plus(later.addVariable("loss", 3 / chance)), 0, 10, chance);
    StochasticProgram program = model.build();
    assertOptimum(program, 4 + 3 * 6);
    assertOptimumOrFailure(
        program.withRisk(RiskMeasure.meanCvar(0.5, 0.5)), 4 + 1.5 * 3 * 6, chance < 1e-12);
  }

  @Test
  void rareScenarioIsStillDecidedWell() {
    Variable dear = later.addVariable("dear", 2);
    Variable cheap = later.addVariable("cheap", 1, 0, 7);
    Constraint demand = demand(dear.plus(cheap), 1, 10, 1e-12);
    NodeSolution rare = assertOptimum(model.build(), 1).solution().orElseThrow().children().get(1);
    assertThat(rare.value(cheap)).isCloseTo(7, within(1e-9));
    assertThat(rare.dual(demand)).isCloseTo(2, within(1e-9));
  }

  @Test
  void rareScenarioCanMakeAProgramUnbounded() {
    Parameter cost = Parameter.cost(later.addVariable("gift", 1));
    later.addRandom(Distribution.discrete(cost, new double[] {1, -1}, new double[] {1, 1e-12}));
    StochasticProgram program = model.build();
    assertThat(ExtensiveSolver.create().solve(program).status()).isEqualTo(Status.UNBOUNDED);
    assertOptimum(program.withRisk(RiskMeasure.worstCase()), 0);
  }

  @Test
  void infeasibilityIsNamedEvenBesideARay() {
    now.addVariable("ray", -1);
    Variable stock = now.addVariable("stock", 1);
    now.addConstraint("shelf", stock.atMost(15));
    demand(stock, 10, 20, 1e-12);
    Result result = ExtensiveSolver.create().solve(model.build());
    assertThat(result.status()).isEqualTo(Status.INFEASIBLE);
    Diagnosis diagnosis = result.diagnosis().orElseThrow();
    assertThat(diagnosis.stage()).isEqualTo(1);
    assertThat(diagnosis.scenario()).containsExactly("now", "later#2");
    assertThat(diagnosis.rows()).containsExactly("shelf", "demand");
  }

  @Test
  void integersAloneCanBeInfeasibleEvenBesideARay() {
    Variable whole = now.addIntegerVariable("whole", 1, 0, 9);
    later.addConstraint("odd", whole.times(2).equalTo(3));
    Variable ray = now.addVariable("ray", 0);
    StochasticProgram program = model.build();
    for (double cost : new double[] {0, -1}) {
      Result result =
          ExtensiveSolver.create()
              .solve(program.withFirstStage(Outcome.of(Parameter.cost(ray), cost)));
      assertThat(result.status()).isEqualTo(Status.INFEASIBLE);
    }
  }

  @Test
  void hugeTreesAndContinuousDistributionsAreRefused() {
    for (int k = 0; k < 240; k++) {
      Parameter cost = Parameter.cost(later.addVariable("x" + k, 0));
      later.addRandom(Distribution.discrete(cost, new double[] {1, 2}, new double[] {0.5, 0.5}));
    }
    StochasticProgram huge = model.build();
    Distribution normal = Distribution.normal(huge.stage(1).randomParameters().get(0), 0, 1);
    StochasticProgram continuous =
        huge.withNodes(Node::data, node -> node.stage() == 0 ? List.of() : List.of(normal));
    for (StochasticProgram program : List.of(huge, continuous)) {
      assertThatExceptionOfType(UnsupportedProgramException.class)
          .isThrownBy(() -> ExtensiveSolver.create().solve(program))
          .withMessageContaining("solve a sample");
    }
  }

  @Test
  void limitsEndASolveWithoutAClaim() {
    demand(now.addVariable("stock", 1), 1, 2, 0.5);
    StochasticProgram program = model.build();
    Cancellation cancellation = new Cancellation();
    cancellation.cancel();
    SolveOptions options = SolveOptions.defaults();
    Result late = ExtensiveSolver.create(options.withTimeLimit(Duration.ZERO)).solve(program);
    assertThat(late.status()).isEqualTo(Status.TIME_LIMIT);
    assertThat(late.objective()).isNaN();
    assertThat(
            ExtensiveSolver.create(options.withCancellation(cancellation)).solve(program).status())
        .isEqualTo(Status.INTERRUPTED);
  }

  @Test
  void tenThousandStagesOverflowNoStack() {
    Variable last = now.addVariable("x", 0, 1, 1);
    for (int t = 2; t < 10_000; t++) {
      StageBuilder stage = model.addStage("t" + t);
      Variable next = stage.addVariable("x", 1);
      stage.addConstraint("keep", next.minus(last).atLeast(0));
      last = next;
    }
    assertOptimum(model.build(), 9_998);
  }
}
