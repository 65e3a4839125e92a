package org.coppice.spark;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.withinPercentage;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CancellationException;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Function;
import java.util.spi.ToolProvider;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.spark.SparkConf;
import org.apache.spark.SparkContext;
import org.coppice.analysis.SampleAverage;
import org.coppice.analysis.SampleAverageResult;
import org.coppice.analysis.Simulator;
import org.coppice.benders.BendersResult;
import org.coppice.benders.BendersSolver;
import org.coppice.extensive.ExtensiveSolver;
import org.coppice.flowcontrol.Formulation;
import org.coppice.flowcontrol.MachineState;
import org.coppice.flowcontrol.Workshop;
import org.coppice.flowcontrol.WorkshopProgram;
import org.coppice.flowcontrol.WorkshopReader;
import org.coppice.flowcontrol.policy.Grid;
import org.coppice.flowcontrol.policy.GridPoint;
import org.coppice.flowcontrol.policy.GridPolicy;
import org.coppice.flowcontrol.policy.WorkshopSolver;
import org.coppice.io.SmpsReader;
import org.coppice.io.SofReader;
import org.coppice.model.Distribution;
import org.coppice.model.Parameter;
import org.coppice.model.ProgramBuilder;
import org.coppice.model.StageBuilder;
import org.coppice.model.StochasticProgram;
import org.coppice.model.Variable;
import org.coppice.parallel.Crew;
import org.coppice.sampling.Sampler;
import org.coppice.solver.Result;
import org.coppice.solver.SolveOptions;
import org.coppice.solver.Status;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.MethodOrderer;
import org.junit.jupiter.api.Order;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestMethodOrder;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** One application on one real cluster. The last tests stop the application and start others. */
@Timeout(300)
@TestMethodOrder(MethodOrderer.OrderAnnotation.class)
class ClusterTest {
  private static final Path DATA = Path.of(System.getProperty("coppice.root"), "test-data");
  private static final Path STORM =
      Path.of(System.getProperty("coppice.shared"), "smps/posts/storm");
  private static final double TWO_MACHINES_FOUR_PERIODS = 2767.1519;

  @TempDir static Path home;
  private static String probes;
  private static Standalone standalone;
  private static SparkCluster cluster;
  private static SolveOptions remote;
  private static final SolveOptions LOCAL = SolveOptions.defaults();

  @BeforeAll
  static void start() throws Exception {
    standalone = new Standalone(home);
    probes = home.resolve("probes.jar").toString();
    String classes =
        Path.of(Probe.class.getProtectionDomain().getCodeSource().getLocation().toURI()).toString();
    ToolProvider.findFirst("jar")
        .orElseThrow()
        .run(System.out, System.err, "cf", probes, "-C", classes, ".");
    cluster = SparkCluster.connect(standalone.settings().set("spark.jars", probes));
    remote = LOCAL.withExecutor(cluster);
    awaitTwoExecutors();
  }

  @AfterAll
  static void stop() {
    Optional.ofNullable(cluster).ifPresent(SparkCluster::close);
    Optional.ofNullable(standalone).ifPresent(Standalone::close);
  }

  @Test
  void aTwoStageProgramGivesTheLocalResult() {
    StochasticProgram program =
        Files.isDirectory(STORM)
            ? SmpsReader.create()
                .read(
                    STORM.resolve("stormg2.cor"),
                    STORM.resolve("stormg2.tim"),
                    STORM.resolve("stormg2-125.sto"))
            : Sampler.monteCarlo(1).tree(newsvendor(), 2000);
    Result result = sameBothWays(program);
    double reference =
        Files.isDirectory(STORM)
            ? 15512091.1848
            : ExtensiveSolver.create().solve(program).objective();
    assertThat(result.objective()).isCloseTo(reference, withinPercentage(2e-4));
  }

  @Test
  void aWorkshopAndItsSimulationGiveTheLocalResults() {
    BendersResult result = sameBothWays(WorkshopProgram.of(workshop(4)).program());
    assertThat(result.objective()).isCloseTo(TWO_MACHINES_FOUR_PERIODS, withinPercentage(2e-4));
    assertThat(Simulator.create(remote).simulate(result.policy(), 500).costs())
        .containsExactly(Simulator.create(LOCAL).simulate(result.policy(), 500).costs());
  }

  @Test
  void aProofOnACycleEnclosesItsOptimum() {
    BendersResult result =
        BendersSolver.create(remote.withGap(1e-3)).solve(sof("exact/warehouse-cyclic"));
    assertThat(result.strategy().method()).isEqualTo("inner_approximation");
    assertThat(result.status()).isEqualTo(Status.OPTIMAL);
    assertThat(259_664.0).isBetween(result.lowerBound() - 1e-3, result.upperBound() + 1e-3);
  }

