package org.coppice.benders;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import com.google.common.hash.Hashing;
import com.google.common.primitives.Bytes;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.ObjectInputStream;
import java.io.ObjectOutputStream;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.ShrinkingMode;
import org.coppice.extensive.ExtensiveSolver;
import org.coppice.io.InputException;
import org.coppice.model.Node;
import org.coppice.model.Outcome;
import org.coppice.model.Parameter;
import org.coppice.model.RiskMeasure;
import org.coppice.model.Sense;
import org.coppice.model.Stage;
import org.coppice.model.StochasticProgram;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Policies: their decisions and their files. */
class PolicyTest {
  private static final StochasticProgram PROGRAM = Models.inventory(6);
  private static final double OPTIMUM = ExtensiveSolver.create().solve(PROGRAM).objective();

  @TempDir Path folder;

  @Test
  void decidesForAnOutcomeItWasNotTrainedOn() {
    StochasticProgram program = Models.newsvendor();
    Stage day = program.stage(1);
    try (Controller controller = BendersSolver.create().solve(program).policy().open()) {
      Decision morning = controller.decide(program.root(), Outcome.none(), variable -> 0);
      assertThat(morning.cost()).isCloseTo(-10, within(1e-9));
      assertThat(morning.futureCost()).isCloseTo(15, within(1e-9));
      Node node = program.node(1, "day");
      assertThat(
              controller
                  .decide(
                      node, Outcome.of(Parameter.rhs(day.constraint("demand")), 9), morning::value)
                  .value(day.variable("sell")))
          .isCloseTo(9, within(1e-9));
      assertThatThrownBy(() -> controller.decide(node, node.outcome(0), variable -> -1))
          .isInstanceOf(PolicyException.class)
          .hasMessageContaining("day");
    }
  }

  @Property(tries = 60, seed = "5", shrinking = ShrinkingMode.OFF)
  void aSavedPolicyResumesToTheSameAnswerUnderOtherOptions(@ForAll int seed) throws IOException {
    StochasticProgram program = RandomPrograms.of(seed);
    List<BendersSolver.Builder> solvers = Agreement.combinations(seed);
    Path file = Files.createTempFile("coppice", ".policy");
    try {
      Policy saved =
          solvers
              .get(Math.floorMod(seed, solvers.size()))
              .iterationLimit(2)
              .build()
              .solve(program)
              .policy();
      saved.save(file);
      Policy loaded = Policy.load(file, RandomPrograms.of(seed));
      assertThat(loaded.cutCount()).isEqualTo(saved.cutCount());
      Agreement.check(
          solvers.get(Math.floorMod(seed / 32, solvers.size())).startFrom(loaded),
          ExtensiveSolver.create().solve(program));
    } finally {
      Files.delete(file);
    }
  }

  @Test
  void opensAFileOfFormatVersion1() {
    assertOptimal(
        Policy.load(
            Path.of(System.getProperty("coppice.root"), "test-data/policies/inventory-v1.policy"),
            PROGRAM));
  }

  @ParameterizedTest
  @ValueSource(strings = {"inventory-v2.policy", "inventory-v3.policy"})
  void opensAFileOfALaterVersionAndKeepsASectionThatItDoesNotKnow(String name) throws IOException {
    Path fixture = Path.of(System.getProperty("coppice.root"), "test-data/policies", name);
    Policy policy = Policy.load(fixture, PROGRAM);
    assertOptimal(policy);
    policy.save(folder.resolve("copy"));
    assertThat(Policy.load(folder.resolve("copy"), PROGRAM).cuts.section("example"))
        .contains(ByteBuffer.wrap(new byte[] {1, 2, 3}));
    StochasticProgram moved =
        PROGRAM.withFirstStage(
            Outcome.of(Parameter.rhs(PROGRAM.stage(0).constraint("balance")), 2));
    Policy rolled = Policy.load(fixture, moved);
    assertThat(rolled.cutCount()).isEqualTo(policy.cutCount());
    assertThat(rolled.cuts.section("example")).isEmpty();
  }

  @Test
  void formatVersions2And3HoldTheSameCuts() throws IOException {
    List<String> exports = new ArrayList<>();
    for (String name : List.of("inventory-v2.policy", "inventory-v3.policy")) {
      Policy.load(Path.of(System.getProperty("coppice.root"), "test-data/policies", name), PROGRAM)
          .writeCutsCsv(folder.resolve("cuts.csv"));
      exports.add(Files.readString(folder.resolve("cuts.csv")));
    }
    assertThat(exports.get(1)).contains("optimality").isEqualTo(exports.get(0));
  }

