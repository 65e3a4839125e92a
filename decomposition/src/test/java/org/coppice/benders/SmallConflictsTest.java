package org.coppice.benders;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.coppice.extensive.ExtensiveSolver;
import org.coppice.model.Constraint;
import org.coppice.model.Distribution;
import org.coppice.model.Expression;
import org.coppice.model.Outcome;
import org.coppice.model.Parameter;
import org.coppice.model.ProgramBuilder;
import org.coppice.model.StageBuilder;
import org.coppice.model.StochasticProgram;
import org.coppice.model.Variable;
import org.coppice.solver.Diagnosis;
import org.coppice.solver.SolveOptions;
import org.coppice.solver.Solver;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** An infeasible program with hundreds of conflicts is explained by one. */
class SmallConflictsTest {
  private static final int SITES = 300;

  static List<Solver> solvers() {
    return List.of(BendersSolver.create(), ExtensiveSolver.create(SolveOptions.defaults()));
  }

  /** Each site may build 5, and must supply at least the first limit and at most the second. */
  private static StochasticProgram sites(double unit, double[]... limits) {
    ProgramBuilder model = StochasticProgram.minimize("sites");
    StageBuilder first = model.addStage("build");
    StageBuilder second = model.addStage("run");
    Outcome.Builder[] outcomes = {Outcome.builder(), Outcome.builder()};
    for (int site = 0; site < SITES; site++) {
      Variable built = first.addVariable("built" + site, 1);
      first.addConstraint("room" + site, built.atMost(5 * unit));
      Variable output = second.addVariable("output" + site, 1);
      second.addConstraint("runs" + site, output.equalTo(second.incoming(built)));
      Constraint least = second.addConstraint("least" + site, output.atLeast(0));
      Constraint most = second.addConstraint("most" + site, output.atMost(0));
      for (int k = 0; k < 2; k++) {
        outcomes[k].set(Parameter.rhs(least), limits[k][0] * unit);
        outcomes[k].set(Parameter.rhs(most), limits[k][1] * unit);
      }
    }
    second.addRandom(Distribution.equallyLikely(List.of(outcomes[0].build(), outcomes[1].build())));
    return model.build();
  }

  private static void assertOneSite(Diagnosis diagnosis, String... rows) {
    String site = diagnosis.rows().get(0).replaceAll("\\D", "");
    assertThat(diagnosis.rows())
        .containsExactlyInAnyOrderElementsOf(
            List.of(rows).stream().map(row -> row + site).toList());
  }

  @ParameterizedTest
  @MethodSource("solvers")
  void namesOneSiteThatFailsInOneScenario(Solver solver) {
    for (double unit : new double[] {1e-3, 1, 1e6}) {
      Diagnosis diagnosis =
          solver
              .solve(sites(unit, new double[] {1, 9}, new double[] {7, 9}))
              .diagnosis()
              .orElseThrow();
      assertOneSite(diagnosis, "room", "runs", "least");
      assertThat(diagnosis.scenario()).containsExactly("build", "run#2");
    }
  }

  @ParameterizedTest
  @MethodSource("solvers")
  void namesOneSiteWhoseScenariosContradictEachOther(Solver solver) {
    assertOneSite(
        solver.solve(sites(1, new double[] {1, 2}, new double[] {3, 4})).diagnosis().orElseThrow(),
        "runs",
        "least",
        "most");
  }

  @ParameterizedTest
  @MethodSource("solvers")
  void keepsEveryRowOfAConflictThatNeedsThemAll(Solver solver) {
    ProgramBuilder model = StochasticProgram.minimize("drain");
    Expression before = Expression.of(9.5);
    for (int t = 0; t < 12; t++) {
      StageBuilder day = model.addStage("day " + t);
      Variable stock = day.addVariable("stock", 1);
      day.addConstraint("balance" + t, stock.atMost(before.minus(t < 10 ? 1 : -1)));
      day.addConstraint("idle" + t, stock.atMost(100));
      before = stock;
    }
    assertThat(solver.solve(model.build()).diagnosis().orElseThrow().rows())
        .hasSize(10)
        .allMatch(row -> row.matches("balance\\d"));
  }

  /** The store runs far short over the day, and each hour's turbine a little. */
  @ParameterizedTest
  @MethodSource("solvers")
  void prefersOneHourToAChainOfHoursThatIsViolatedMore(Solver solver) {
    ProgramBuilder model = StochasticProgram.minimize("store");
    StageBuilder day = model.addStage("day");
    Expression before = Expression.of(0);
    for (int hour = 0; hour < 150; hour++) {
      Variable level = day.addVariable("level" + hour);
      Variable out = day.addVariable("out" + hour);
      day.addConstraint("balance" + hour, level.plus(out).atMost(before));
      day.addConstraint("demand" + hour, out.atLeast(100));
      day.addConstraint("turbine" + hour, out.atMost(99));
      before = level.plus(10);
    }
    assertThat(solver.solve(model.build()).diagnosis().orElseThrow().rows()).hasSizeLessThan(4);
  }

  @Test
  void namesOneNodesConflictWhereTheTreeIsTooLargeToWriteOut() {
    ProgramBuilder model = StochasticProgram.minimize("long");
    Variable[] built = model.addStage("build").addVariables("built", 40, 1, 0, 5);
    StageBuilder run = model.addStage("run");
    Outcome.Builder[] outcomes = {Outcome.builder(), Outcome.builder()};
    for (int site = 0; site < built.length; site++) {
      Constraint exact = run.addConstraint("exact" + site, built[site].equalTo(0));
      outcomes[0].set(Parameter.rhs(exact), 1);
      outcomes[1].set(Parameter.rhs(exact), 2);
    }
    run.addRandom(Distribution.equallyLikely(List.of(outcomes[0].build(), outcomes[1].build())));
    for (int t = 0; t < 25; t++) {
      StageBuilder later = model.addStage("later " + t);
      later.addRandom(
          Distribution.equallyLikely(Parameter.lowerBound(later.addVariable("x", 1)), 1, 2));
    }
    Diagnosis diagnosis = BendersSolver.create().solve(model.build()).diagnosis().orElseThrow();
    assertOneSite(diagnosis, "exact");
    assertThat(diagnosis.message()).contains("after the earlier decisions");
  }
}
