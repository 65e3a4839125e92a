package org.coppice.benders;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import com.google.common.base.Splitter;
import com.google.common.collect.Lists;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.coppice.analysis.SerializingExecutor;
import org.coppice.benders.strategy.Iteration;
import org.coppice.benders.strategy.IterationListener;
import org.coppice.benders.strategy.Technique;
import org.coppice.benders.strategy.TrialPoints;
import org.coppice.model.Constraint;
import org.coppice.model.Node;
import org.coppice.model.Outcome;
import org.coppice.model.Parameter;
import org.coppice.model.RiskMeasure;
import org.coppice.model.StochasticProgram;
import org.coppice.solver.BoundKind;
import org.coppice.solver.Result;
import org.coppice.solver.SolveOptions;
import org.coppice.solver.Status;
import org.coppice.solver.UnsupportedProgramException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * Walks the table of {@code docs/methods.md}, and every mix of the features that choose a method.
 */
class FeatureMatrixTest {
  private static final SolveOptions OPTIONS = SolveOptions.defaults().withThreads(1);
  private static final Path PAGE = Path.of(System.getProperty("coppice.root"), "docs/methods.md");

  private static final Map<Kind, BendersResult> USUAL = new ConcurrentHashMap<>();

  /** The table's columns. */
  enum Kind {
    TWO_STAGES("l_shaped", mill -> mill.stages = 2),
    MULTISTAGE("nested_benders", mill -> {}),
    PROOF("inner_approximation", mill -> {}),
    CYCLE("inner_approximation", mill -> mill.cyclic = true),
    PARTITIONS("partitions", mill -> mill.machines = 2),
    INTEGER_FIRST_STAGE("branch_and_cut", mill -> mill.integers = Mill.Integers.FIRST_STAGE),
    INTEGER_SECOND_STAGE(
        "branch_and_cut",
        mill -> {
          mill.stages = 2;
          mill.integers = Mill.Integers.ALL_STAGES;
        }),
    INTEGER_MULTISTAGE("sddip", mill -> mill.integers = Mill.Integers.ALL_STAGES),
    INTEGER_CYCLE(
        "sddip",
        mill -> {
          mill.cyclic = true;
          mill.integers = Mill.Integers.ALL_STAGES;
        });

    final String method;
    private final Consumer<Mill> shape;

    Kind(String method, Consumer<Mill> shape) {
      this.method = method;
      this.shape = shape;
    }

    Mill mill() {
      Mill mill = new Mill();
      shape.accept(mill);
      return mill;
    }

    BendersSolver.Builder solver() {
      BendersSolver.Builder solver =
          BendersSolver.builder().options(OPTIONS).without(Technique.EXTENSIVE_HANDOVER);
      return this == PROOF
          ? solver.exactBudget(0).prove()
          : this == PARTITIONS ? solver.exactBudget(0) : solver;
    }
  }

  /** Returns the word in the manual's table. */
  private static String printed(String feature, Kind kind) throws IOException {
    String row =
        Files.readAllLines(PAGE).stream()
            .filter(line -> line.startsWith("| `" + feature + "`"))
            .findFirst()
            .orElseThrow();
    return Splitter.on('|').trimResults().splitToList(row).get(2 + kind.ordinal());
  }

  private static void assertEncloses(Result result, Mill mill) {
    double optimum = mill.optimum();
    assertThat(result.lowerBound()).as("%s", result).isLessThanOrEqualTo(optimum * (1 + 1e-7));
    if (result.boundKind() == BoundKind.EXACT) {
      assertThat(result.upperBound()).as("%s", result).isGreaterThanOrEqualTo(optimum * (1 - 1e-7));
    }
  }

  /** Only partitions leave a gap, and under risk they have no upper bound. */
  private static void assertSolves(BendersResult result, Mill mill) {
    boolean sampled = result.strategy().method().equals("partitions");
    assertThat(result.status())
        .as("%s %s", result, result.diagnosis())
        .isEqualTo(
            !sampled ? Status.OPTIMAL : mill.averse ? Status.ITERATION_LIMIT : Status.CONVERGED);
    assertEncloses(result, mill);
    assertThat(result.lowerBound()).isCloseTo(mill.optimum(), withinPercentage(sampled ? 1 : 1e-3));
  }