  @Test
  void integerStagesReachTheirOptimum() {
    BendersResult result = BendersSolver.create(remote).solve(sof("sof/lots-4"));
    assertThat(result.strategy().method()).isEqualTo("sddip");
    assertThat(result.objective()).isCloseTo(129.2222, withinPercentage(2e-4));
  }

  @Test
  void partitionsGiveTheLocalResult() {
    StochasticProgram program = WorkshopProgram.of(workshop(4), Formulation.FACTORED).program();
    Function<SolveOptions, BendersResult> solve =
        options ->
            BendersSolver.builder()
                .options(options)
                .exactBudget(0)
                .iterationLimit(3)
                .build()
                .solve(program);
    BendersResult there = solve.apply(remote);
    assertThat(there.strategy().method()).isEqualTo("partitions");
    assertThat(there.lowerBound()).isLessThan(TWO_MACHINES_FOUR_PERIODS + 1e-3);
    assertThat(there.confidenceInterval())
        .isPresent()
        .isEqualTo(solve.apply(LOCAL).confidenceInterval());
  }

  private static StochasticProgram sof(String name) {
    return SofReader.create().read(DATA.resolve(name + ".sof.json.gz")).program();
  }

  @Test
  void replicationsGiveTheLocalIntervals() {
    Function<SolveOptions, SampleAverageResult> estimate =
        options ->
            SampleAverage.builder()
                .solver(BendersSolver.create(options))
                .sampleSize(30)
                .replications(6)
                .evaluation(4, 100)
                .build()
                .estimate(newsvendor());
    SampleAverageResult there = estimate.apply(remote);
    SampleAverageResult here = estimate.apply(LOCAL);
    assertThat(there.lowerBound()).isPresent().isEqualTo(here.lowerBound());
    assertThat(there.upperBound()).isPresent().isEqualTo(here.upperBound());
    assertThat(there.firstStage()).isEqualTo(here.firstStage());
  }

  @Test
  void aGridGivesTheLocalCosts() {
    Workshop workshop = workshop(3);
    Grid grid = Grid.of("P1", -100, 0, 100).and("P2", 0, 100);
    List<MachineState> states = List.of(MachineState.down("M1"), MachineState.down("M2"));
    Function<SolveOptions, List<Double>> costs =
        options -> {
          GridPolicy policy =
              WorkshopSolver.create(BendersSolver.create(options)).grid(workshop, grid, states);
          return policy.states().stream()
              .flatMap(s -> policy.points(s).stream())
              .map(GridPoint::cost)
              .toList();
        };
    assertThat(costs.apply(remote)).hasSize(12).isEqualTo(costs.apply(LOCAL));
  }

  @Test
  void workersStayWarmHearEachUpdateOnceAndAreReleased() throws IOException {
    Probe probe = Probe.in(home);
    List<String> many = IntStream.range(0, 1000).mapToObj(Integer::toString).toList();
    try (Crew<Integer, String, Probe.Seen> crew = cluster.start(probe, () -> false)) {
      List<Probe.Seen> first = crew.run(many);
      assertThat(first).extracting(Probe.Seen::task).isEqualTo(many);
      assertThat(first.stream().map(Probe.Seen::pid).distinct()).hasSize(2);
      for (int update = 0; update < 3; update++) {
        crew.publish(update);
        assertThat(crew.run(List.of("1")).get(0).worker()).isEqualTo(first.get(1).worker());
      }
      assertThat(crew.run(List.of("0", "1")))
          .extracting(Probe.Seen::updates)
          .containsOnly(List.of(0, 1, 2));
      assertThat(probe.count("open")).isEqualTo(2);
      assertThat(probe.count("close")).isZero();
    }
    Standalone.await("both workers to close", () -> probe.count("close") == 2);
  }

  @Test
  void theEarliestFailureComesBackAsItselfWithoutARetry() throws IOException {
    Probe probe = Probe.in(home);
    try (Crew<Integer, String, Probe.Seen> crew = cluster.start(probe, () -> false)) {
      assertThatThrownBy(() -> crew.run(List.of("0", "fail 1", "fail 0")))
          .isExactlyInstanceOf(Probe.OwnFault.class)
          .hasMessage("fail 1");
      assertThat(probe.count("fail 1")).isEqualTo(1);
      assertThat(crew.run(List.of("0", "1"))).hasSize(2);
    }
  }

