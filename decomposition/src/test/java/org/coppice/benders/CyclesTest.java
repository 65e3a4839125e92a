package org.coppice.benders;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.ObjectInputStream;
import java.io.ObjectOutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import org.assertj.core.api.ThrowableAssert.ThrowingCallable;
import org.coppice.analysis.SampleAverage;
import org.coppice.analysis.Simulation;
import org.coppice.analysis.Simulator;
import org.coppice.analysis.ValueOfUncertainty;
import org.coppice.extensive.ExtensiveSolver;
import org.coppice.io.InputException;
import org.coppice.io.SmpsWriter;
import org.coppice.io.SofReader;
import org.coppice.io.SofWriter;
import org.coppice.model.Constraint;
import org.coppice.model.Distribution;
import org.coppice.model.NodeBuilder;
import org.coppice.model.Outcome;
import org.coppice.model.Parameter;
import org.coppice.model.ProgramBuilder;
import org.coppice.model.RiskMeasure;
import org.coppice.model.StageBuilder;
import org.coppice.model.StochasticProgram;
import org.coppice.model.Variable;
import org.coppice.sampling.Sampler;
import org.coppice.solver.Audit;
import org.coppice.solver.NodeSolution;
import org.coppice.solver.Result;
import org.coppice.solver.SolveOptions;
import org.coppice.solver.Status;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Programs without a horizon, against closed forms. */
class CyclesTest {
  private static final double INFINITY = Double.POSITIVE_INFINITY;
  private static final BendersSolver PROVER =
      BendersSolver.builder()
          .options(SolveOptions.defaults().withThreads(1))
          .prove()
          .iterationLimit(150)
          .build();

  @TempDir Path folder;

  /** Each week's demand of 10 or 30 is ordered at a price of 3, as far as the stock lacks it. */
  private static StochasticProgram warehouse(double discount) {
    ProgramBuilder model = StochasticProgram.minimize("warehouse");
    Variable opening = model.addStage("start").addVariable("stock", 0, 0, 0);
    StageBuilder week = model.addStage("week");
    Variable order = week.addVariable("order", 3);
    Variable stock = week.addVariable("stock", 1);
    Constraint demand = week.addConstraint("demand", opening.plus(order).minus(stock).equalTo(0));
    week.addRandom(Distribution.equallyLikely(Parameter.rhs(demand), 10, 30));
    return model.repeatFrom(week, Map.of(opening, stock)).discountAfter(week, discount).build();
  }

  /** Pays what was owed two steps ago. Debts of 1 and 5 alternate, and a bought size stays. */
  private static StochasticProgram lagged() {
    ProgramBuilder model = StochasticProgram.minimize("lagged");
    StageBuilder start = model.addStage("start");
    Variable older = start.addVariable("older", 0, 1, 1);
    Variable newer = start.addVariable("newer", 0, 5, 5);
    Variable size = start.addIntegerVariable("size", 1, 0, 10);
    StageBuilder step = model.addStage("step");
    Variable paid = step.addVariable("paid", 1);
    step.addConstraint("due", paid.minus(older).equalTo(0));
    step.addConstraint("room", paid.minus(size.times(2)).atMost(0));
    return model
        .repeatFrom(step, Map.of(older, newer, newer, paid))
        .discountAfter(step, 0.5)
        .build();
  }

  private static BendersResult proves(StochasticProgram program, double optimum) {
    BendersResult result = PROVER.solve(program);
    assertOptimal(result, optimum);
    return result;
  }

  private static void assertOptimal(Result result, double optimum) {
    assertThat(result.status()).as("%s: %s", result, result.diagnosis()).isEqualTo(Status.OPTIMAL);
    assertThat(result.objective()).isCloseTo(optimum, withinPercentage(2e-4));
  }

  @Test
  void aDiscountIsNoOutcomeOfTheRiskMeasure() {
    proves(warehouse(0.95), 3 * 20 / 0.05);
    proves(warehouse(0.95).withRisk(RiskMeasure.worstCase()), 3 * 30 / 0.05);
    proves(warehouse(0.9999), 3 * 20 / 0.0001);
  }