  static Stream<Arguments> mixes() {
    List<Boolean> both = List.of(false, true);
    return Lists.<Object>cartesianProduct(List.of(Mill.Integers.values()), both, both, both, both)
        .stream()
        .map(mix -> Arguments.of(mix.toArray()));
  }

  @ParameterizedTest
  @MethodSource("mixes")
  void everyMixIsSolved(
      Mill.Integers integers, boolean averse, boolean cyclic, boolean switches, boolean proving) {
    Mill mill = new Mill();
    mill.integers = integers;
    mill.averse = averse;
    mill.cyclic = cyclic;
    mill.machines = switches ? 2 : 0;
    BendersSolver.Builder solver =
        BendersSolver.builder()
            .options(OPTIONS)
            .exactBudget(integers == Mill.Integers.NONE ? 0 : 100_000);
    BendersSolver built = (proving ? solver.prove() : solver).build();
    assertSolves(built.solve(mill.program()), mill);
  }

  @ParameterizedTest
  @EnumSource
  void eachKindGetsItsMethodAndSaysSo(Kind kind) {
    List<String> heard = new ArrayList<>();
    IterationListener log =
        new IterationListener() {
          @Override
          public void onIteration(Iteration iteration) {}

          @Override
          public void onMethod(String method, String reason) {
            heard.add(method + ": " + reason);
          }
        };
    BendersSolver solver = kind.solver().listener(log).build();
    BendersResult result = solver.solve(kind.mill().program());
    assertSolves(result, kind.mill());
    assertThat(result.strategy().method()).isEqualTo(kind.method);
    assertThat(heard).containsExactly(result.strategy().toString());
    assertThat(solver.strategy(kind.mill().program())).hasToString(heard.get(0));
    assertThat(result.warnings()).isEmpty();
  }

  static Stream<Arguments> plugIns() {
    return Arrays.stream(Kind.values())
        .flatMap(kind -> PlugIns.all().keySet().stream().map(name -> Arguments.of(kind, name)));
  }

  @ParameterizedTest
  @MethodSource("plugIns")
  void aPlugInThatChangesNothingIsCalledAndChangesNothing(Kind kind, String name)
      throws IOException {
    Mill mill = kind.mill();
    // Enough kinks for a pool to be worth thinning.
    boolean linear = mill.integers != Mill.Integers.ALL_STAGES;
    mill.products = linear ? 4 : 2;
    mill.size = linear ? 13 : 1;
    mill.stages = mill.stages > 2 && linear ? 8 : mill.stages;
    int passes = kind == Kind.CYCLE || kind == Kind.PARTITIONS || kind == Kind.PROOF ? 20 : 150;
    Supplier<BendersSolver.Builder> solver =
        () -> kind.solver().statisticalGap(0).iterationLimit(passes);
    AtomicInteger calls = new AtomicInteger();
    BendersSolver.Builder plugged = solver.get();
    PlugIns.all().get(name).accept(plugged, calls);
    BendersResult usual =
        USUAL.computeIfAbsent(kind, unused -> solver.get().build().solve(mill.program()));
    BendersResult result = plugged.build().solve(mill.program());
    boolean called = calls.get() > 0;
    assertEncloses(result, mill);
    assertThat(result).hasToString(usual.toString());
    assertThat(result.nodeSolves()).isEqualTo(usual.nodeSolves());
    assertThat(plugged.build().strategy(mill.program()).method()).isEqualTo(kind.method);
    List<String> warnings = result.warnings().stream().filter(one -> one.contains(name)).toList();
    String seen =
        warnings.isEmpty()
            ? "yes"
            : warnings.get(0).contains("relaxation") ? "relaxation" : "warning";
    assertThat(seen).isEqualTo(printed(name, kind));
    assertThat(called || !warnings.isEmpty()).as("called").isTrue();
  }