  @Test
  void cancellingStopsTheTasksAndTheCrewGoesOn() throws IOException {
    Probe probe = Probe.in(home);
    AtomicBoolean armed = new AtomicBoolean(true);
    try (Crew<Integer, String, Probe.Seen> crew =
        cluster.start(probe, () -> armed.get() && probe.count("hanging") == 2)) {
      crew.publish(7);
      assertThatThrownBy(() -> crew.run(List.of("hang 0", "hang 1")))
          .isInstanceOf(CancellationException.class);
      Standalone.await("both tasks to stop", () -> probe.count("stopped") == 2);
      armed.set(false);
      crew.publish(8);
      assertThat(crew.run(List.of("0", "1")))
          .extracting(Probe.Seen::updates)
          .containsOnly(List.of(7, 8));
    }
    Standalone.await("all workers to close", () -> probe.count("close") == probe.count("open"));
  }

  @Test
  @Order(Order.DEFAULT + 1)
  void aKilledExecutorIsReplacedAndCatchesUp() throws IOException {
    try (Crew<Integer, String, Probe.Seen> crew = cluster.start(Probe.in(home), () -> false)) {
      crew.publish(1);
      List<Long> before = crew.run(List.of("0", "1")).stream().map(Probe.Seen::pid).toList();
      Result result = solveWhile(remote, () -> standalone.kill(before.get(0)));
      assertThat(result.status()).isEqualTo(Status.OPTIMAL);
      assertThat(result.objective()).isCloseTo(TWO_MACHINES_FOUR_PERIODS, withinPercentage(2e-4));

      awaitTwoExecutors();
      crew.publish(2);
      List<Probe.Seen> after = crew.run(List.of("0", "1"));
      assertThat(after)
          .extracting(Probe.Seen::pid)
          .doesNotHaveDuplicates()
          .doesNotContain(before.get(0));
      assertThat(after).extracting(Probe.Seen::updates).containsOnly(List.of(1, 2));
    }
  }

  @Test
  @Order(Order.DEFAULT + 2)
  void aSolveSurvivesTheLossOfEveryExecutor() {
    awaitTwoExecutors();
    List<Long> lost = new ArrayList<>();
    Result result = solveWhile(remote, () -> lost.addAll(standalone.killExecutors()));
    assertThat(lost).hasSize(2);
    assertThat(result.status()).isEqualTo(Status.OPTIMAL);
    assertThat(result.objective()).isCloseTo(TWO_MACHINES_FOUR_PERIODS, withinPercentage(2e-4));
  }

  @Test
  @Order(Order.DEFAULT + 3)
  void theBundleRunsUnderSparkSubmit() throws Exception {
    cluster.close();
    List<String> arguments =
        new ArrayList<>(Standalone.words("--total-executor-cores 1 --master " + standalone.url));
    arguments.addAll(List.of("--conf", "spark.executor.extraJavaOptions=" + Standalone.LIGHT_JVM));
    arguments.addAll(
        List.of("--conf", "spark.serializer=org.apache.spark.serializer.KryoSerializer"));
    arguments.addAll(
        List.of(Standalone.BUNDLE.toString(), "solve", DATA.resolve("smps/heating").toString()));
    arguments.addAll(Standalone.words("--json --spark " + standalone.url));

    assertThat(standalone.start("submit", "SparkSubmit", arguments).waitFor())
        .as(() -> standalone.log("submit"))
        .isZero();
    JsonNode answer = new ObjectMapper().readTree(home.resolve("submit.out").toFile());
    assertThat(answer.get("objective").asDouble()).isCloseTo(93, withinPercentage(2e-4));
    assertThat(standalone.log("submit")).containsPattern("[1-9]\\d* rounds in");
  }

  @Test
  @Order(Order.DEFAULT + 4)
  void aMasterThatGivesNoExecutorIsAClearError() {
    cluster.close();
    SparkConf greedy =
        standalone
            .settings()
            .set("spark.executor.memory", "64g")
            .set("spark.coppice.timeout", "1s");
    assertThatThrownBy(() -> SparkCluster.connect(greedy))
        .isInstanceOf(IOException.class)
        .hasMessageContaining(standalone.url + " gave no executor within 1 s");
  }

