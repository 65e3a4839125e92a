package org.coppice.benders;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.lang.reflect.Proxy;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import org.coppice.extensive.ExtensiveSolver;
import org.coppice.lp.LpBackend;
import org.coppice.lp.LpMethod;
import org.coppice.lp.LpSolver;
import org.coppice.lp.LpStatus;
import org.coppice.model.Constraint;
import org.coppice.model.Distribution;
import org.coppice.model.NodeBuilder;
import org.coppice.model.Outcome;
import org.coppice.model.Parameter;
import org.coppice.model.ProgramBuilder;
import org.coppice.model.StageBuilder;
import org.coppice.model.StochasticProgram;
import org.coppice.model.Variable;
import org.coppice.solver.Diagnosis;
import org.coppice.solver.Result;
import org.coppice.solver.SolveOptions;
import org.coppice.solver.Solver;
import org.coppice.solver.Status;
import org.coppice.solver.UnsupportedProgramException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Programs built to provoke a wrong answer. */
class HardCasesTest {
  private static final double INFINITY = Double.POSITIVE_INFINITY;

  private static void assertOptimum(StochasticProgram program, double optimum) {
    for (BendersSolver.Builder solver : Agreement.combinations(program.name().hashCode())) {
      Result result = solver.build().solve(program);
      assertThat(result.status()).as("%s", result.diagnosis()).isEqualTo(Status.OPTIMAL);
      assertThat(result.objective()).isCloseTo(optimum, within(Agreement.tolerance(optimum)));
    }
  }

  /** Insurance at 0.5 covers a unit of a loss of 10, whose cost times its probability is 1. */
  @ParameterizedTest
  @ValueSource(doubles = {1e-3, 1e-6, 1e-9, 1e-12})
  void aRareScenarioWithAHugeCostCounts(double probability) {
    ProgramBuilder model = StochasticProgram.minimize("rare");
    Variable cover = model.addStage("now").addVariable("cover", 0.5, 0, 6);
    StageBuilder later = model.addStage("later");
    Variable loss = later.addVariable("loss", 1);
    Constraint damage = later.addConstraint("damage", loss.plus(cover).atLeast(0));
    model.root().addChild("calm", 1 - probability, Outcome.none());
    model
        .root()
        .addChild(
            "storm",
            probability,
            Outcome.builder()
                .set(Parameter.rhs(damage), 10)
                .set(Parameter.cost(loss), 1 / probability)
                .build());
    assertOptimum(model.build(), 0.5 * 6 + 4);
  }

  @ParameterizedTest
  @ValueSource(doubles = {1e-6, 1e-12})
  void aRareScenarioMustStillBeFeasible(double probability) {
    ProgramBuilder model = StochasticProgram.minimize("rare but binding");
    Variable build = model.addStage("now").addVariable("build", 1);
    model.addStage("wait").addVariable("idle", 1);
    StageBuilder later = model.addStage("later");
    later.addRandom(
        Distribution.discrete(
            Parameter.rhs(later.addConstraint("peak", build.atLeast(0))),
            new double[] {1, 70},
            new double[] {1 - probability, probability}));
    assertOptimum(model.build(), 70);
  }

  /** Opening costs 100 and lets demands of 3 or 5 be served at 1 instead of 40. */
  @ParameterizedTest
  @ValueSource(doubles = {1e3, 1e6, 1e9})
  void aBigMRowIsNeverOpenedForFree(double bigM) {
    for (boolean integer : new boolean[] {false, true}) {
      ProgramBuilder model = StochasticProgram.minimize("big M");
      StageBuilder now = model.addStage("now");
      Variable open =
          integer ? now.addIntegerVariable("open", 100, 0, 1) : now.addVariable("open", 100, 0, 1);
      StageBuilder later = model.addStage("later");
      Variable serve = later.addVariable("serve", 1);
      later.addConstraint("link", serve.plus(-bigM, open).atMost(0));
      Constraint demand =
          later.addConstraint("demand", serve.plus(later.addVariable("buy", 40)).atLeast(0));
      later.addRandom(
          Distribution.discrete(
              Parameter.rhs(demand), new double[] {3, 5}, new double[] {0.5, 0.5}));
      assertOptimum(model.build(), 4 + (integer ? 100 : 500 / bigM));
    }
  }

  /** Each unit earns 1 now and costs 2 later, but only beyond a threshold far from the origin. */
  @ParameterizedTest
  @ValueSource(doubles = {1, 1e5, 1e9})
  void aRootThatIsUnboundedWithoutCutsFindsADistantOptimum(double threshold) {
    ProgramBuilder model = StochasticProgram.minimize("distant");
    StageBuilder now = model.addStage("now");
    Variable sold = now.addVariable("sold", -1, -INFINITY, INFINITY);
    now.addConstraint("unrelated", now.addVariable("small", 1).atLeast(1));
    model.addStage("wait");
    StageBuilder later = model.addStage("later");
    later.addConstraint("excess", sold.minus(later.addVariable("penalty", 2)).atMost(threshold));
    assertOptimum(model.build(), 1 - threshold);
  }