  @ParameterizedTest
  @EnumSource
  void riskMeasuresWork(Kind kind) throws IOException {
    assertThat(printed("risk", kind)).isEqualTo("yes");
    Mill mill = kind.mill();
    mill.averse = true;
    BendersSolver.Builder solver =
        kind == Kind.PARTITIONS
            ? kind.solver().trialPoints(TrialPoints.sampled(10))
            : kind.solver();
    BendersResult result = solver.build().solve(mill.program());
    assertThat(result.strategy().method()).isEqualTo(kind.method);
    assertSolves(result, mill);
  }

  @Test
  void outcomesTooManyToListAreRefusedWithTheSettingThatNeedsThem() {
    Mill mill = new Mill();
    mill.machines = 24;
    assertThatThrownBy(() -> BendersSolver.builder().prove().build().solve(mill.program()))
        .isInstanceOf(UnsupportedProgramException.class)
        .hasMessageContaining("--prove");
    assertThatThrownBy(
            () ->
                BendersSolver.create().solve(mill.program().withRisk((chances, costs) -> chances)))
        .hasMessageContaining("a risk measure of your own");
    assertThat(
            BendersSolver.create()
                .strategy(mill.program().withRisk(RiskMeasure.worstCase()))
                .method())
        .isEqualTo("partitions");
  }

  @ParameterizedTest
  @EnumSource
  void aStatedBoundIsUsed(Kind kind) throws IOException {
    assertThat(printed("futureBound", kind)).isEqualTo("yes");
    Mill mill = kind.mill();
    assertSolves(kind.solver().futureBound(-1).build().solve(mill.program()), mill);
    // No future costs this much, so a solve that takes the bound in either shows it or refutes it.
    BendersSolver wrong = kind.solver().futureBound(1e4).iterationLimit(30).build();
    try {
      Result result = wrong.solve(mill.program());
      assertThat(result.status() == Status.NUMERICAL_FAILURE || result.lowerBound() > 9e3)
          .as("%s", result)
          .isTrue();
    } catch (IllegalArgumentException e) {
      assertThat(e).hasMessageContaining("stated bound");
    }
  }

  @ParameterizedTest
  @EnumSource
  void dualsPriceAUnitOfDemand(Kind kind) throws IOException {
    assertThat(printed("duals", kind)).isEqualTo("yes");
    Mill mill = kind.mill();
    StochasticProgram program = mill.program();
    Node node = program.nodes(1).get(0);
    Constraint balance = program.stage(1).constraint("balance0");
    try (Controller controller = kind.solver().build().solve(program).policy().open()) {
      Outcome flood = node.outcome(0).and(Outcome.of(Parameter.rhs(balance), 100));
      assertThat(controller.decide(node, flood, earlier -> 1).dual(balance))
          .isCloseTo(mill.penalty, within(1e-6));
    }
  }

  @ParameterizedTest
  @EnumSource
  void aCheckpointResumes(Kind kind, @TempDir Path folder) throws IOException {
    assertThat(printed("checkpoint", kind)).isEqualTo("yes");
    Mill mill = kind.mill();
    Path file = folder.resolve("mill.policy");
    Result stopped =
        kind.solver()
            .checkpoint(file, Duration.ZERO)
            .iterationLimit(3)
            .build()
            .solve(mill.program());
    Policy saved = Policy.load(file, mill.program());
    assertThat(saved.cutCount()).isPositive();
    assertEncloses(stopped, mill);
    BendersResult resumed = kind.solver().startFrom(saved).build().solve(mill.program());
    assertThat(resumed.strategy().method()).isEqualTo(kind.method);
    assertSolves(resumed, mill);
  }

  @ParameterizedTest
  @EnumSource
  void anExecutorThatSerializesEverythingWorks(Kind kind) throws IOException {
    assertThat(printed("executor", kind)).isEqualTo("yes");
    Mill mill = kind.mill();
    assertSolves(
        kind.solver()
            .options(OPTIONS.withExecutor(new SerializingExecutor()))
            .build()
            .solve(mill.program()),
        mill);
  }
}