  @Test
  void carriesLagsRoundAndKeepsTheRest() throws IOException {
    double optimum = 3 + (1 + 0.5 * 5) / (1 - 0.25);
    BendersResult result = proves(lagged(), optimum);
    Variable paid = result.program().stage(1).variable("paid");
    Simulation runs = Simulator.create().recording(List.of(paid)).simulate(result.policy(), 1, 5);
    assertThat(runs.roundCount()).isEqualTo(4);
    assertThat(runs.round(2).values(paid)).containsExactly(1);
    assertThat(runs.round(3).values(paid)).containsExactly(5);
    assertThat(runs.costs()).containsExactly(3 + 1 + 2.5 + 0.25 + 0.625);
    NodeSolution second = result.solution().orElseThrow().children().get(0).children().get(0);
    assertThat(second.value(paid)).isEqualTo(5);

    Path file = folder.resolve("lagged.sof.json");
    SofWriter.write(lagged(), file);
    proves(SofReader.create().read(file).program(), optimum);
  }

  @Test
  void seasonsAndMarkovStatesSurviveStochOptFormat() throws IOException {
    for (long seed = 0; seed < 3; seed++) {
      StochasticProgram program = Stores.cyclic(seed).withRisk(RiskMeasure.expectation());
      Path file = folder.resolve(seed + ".sof.json");
      SofWriter.write(program, file);
      StochasticProgram read = SofReader.create().read(file).program();
      assertThat(read.stages()).hasSameSizeAs(program.stages());
      proves(read, PROVER.solve(program).objective());
    }
  }

  private StochasticProgram graph(String nodes) throws IOException {
    String text =
        """
        {'version': {'major': 1, 'minor': 0},
         'root': {'state_variables': {'x': 1}, 'successors': {'a': 1}},
         'nodes': {%s},
         'subproblems': {'s': {
           'state_variables': {'x': {'in': 'in', 'out': 'out'}},
           'subproblem': {'version': {'major': 1, 'minor': 2},
             'variables': [{'name': 'in'}, {'name': 'out'}],
             'objective': {'sense': 'min', 'function': {'type': 'Variable', 'name': 'in'}},
             'constraints': [{'set': {'type': 'EqualTo', 'value': 1},
               'function': {'type': 'ScalarAffineFunction', 'constant': 0, 'terms': [
                 {'variable': 'out', 'coefficient': 1}, {'variable': 'in', 'coefficient': -1}]}}]}}}}
        """;
    String full = nodes.replace(": {", ": {'subproblem': 's', 'successors': {").replace("}", "}}");
    Path file = folder.resolve("graph.sof.json");
    return SofReader.create()
        .read(Files.writeString(file, text.replace("%s", full).replace('\'', '"')))
        .program();
  }

  /** The k-th node on a path costs k. If each goes on with chance d, that is 1 / (1 - d)^2. */
  @Test
  void readsAnyGraph() throws IOException {
    proves(graph("'a': {'a': 0.5}"), 4);
    proves(graph("'a': {'b': 0.5}, 'b': {'a': 0.25, 'c': 0.25}, 'c': {'a': 0.5}"), 4);
    proves(
        graph("'a': {'b': 0.1, 'c': 0.4}, 'b': {'d': 0.5}, 'c': {'d': 0.5}, 'd': {'b': 0.5}"), 4);
    proves(
        graph("'a': {'b': 0.1, 'c': 0.4}, 'b': {'c': 0.5}, 'c': {'d': 0.5}, 'd': {'b': 0.5}"), 4);
    // The last node costs 3 on average.
    proves(graph("'a': {'a': 0.5, 'b': 0.5}, 'b': {}"), 4 + 3);
    assertThatThrownBy(() -> graph("'a': {'b': 0.5}, 'b': {'c': 1}, 'c': {'b': 1}"))
        .isInstanceOf(InputException.class)
        .hasMessageContaining("has no discount");
  }

  @Test
  void theWorstCaseOfACycleThatOnlyChanceEndsIsRefused() {
    ProgramBuilder model = StochasticProgram.minimize("wait").risk(RiskMeasure.worstCase());
    model.addStage("start");
    StageBuilder day = model.addStage("day").addConstant(1);
    model.repeatFrom(day, Map.of());
    NodeBuilder stay = day.addNode("stay", Outcome.none());
    stay.addTransition(stay, 0.5).addTransition(day.addNode("leave", Outcome.none()), 0.5);
    model.root().addTransition(stay, 1);
    StochasticProgram program = model.build();
    proves(program.withRisk(RiskMeasure.expectation()), 3);
    assertThatThrownBy(() -> PROVER.solve(program)).hasMessageContaining("add up for ever");
  }