  @Test
  void aCheckpointIsAPolicy() {
    Path file = folder.resolve("checkpoint");
    List<Integer> counts = new ArrayList<>();
    BendersSolver.builder()
        .checkpoint(file, Duration.ZERO)
        .listener(step -> counts.add(step.number() > 1 ? Policy.load(file, PROGRAM).cutCount() : 0))
        .build()
        .solve(PROGRAM);
    assertThat(counts).isSorted().last().isNotEqualTo(0);
    assertOptimal(Policy.load(file, PROGRAM));
  }

  @Test
  void survivesSerialization() throws IOException, ClassNotFoundException {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (ObjectOutputStream out = new ObjectOutputStream(bytes)) {
      out.writeObject(BendersSolver.create().solve(PROGRAM).policy());
    }
    assertOptimal(
        (Policy) new ObjectInputStream(new ByteArrayInputStream(bytes.toByteArray())).readObject());
  }

  @Test
  void refusesEveryDamagedByteAndEveryTruncation() throws IOException {
    Path file = folder.resolve("policy");
    BendersSolver.create().solve(Models.newsvendor()).policy().save(file);
    byte[] whole = Files.readAllBytes(file);
    for (int position = 0; position < whole.length; position++) {
      byte[] flipped = whole.clone();
      flipped[position] ^= 4;
      for (byte[] damaged : List.of(flipped, Arrays.copyOf(whole, position))) {
        Files.write(file, damaged);
        assertThatThrownBy(() -> Policy.load(file, Models.newsvendor()))
            .isInstanceOf(InputException.class)
            .hasMessageContaining(file.toString());
      }
    }
  }

  @Test
  void refusesEveryTruncationThatHasTheRightChecksum() throws IOException {
    Path file = folder.resolve("policy");
    BendersSolver.create().solve(Models.newsvendor()).policy().save(file);
    byte[] whole = Files.readAllBytes(file);
    int header = "COPPICE POLICY\n".length() + Integer.BYTES;
    for (int length = header; length < whole.length - 32; length++) {
      byte[] start = Arrays.copyOf(whole, length);
      Files.write(file, Bytes.concat(start, Hashing.sha256().hashBytes(start).asBytes()));
      assertThatThrownBy(() -> Policy.load(file, Models.newsvendor()))
          .isInstanceOf(InputException.class)
          .hasMessageContaining(file.toString());
    }
  }

  @Test
  void refusesAnotherModel() throws IOException {
    Path file = folder.resolve("policy");
    Policy policy = BendersSolver.create().solve(PROGRAM).policy();
    policy.save(file);
    for (StochasticProgram other :
        List.of(
            Models.inventory(7),
            Models.inventory(6, 1, 2, 3),
            PROGRAM.withSense(Sense.MAXIMIZE),
            PROGRAM.withRisk(RiskMeasure.meanCvar(0.1, 0.9)))) {
      assertThatThrownBy(() -> Policy.load(file, other)).hasMessageContaining("another model");
      assertThatThrownBy(() -> BendersSolver.builder().startFrom(policy).build().solve(other))
          .hasMessageContaining("another program");
    }
  }

  private static void assertOptimal(Policy policy) {
    try (Controller controller = policy.open()) {
      Decision first = controller.decide(PROGRAM.root(), Outcome.none(), variable -> 0);
      assertThat(first.cost() + first.futureCost())
          .isCloseTo(OPTIMUM, within(Agreement.tolerance(OPTIMUM)));
    }
  }

  @Test
  void opensAGzippedPolicyUnlessItIsCutShort() throws IOException {
    Path file = folder.resolve("policy.gz");
    BendersSolver.create().solve(PROGRAM).policy().save(file);
    byte[] whole = Files.readAllBytes(file);
    assertThat(whole).startsWith(0x1F, 0x8B);
    assertOptimal(Policy.load(file, PROGRAM));
    Files.write(file, Arrays.copyOf(whole, whole.length - 1));
    assertThatThrownBy(() -> Policy.load(file, PROGRAM)).hasMessageContaining("damaged");
  }

  @Test
  void refusesAnOutcomeThatLeavesOutADraw() {
    StochasticProgram program = Models.newsvendor();
    try (Controller controller = BendersSolver.create().solve(program).policy().open()) {
      assertThatThrownBy(
              () -> controller.decide(program.node(1, "day"), Outcome.none(), variable -> 10))
          .isInstanceOf(IllegalArgumentException.class)
          .hasMessageContaining("demand");
    }
  }
}