  @Test
  void anInfeasibleProgramNamesTheStageTheScenarioAndTheRows() {
    ProgramBuilder model = StochasticProgram.minimize("short");
    StageBuilder now = model.addStage("plan");
    Variable build = now.addVariable("build", 1);
    now.addConstraint("budget", build.atMost(10));
    now.addConstraint("harmless", build.atLeast(1));
    model.addStage("wait");
    StageBuilder later = model.addStage("operate");
    Variable run = later.addVariable("run", 1);
    later.addConstraint("capacity", run.minus(build).atMost(0));
    Constraint demand = later.addConstraint("demand", run.atLeast(5));
    model.root().addChild("mild", 0.5, Outcome.none()).addChild("usual", 1, Outcome.none());
    NodeBuilder cold = model.root().addChild("cold", 0.5, Outcome.none());
    cold.addChild("chill", 0.9, Outcome.of(Parameter.rhs(demand), 9));
    cold.addChild("frost", 0.1, Outcome.of(Parameter.rhs(demand), 12));
    StochasticProgram program = model.build();

    List<Solver> solvers = new ArrayList<>(List.of(ExtensiveSolver.create()));
    Agreement.combinations(1).forEach(builder -> solvers.add(builder.build()));
    for (Solver solver : solvers) {
      Result result = solver.solve(program);
      assertThat(result.status()).isEqualTo(Status.INFEASIBLE);
      Diagnosis diagnosis = result.diagnosis().orElseThrow();
      assertThat(diagnosis.scenario()).containsExactly("plan", "cold", "frost");
      assertThat(diagnosis.rows()).containsExactlyInAnyOrder("budget", "capacity", "demand");
      assertThat(diagnosis.message()).contains("stage 3 (operate)");
      try (LpSolver lp = LpBackend.highs().open()) {
        lp.load(diagnosis.subproblem().orElseThrow());
        assertThat(lp.solve(LpMethod.SIMPLEX, () -> false)).isEqualTo(LpStatus.INFEASIBLE);
      }
    }
  }

  @Test
  void aBackEndThatFailsGivesADiagnosisAndNoOptimum() {
    AtomicInteger solves = new AtomicInteger();
    LpBackend failing =
        () -> {
          LpSolver real = LpBackend.highs().open();
          return (LpSolver)
              Proxy.newProxyInstance(
                  getClass().getClassLoader(),
                  new Class<?>[] {LpSolver.class},
                  (proxy, method, arguments) ->
                      method.getName().equals("solve") && solves.incrementAndGet() > 1
                          ? LpStatus.FAILED
                          : method.invoke(real, arguments));
        };
    Result result =
        BendersSolver.create(SolveOptions.defaults().withBackend(failing))
            .solve(Models.inventory(6));
    assertThat(result.status()).isEqualTo(Status.NUMERICAL_FAILURE);
    assertThat(result.diagnosis().orElseThrow().message())
        .contains("stage 2 (week 2)", "week 1 > week 2#", "matrix 1e+00 to 1e+00");
    assertThat(result.diagnosis().orElseThrow().subproblem().orElseThrow().rowName(0))
        .isEqualTo("balance");
  }

  /** Every demand can be met as it arrives, so the cost is 0.5 for each unit of mean demand. */
  @Test
  void tenThousandStagesOverflowNoStack() {
    Result result = BendersSolver.create().solve(Models.inventory(10_000, 1, 2));
    assertThat(result.status()).isEqualTo(Status.OPTIMAL);
    assertThat(result.objective()).isCloseTo(0.5 * (1 + 9_999 * 1.5), withinPercentage(1e-4));
  }

  @Test
  void tooManyOutcomesAreRefusedWithARemedy() {
    ProgramBuilder model = StochasticProgram.minimize("wide");
    model.addStage("now");
    StageBuilder later = model.addStage("later");
    for (int j = 0; j < 200; j++) {
      later.addRandom(
          Distribution.discrete(
              Parameter.cost(later.addVariable("x" + j, 1)),
              new double[] {1, 2},
              new double[] {0.5, 0.5}));
    }
    StochasticProgram program = model.build();
    assertThatThrownBy(() -> BendersSolver.create().solve(program))
        .isInstanceOf(UnsupportedProgramException.class)
        .hasMessageContainingAll("1.6e+60", "sample");
  }
}