  @Test
  @Order(Order.DEFAULT + 5)
  @Tag("sweep")
  void dynamicAllocationGrowsToTheCoresOnOffer() throws IOException {
    cluster.close();
    List<String> tasks = IntStream.range(0, 30).mapToObj(k -> "slow " + k).toList();
    SparkConf settings = dynamic().set("spark.jars", probes);
    try (SparkCluster growing = SparkCluster.connect(settings);
        Crew<Integer, String, Probe.Seen> crew = growing.start(Probe.in(home), () -> false)) {
      Standalone.await("one executor", () -> Slots.of(SparkContext.getOrCreate()).size() == 1);
      assertThat(crew.parallelism()).isGreaterThan(1);
      Standalone.await(
          "a round on both workers",
          () -> crew.run(tasks).stream().map(Probe.Seen::pid).distinct().count() == 2);
    }
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  @Order(Order.DEFAULT + 6)
  void executorsThatDieAsTheyStartAreNamedAsTheCause(boolean onDemand) {
    SparkConf settings = onDemand ? dynamic() : standalone.settings();
    settings.set("spark.executor.extraJavaOptions", "-Xss1");
    assertExecutorsDie(settings.set("spark.coppice.timeout", "3s"));
  }

  /** Needs a JDK 25 among those that Debian's tools know. */
  @Test
  @Tag("sweep")
  @Order(Order.DEFAULT + 7)
  void workersOnJava25AreToldWhichJavaSparkNeeds() throws IOException {
    Path installed = Path.of("/usr/lib/jvm");
    assumeTrue(Files.isDirectory(installed));
    try (Stream<Path> runtimes = Files.list(installed)) {
      Optional<Path> newer = runtimes.filter(path -> path.toString().contains("-25-")).findAny();
      assumeTrue(newer.isPresent());
      assertExecutorsDie(
          standalone
              .settings()
              .set("spark.coppice.timeout", "20s")
              .set("spark.executorEnv.JAVA_HOME", newer.get().toString()));
    }
  }

  @Test
  @Tag("sweep")
  @Order(Order.DEFAULT + 8)
  void losingEveryWorkerForGoodIsAClearError() throws IOException {
    cluster.close();
    try (SparkCluster doomed = SparkCluster.connect(standalone.settings())) {
      SparkContext.getOrCreate().conf().set("spark.coppice.timeout", "2s");
      assertThatThrownBy(() -> solveWhile(LOCAL.withExecutor(doomed), standalone::killWorkers))
          .isInstanceOf(UncheckedIOException.class)
          .hasMessageContaining("gave no executor within 2 s");
    }
  }

  private static SparkConf dynamic() {
    return standalone
        .settings()
        .set("spark.executor.cores", "1")
        .set("spark.dynamicAllocation.enabled", "true")
        .set("spark.dynamicAllocation.initialExecutors", "1");
  }

  private static void assertExecutorsDie(SparkConf settings) {
    cluster.close();
    assertThatThrownBy(
            () -> {
              try (SparkCluster dying = SparkCluster.connect(settings)) {
                solveWhile(LOCAL.withExecutor(dying), () -> {});
              }
            })
        .hasMessageContainingAll("die as they start", "exited with code 1", "Java 17 or 21")
        .hasMessageNotContaining("memory");
  }

  /** Solves a workshop, with a mishap after its second pass. */
  private static Result solveWhile(SolveOptions options, Runnable mishap) {
    AtomicInteger passes = new AtomicInteger();
    Result result =
        BendersSolver.builder()
            .options(options)
            .listener(
                iteration -> {
                  if (passes.incrementAndGet() == 2) {
                    mishap.run();
                  }
                })
            .build()
            .solve(WorkshopProgram.of(workshop(4)).program());
    assertThat(passes).hasValueGreaterThan(2);
    return result;
  }

  private static void awaitTwoExecutors() {
    Standalone.await("two executors", () -> Slots.of(SparkContext.getOrCreate()).size() == 2);
  }

  private static BendersResult sameBothWays(StochasticProgram program) {
    BendersResult there = BendersSolver.create(remote).solve(program);
    BendersResult here = BendersSolver.create(LOCAL).solve(program);
    assertThat(there.status()).isEqualTo(Status.OPTIMAL);
    assertThat(there.objective()).isCloseTo(here.objective(), withinPercentage(2e-4));
    return there;
  }

  private static Workshop workshop(int periods) {
    return WorkshopReader.read(DATA.resolve("workshops/two-machine.toml"), b -> b.periods(periods));
  }

  private static StochasticProgram newsvendor() {
    ProgramBuilder model = StochasticProgram.maximize("newsvendor");
    Variable buy = model.addStage("morning").addVariable("buy", -1);
    StageBuilder day = model.addStage("day");
    Variable sell = day.addVariable("sell", 1.5);
    day.addConstraint("stock", sell.minus(buy).atMost(0));
    day.addRandom(Distribution.uniform(Parameter.upperBound(sell), 10, 20));
    return model.build();
  }
}