  /** A stock that starts at 1 is multiplied by a factor and loses an amount, at a cost a unit. */
  private static StochasticProgram drifting(double factor, double loss, double cost) {
    ProgramBuilder model = StochasticProgram.minimize("drift");
    Variable opening = model.addStage("start").addVariable("stock", 0, 1, 1);
    StageBuilder step = model.addStage("step");
    Variable stock = step.addVariable("stock", cost, 0, INFINITY);
    step.addConstraint("law", opening.times(factor).minus(stock).equalTo(loss));
    return model.repeatFrom(step, Map.of(opening, stock)).discountAfter(step, 0.5).build();
  }

  @Test
  void aStateMayGrowMoreSlowlyThanTheDiscountShrinks() {
    proves(drifting(1.5, 0, 1), 1.5 / (1 - 0.75));
    proves(drifting(1.5, 0, -1), -1.5 / (1 - 0.75));
    assertThatThrownBy(() -> PROVER.solve(drifting(3, 0, -1))).hasMessageContaining("unbounded");
    Result exploding = PROVER.toBuilder().iterationLimit(3).build().solve(drifting(3, 0, 1));
    assertThat(exploding.upperBound()).isInfinite();
    assertThat(exploding.diagnosis().orElseThrow().message())
        .contains("finite bounds")
        .endsWith("stock");
  }

  /** No single loan pays, but ever larger ones could put off repayment for ever. */
  @Test
  void aDebtThatCanBeRolledOverIsRefused() {
    ProgramBuilder model = StochasticProgram.minimize("loans");
    Variable opening = model.addStage("start").addVariable("loan", 0, 0, 0);
    StageBuilder step = model.addStage("step").addConstant(1);
    Variable loan = step.addVariable("loan", -1);
    step.addConstraint("due", step.addVariable("repaid", 3).minus(opening).equalTo(0));
    StochasticProgram program =
        model.repeatFrom(step, Map.of(opening, loan)).discountAfter(step, 0.5).build();
    assertThatThrownBy(() -> PROVER.solve(program)).hasMessageContaining("may be unbounded");
  }

  @Test
  void aStockThatRunsOutAfterManyRoundsIsInfeasible() {
    assertThat(PROVER.solve(drifting(1, 0.01, 1)).status()).isEqualTo(Status.INFEASIBLE);
  }

  @Test
  void aSessionChangesTheOpeningStock() {
    StochasticProgram program = warehouse(0.95);
    Variable opening = program.stage(0).variable("stock");
    try (BendersSession session = PROVER.open(program)) {
      for (double stock : new double[] {0, 10, 4}) {
        assertOptimal(
            session.solve(Outcome.builder().fix(opening, stock).build()), 1200 - 3 * stock);
      }
    }
  }

  @Test
  void aCheckpointKeepsBothBoundsAndThePolicyAttainsThem() throws Exception {
    Battery battery = new Battery(1);
    Path file = folder.resolve("battery.policy");
    PROVER.toBuilder().checkpoint(file, Duration.ZERO).build().solve(battery.program());
    Policy policy = copy(Policy.load(file, battery.program()));
    Result resumed =
        PROVER.toBuilder().startFrom(policy).iterationLimit(1).build().solve(battery.program());
    assertOptimal(resumed, battery.optimum());

    Policy ordering = PROVER.solve(warehouse(0.5)).policy();
    assertThat(Simulator.create().simulate(copy(ordering), 200, 20).interval(0.999).orElseThrow())
        .satisfies(interval -> assertThat(120.0).isBetween(interval.lower(), interval.upper()));
    assertThatThrownBy(() -> Policy.load(file, new Battery(2).program()))
        .isInstanceOf(InputException.class);
  }

  @Test
  void whatNeedsAnEndSaysSo() {
    StochasticProgram program = warehouse(0.95);
    for (ThrowingCallable call :
        List.<ThrowingCallable>of(
            () -> ExtensiveSolver.create().solve(program),
            () -> SmpsWriter.write(program, folder.resolve("warehouse")),
            () -> ValueOfUncertainty.of(program),
            () -> SampleAverage.builder().build().estimate(program),
            () -> Sampler.monteCarlo(1).tree(program, 5),
            () -> Audit.of(PROVER.solve(program)))) {
      assertThatThrownBy(call).hasMessageContaining("has a cycle");
    }
    assertThatThrownBy(() -> warehouse(1)).hasMessageContaining("has no discount");
  }

  private static Policy copy(Policy policy) throws IOException, ClassNotFoundException {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (ObjectOutputStream out = new ObjectOutputStream(bytes)) {
      out.writeObject(policy);
    }
    return (Policy)
        new ObjectInputStream(new ByteArrayInputStream(bytes.toByteArray())).readObject();
  }
}
