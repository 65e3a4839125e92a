package org.coppice.benders;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import org.coppice.analysis.SampleAverage;
import org.coppice.analysis.SampleAverageResult;
import org.coppice.analysis.SerializingExecutor;
import org.coppice.benders.RandomIntegerPrograms.States;
import org.coppice.benders.strategy.Algorithm;
import org.coppice.benders.strategy.Technique;
import org.coppice.benders.strategy.TrialPoints;
import org.coppice.extensive.ExtensiveSolver;
import org.coppice.io.SmpsReader;
import org.coppice.io.SofReader;
import org.coppice.model.Constraint;
import org.coppice.model.Distribution;
import org.coppice.model.Expression;
import org.coppice.model.Node;
import org.coppice.model.Outcome;
import org.coppice.model.Parameter;
import org.coppice.model.ProgramBuilder;
import org.coppice.model.RiskMeasure;
import org.coppice.model.StageBuilder;
import org.coppice.model.StochasticProgram;
import org.coppice.model.Transition;
import org.coppice.model.Variable;
import org.coppice.solver.Audit;
import org.coppice.solver.BoundKind;
import org.coppice.solver.Result;
import org.coppice.solver.SolveOptions;
import org.coppice.solver.Status;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class IntegerProgramsTest {
  private static final Path SHARED = Path.of(System.getProperty("coppice.shared", "../shared"));
  private static final SolveOptions OPTIONS = SolveOptions.defaults().withThreads(1);

  /** Half the mean and half the worse of two outcomes. It keeps a program from tenders. */
  private static final RiskMeasure CAUTIOUS = RiskMeasure.meanCvar(0.5, 0.5);

  /** By dynamic programming. */
  private static final double LOTS_4 = 129.2222222;

  private static final double LOTS_12 = 361.7940994;

  private static StochasticProgram lots(int weeks) {
    Path data = Path.of(System.getProperty("coppice.root", ".."), "test-data", "sof");
    return SofReader.create().read(data.resolve("lots-" + weeks + ".sof.json.gz")).program();
  }

  private static BendersSolver.Builder decomposing() {
    return BendersSolver.builder().options(OPTIONS).without(Technique.EXTENSIVE_HANDOVER);
  }

  private static void assertOptimum(Result result, double expected) {
    assertThat(result.status()).isEqualTo(Status.OPTIMAL);
    assertThat(result.objective()).isCloseTo(expected, within(Agreement.tolerance(expected)));
  }

  /** Returns the expected cost of a controller from one outcome on, over the whole tree. */
  private static double costOf(Controller controller, Node node, int outcome, Decision before) {
    Decision decision =
        controller.decide(node, node.outcome(outcome), variable -> before.value(variable));
    return decision.cost() + costAfter(controller, node, decision);
  }

  private static double costAfter(Controller controller, Node node, Decision decision) {
    double cost = 0;
    for (Transition arc : node.transitions()) {
      for (int k = 0; k < arc.target().outcomeCount(); k++) {
        double probability = arc.probability() * arc.target().probability(k);
        cost += probability * costOf(controller, arc.target(), k, decision);
      }
    }
    return cost;
  }

  private static double costOf(Policy policy) {
    Node root = policy.program().root();
    try (Controller controller = policy.open()) {
      Decision first = controller.decide(root, Outcome.none(), variable -> Double.NaN);
      return first.cost() + costAfter(controller, root, first);
    }
  }

  /** Buys capacity at 1 for a job of size 2 or 6, which earns 10 only if it fits whole. */
  private static StochasticProgram jobs(double mostCapacity) {
    ProgramBuilder model = StochasticProgram.minimize("jobs");
    Variable capacity = model.addStage("now").addVariable("capacity", 1, 0, mostCapacity);
    StageBuilder later = model.addStage("later");
    Variable accept = later.addIntegerVariable("accept", -10, 0, 1);
    Constraint fits = later.addConstraint("fits", accept.minus(capacity).atMost(0));
    later.addRandom(
        Distribution.discrete(
            Parameter.coefficient(fits, accept), new double[] {2, 6}, new double[] {0.5, 0.5}));
    return model.build();
  }

  @Test
  void resumesFromCutsThatLieAboveTheRelaxation() {
    ProgramBuilder model = StochasticProgram.minimize("rounded");
    Variable first = model.addStage("first").addIntegerVariable("first", 1, 0, 3);
    StageBuilder middle = model.addStage("middle");
    Variable second = middle.addIntegerVariable("second", 2, 0, 3);
    Constraint need = middle.addConstraint("need", first.plus(second).atLeast(0));
    middle.addRandom(Distribution.equallyLikely(Parameter.rhs(need), 1, 2));
    StageBuilder last = model.addStage("last");
    // The relaxation may buy half a unit, but the integer program must buy a whole one.
    Variable third = last.addIntegerVariable("third", 10, 0.5, 9);
    last.addConstraint("cover", second.plus(third).atLeast(0.25));
    StochasticProgram program = model.build();
    BendersSolver.Builder solver =
        BendersSolver.builder().options(OPTIONS).without(Technique.EXTENSIVE_HANDOVER);
    Policy known =
        Policy.untrained(program).withCuts(program.node(1, "middle"), List.of(Expression.of(10)));
    Result result = solver.startFrom(known).build().solve(program);
    assertThat(result.status()).isEqualTo(Status.OPTIMAL);
    assertThat(result.objective()).isCloseTo(12, within(1e-6));
  }

  @Test
  void lotSizingIsProvedWhereTheRelaxationIsFarTooLow() {
    BendersResult result = BendersSolver.create(OPTIONS).solve(lots(12));
    assertOptimum(result, LOTS_12);
    assertThat(result.algorithm()).isEqualTo(Algorithm.SDDIP);
  }

  @Test
  void aSavedPolicyDecidesOptimallyAndResumesWithItsBound(@TempDir Path folder) throws IOException {
    StochasticProgram program = lots(4);
    Path file = folder.resolve("lots.policy");
    decomposing().build().solve(program).policy().save(file);
    Policy policy = Policy.load(file, program);
    assertThat(costOf(policy)).isCloseTo(LOTS_4, within(1e-5));

    BendersResult fresh = decomposing().build().solve(program);
    BendersResult resumed = decomposing().startFrom(policy).build().solve(program);
    assertOptimum(resumed, LOTS_4);
    assertThat(resumed.nodeSolves()).isLessThan(fresh.nodeSolves() / 2);
  }

  @Test
  void cellsSurviveTheFile(@TempDir Path folder) throws IOException {
    StochasticProgram program = jobs(5).withRisk(CAUTIOUS);
    Path file = folder.resolve("jobs.policy");
    decomposing().build().solve(program).policy().save(file);
    // Other first-stage data bypass the stored decision, so the cuts have to find the step at 2.
    Outcome cheaper = Outcome.of(Parameter.cost(program.stage(0).variable("capacity")), 0.99);
    try (Controller controller = Policy.load(file, program).open()) {
      Decision decision = controller.decide(program.root(), cheaper, variable -> Double.NaN);
      assertThat(decision.value(program.stage(0).variable("capacity"))).isCloseTo(2, within(1e-6));
      assertThat(decision.futureCost()).isCloseTo(-2.5, within(1e-5));
    }
  }

  @Test
  void theEquivalentLeavesAPolicyWithItsFirstStage() {
    BendersResult result = BendersSolver.create(OPTIONS).solve(jobs(5).withRisk(CAUTIOUS));
    assertOptimum(result, -0.5);
    assertThat(result.algorithm()).isEqualTo(Algorithm.DETERMINISTIC_EQUIVALENT);
    assertThat(costOf(result.policy())).isCloseTo(-3, within(1e-6));
  }

  @Test
  void aSearchOverTendersLeavesAPolicyWithItsFirstStage() {
    BendersResult result = decomposing().build().solve(jobs(5));
    assertOptimum(result, -3);
    assertThat(result.strategy().method()).isEqualTo("branch_on_tenders");
    assertThat(costOf(result.policy())).isCloseTo(-3, within(1e-6));
  }

  @Test
  void cutsThatRelyOnFirstStageBoundsDoNotOutliveThem() {
    StochasticProgram program = jobs(5);
    Outcome wider = Outcome.of(Parameter.upperBound(program.stage(0).variable("capacity")), 9);
    try (BendersSession session = decomposing().build().open(program)) {
      BendersResult narrow = session.solve(Outcome.none());
      assertOptimum(narrow, -3);
      assertOptimum(session.solve(wider), -4);
      assertOptimum(session.solve(Outcome.none()), -3);
      assertOptimum(decomposing().startFrom(narrow.policy()).build().solve(jobs(9)), -4);
    }
  }

  @Test
  void aPolicyOfTheRelaxationStartsAnIntegerFirstStage() {
    for (int seed = 0; seed < 10; seed++) {
      StochasticProgram program = RandomIntegerPrograms.of(seed, States.INTEGER_ROOT);
      Policy relaxed = decomposing().build().solve(program.relaxed()).policy();
      Agreement.check(decomposing().startFrom(relaxed), ExtensiveSolver.create().solve(program));
    }
  }

  @Test
  void everyIterationLimitLeavesTrueBounds() {
    StochasticProgram program = lots(4);
    int needed = decomposing().build().solve(program).iterations();
    for (int limit = 1; limit < needed; limit++) {
      BendersResult result = decomposing().iterationLimit(limit).build().solve(program);
      assertThat(result.iterations()).isEqualTo(limit);
      assertThat(result.lowerBound()).isFinite().isLessThan(LOTS_4 + 1e-6);
      assertThat(result.upperBound()).isGreaterThan(LOTS_4 - 1e-6);
      if (Double.isFinite(result.objective())) {
        assertThat(Audit.of(result).objective()).isCloseTo(result.objective(), within(1e-6));
      }
    }
  }

  /** Opens servers, and assigns each client who turns up to one, or pays for an overflow. */
  private static StochasticProgram servers(long seed, int clients) {
    Random random = new Random(seed);
    ProgramBuilder model = StochasticProgram.minimize("servers " + seed);
    StageBuilder now = model.addStage("now");
    StageBuilder later = model.addStage("later");
    List<List<Variable>> assigned = new ArrayList<>();
    for (int s = 0; s < 4; s++) {
      Variable open = now.addIntegerVariable("open" + s, 20 + random.nextInt(30), 0, 1);
      Expression spare = open.times(5 * clients).plus(later.addVariable("over" + s, 100));
      assigned.add(new ArrayList<>());
      for (int c = 0; c < clients; c++) {
        int load = random.nextInt(25);
        double price = seed % 2 == 0 ? load : load + random.nextDouble();
        assigned.get(s).add(later.addIntegerVariable("y" + s + "_" + c, -price, 0, 1));
        spare = spare.minus(assigned.get(s).get(c).times(load));
      }
      later.addConstraint("room" + s, spare.atLeast(0));
    }
    List<Outcome.Builder> days = List.of(Outcome.builder(), Outcome.builder());
    for (int c = 0; c < clients; c++) {
      int client = c;
      Expression total = Expression.sum(assigned.stream().map(row -> row.get(client)).toList());
      Constraint served = later.addConstraint("served" + c, total.equalTo(0));
      days.forEach(day -> day.set(Parameter.rhs(served), random.nextInt(5) > 0 ? 1 : 0));
    }
    later.addRandom(
        Distribution.discrete(
            days.stream().map(Outcome.Builder::build).toList(), new double[] {0.3, 0.7}));
    return model.build();
  }

  @Test
  void lastStagesThatNeedLongSearchesAgreeWithTheEquivalent() {
    for (int seed = 0; seed < 8; seed++) {
      Agreement.check(decomposing(), ExtensiveSolver.create().solve(servers(seed, 11)));
    }
  }

  @Test
  void aSearchStoppedBeforeItsFirstPointStillOffersOne() {
    BendersResult result = decomposing().iterationLimit(2).build().solve(servers(1, 6));
    assertThat(result.status()).isEqualTo(Status.ITERATION_LIMIT);
    assertThat(ExtensiveSolver.create().solve(result.program()).objective())
        .isBetween(result.lowerBound(), result.upperBound() + 1e-6);
    assertThat(Audit.of(result).objective()).isCloseTo(result.objective(), within(1e-6));
  }

  @ParameterizedTest
  @CsvSource({"1e3", "1e7", "1e11"})
  void aBigConstantDoesNotWaiveASetUpCost(double big) {
    ProgramBuilder model = StochasticProgram.minimize("set-up");
    Variable stock = model.addStage("now").addIntegerVariable("stock", 9, 0, 3);
    StageBuilder later = model.addStage("later");
    Variable make = later.addVariable("make", 1);
    Variable on = later.addIntegerVariable("on", 20, 0, 1);
    later.addConstraint("open", make.minus(on.times(big)).atMost(0));
    Constraint demand = later.addConstraint("demand", make.plus(stock).atLeast(0));
    later.addRandom(
        Distribution.discrete(Parameter.rhs(demand), new double[] {1, 5}, new double[] {0.5, 0.5}));
    // One unit in stock saves the set-up half of the time: 9 + (20 + 4) / 2.
    assertOptimum(decomposing().build().solve(model.build()), 21);
  }

  @Test
  void withoutAnExactPassThePolicyIsEstimated() {
    BendersSolver.Builder sampling =
        decomposing().trialPoints(TrialPoints.sampled(2)).without(Technique.SKIPPING);
    BendersResult result = sampling.build().solve(lots(12));
    assertThat(result.status()).isEqualTo(Status.CONVERGED);
    assertThat(result.boundKind()).isEqualTo(BoundKind.STATISTICAL);
    assertThat(result.lowerBound()).isBetween(0.99 * LOTS_12, LOTS_12 + 1e-6);
    assertThat(result.objective()).isCloseTo(LOTS_12, within(0.01 * LOTS_12));

    BendersResult proving = sampling.prove().build().solve(lots(12));
    assertThat(proving.status()).isEqualTo(Status.ITERATION_LIMIT);
    assertThat(proving.diagnosis().orElseThrow().message()).contains("exact budget");
  }

  @Test
  void sampleAveragesTakeIntegerStages() {
    SampleAverageResult result =
        SampleAverage.builder()
            .solver(BendersSolver.create(OPTIONS))
            .sampleSize(6)
            .replications(4)
            .evaluation(4, 50)
            .confidence(0.999)
            .build()
            .estimate(lots(4));
    assertThat(result.lowerBound().orElseThrow().lower()).isBetween(0.0, LOTS_4);
    assertThat(result.upperBound().orElseThrow().upper()).isBetween(LOTS_4, 1.5 * LOTS_4);
  }

  @Test
  void anUnboundedProgramIsRecognised() {
    ProgramBuilder model = StochasticProgram.minimize("ray");
    Variable first = model.addStage("now").addIntegerVariable("x", 1, 0, 1);
    StageBuilder later = model.addStage("later");
    Expression more = later.addIntegerVariable("y", -1, 0, Double.POSITIVE_INFINITY).minus(first);
    later.addConstraint("r", more.atLeast(0));
    assertThat(BendersSolver.create().solve(model.build()).status()).isEqualTo(Status.UNBOUNDED);
  }

  @Test
  void resultsDoNotDependOnWhereTheWorkRuns() {
    for (States states : States.values()) {
      for (int seed = 0; seed < 8; seed++) {
        StochasticProgram program = RandomIntegerPrograms.of(seed, states);
        List<Object> alone = trace(program, OPTIONS);
        assertThat(trace(program, OPTIONS.withThreads(3))).isEqualTo(alone);
        assertThat(trace(program, OPTIONS.withExecutor(new SerializingExecutor())))
            .isEqualTo(alone);
      }
    }
  }

  private static List<Object> trace(StochasticProgram program, SolveOptions options) {
    List<Object> trace = new ArrayList<>();
    BendersResult result =
        decomposing()
            .options(options)
            .listener(step -> trace.add(List.of(step.lowerBound(), step.upperBound())))
            .build()
            .solve(program);
    trace.add(List.of(result.toString(), result.firstStage(), result.nodeSolves()));
    return trace;
  }

  @ParameterizedTest
  @CsvSource({
    "air_conditioning, 62500",
    "all_blacks, 9",
    "stochastic_all_blacks, 8",
    "booking_1_2_5, 7.25",
    "booking_2_2_3, 6.12962963",
    "sldp_two_2, -57",
    "sldp_example_two_3-v0.1, -59.333333",
    "sldp_two_6, -61.2222222"
  })
  void publicExamplesReachTheirValues(String name, double optimum) {
    Path file = SHARED.resolve("sddp-examples/" + name + ".sof.json.gz");
    assumeTrue(Files.exists(file), "the public instances are absent");
    assertOptimum(decomposing().build().solve(SofReader.create().read(file).program()), optimum);
  }

  @ParameterizedTest
  @ValueSource(doubles = {1e5, Double.POSITIVE_INFINITY})
  void wideIntegersThatMissEveryWholePointAreNotBranchedOnForEver(double most) {
    ProgramBuilder model = StochasticProgram.minimize("chain");
    Variable x = model.addStage("now").addVariable("x", -1, 0, 1.75);
    StageBuilder later = model.addStage("later");
    Variable up = later.addIntegerVariable("up", 1, 0, most);
    Variable down = later.addIntegerVariable("down", 1, 0, most);
    Variable rest = later.addIntegerVariable("rest", 1, 0, 3);
    Constraint row =
        later.addConstraint("row", up.minus(down).plus(rest.times(0.9)).plus(x).equalTo(0));
    later.addRandom(Distribution.equallyLikely(Parameter.rhs(row), 2, 3));
    // At x = 1.1 the outcomes take one rest, and one rest with one up.
    assertOptimum(BendersSolver.create(OPTIONS).solve(model.build()), -1.1 + (1 + 2) / 2.0);
  }

  @Test
  void capacityAcquisitionReachesItsPublishedValue() {
    Path file = SHARED.resolve("smps/siplib/dcap233/dcap233-500.cor");
    assumeTrue(Files.exists(file), "the public instances are absent");
    BendersResult result = decomposing().build().solve(SmpsReader.create().read(file));
    assertThat(result.status()).isEqualTo(Status.OPTIMAL);
    assertThat(result.objective()).isBetween(1737.52, 1737.54);
  }

  @Test
  void serverLocationReachesItsPublishedValue() {
    Path file = SHARED.resolve("smps/siplib/sslp/sslp_5_25-100.cor");
    assumeTrue(Files.exists(file), "the public instances are absent");
    BendersResult result = BendersSolver.create(OPTIONS).solve(SmpsReader.create().read(file));
    assertOptimum(result, -127.37);
    assertThat(result.algorithm()).isEqualTo(Algorithm.BRANCH_AND_CUT);
  }
}
