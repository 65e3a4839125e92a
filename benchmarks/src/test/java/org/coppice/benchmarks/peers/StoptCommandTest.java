package org.coppice.benchmarks.peers;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.within;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.BufferedReader;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.TimeUnit;
import org.coppice.benchmarks.Programs;
import org.coppice.model.Distribution;
import org.coppice.model.Node;
import org.coppice.model.Outcome;
import org.coppice.model.Parameter;
import org.coppice.model.RiskMeasure;
import org.coppice.model.StochasticProgram;
import org.coppice.sampling.Step;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class StoptCommandTest {
  private static final double NONE = Double.POSITIVE_INFINITY;

  /** These programs need a few passes, of well under a millisecond each. */
  private static final double SECONDS = 0.3;

  private static final String LIMIT = "--time-limit=" + SECONDS;

  @BeforeEach
  void needsStopt() {
    assumeTrue(Peer.STOPT.isInstalled());
  }

  @Test
  void reachesTheOptimumOfAMarkovChainInEverySetting() throws IOException {
    for (int threads = 1; threads <= 2; threads++) {
      for (boolean caches : List.of(false, true)) {
        String[] args = {
          Programs.TANK, "--future-bound=0", LIMIT, "--threads=" + threads, "--cache-cuts=" + caches
        };
        JsonNode answer = Transcript.of(0, new StoptCommand(), args).answer();
        assertThat(answer.path("lower_bound").asDouble()).isCloseTo(58, within(1e-6));
        assertThat(answer.path("threads").asInt()).isEqualTo(threads);
      }
    }
  }

  @Test
  void aMaximumHasAnUpperBound() throws IOException {
    Transcript run =
        Transcript.of(
            0, new StoptCommand(), Programs.BAKERY, "--future-bound=500", LIMIT, "--threads=1");
    assertThat(run.answer().path("upper_bound").asDouble()).isCloseTo(109.5, within(1e-6));
    assertThat(run.answer().path("status").asText()).isEqualTo("time_limit");
    assertThat(run.answer().path("bound_kind").asText()).isEqualTo("exact");
    List<String> lines = run.err.toString().lines().toList();
    assertThat(lines.get(0)).isEqualTo("StOpt's SDDP: maximize, one core");
    assertThat(lines.get(1)).matches("1 sampled - [\\d.]+ [\\d.]+");
  }

  @Test
  void everyKindOfNumberMayBeRandom() throws IOException {
    assertThat(solve(Programs.allRandom(), List.of()).path("lower_bound").asDouble())
        .isCloseTo(23.55, within(1e-6));
  }

  @Test
  void aProcessThatNoDecisionAffectsStillMovesTheCuts() throws IOException {
    var builder = StochasticProgram.minimize("signal");
    builder.addStage("start");
    var second = builder.addStage("second");
    var signal = second.addVariable("signal", 0, -NONE, NONE);
    var stock = second.addVariable("stock", 1);
    var seen = second.addConstraint("seen", signal.times(1).equalTo(0));
    second.addRandom(Distribution.equallyLikely(Parameter.rhs(seen), 10, 50));
    var third = builder.addStage("third");
    var demand = third.addVariable("demand", 0.1, -NONE, NONE);
    var law = third.addConstraint("law", demand.times(2).minus(signal).equalTo(0));
    third.addRandom(Distribution.equallyLikely(Parameter.rhs(law), 0, 8));
    third.addConstraint("need", stock.plus(third.addVariable("rush", 3)).minus(demand).atLeast(0));
    // Stock covers the higher demand, signal / 2 + 4, whose mean is 19. The mean demand is 17.
    assertThat(solve(builder.build(), List.of()).path("lower_bound").asDouble())
        .isCloseTo(19 + 1.7, within(1e-6));
  }

  @Test
  void pricesThePolicyOnPathsOutsideTheSample() throws IOException {
    StochasticProgram program = Programs.newsvendor(1, 100, NONE);
    Node after = program.nodes(1).get(0);
    Step start = Step.of(program.root(), Outcome.none());
    Outcome surge = Outcome.of(Parameter.rhs(program.stage(1).constraint("need")), 50);
    List<List<Step>> paths =
        List.of(
            List.of(start, Step.of(after, after.outcome(0))),
            List.of(start, Step.of(after, surge)));
    // It stocks 30, and rushes 20 on the second path.
    assertThat(solve(program, paths).path("paths_mean").asDouble())
        .isCloseTo(30 + 3 * 20 / 2.0, within(1e-6));
  }

  @Test
  void refusesWhatItCannotBound() {
    assertThatIllegalArgumentException()
        .isThrownBy(() -> solve(Programs.newsvendor(1, 100, 5), List.of()))
        .withMessageContaining("stage 2; StOpt's SDDP needs an optimum at every state");
    assertThatIllegalArgumentException()
        .isThrownBy(
            () -> solve(Programs.allRandom().withRisk(RiskMeasure.meanCvar(0.5, 0.5)), List.of()))
        .withMessageContaining("no risk measures");
  }

  @Test
  void tellsItsVersion() {
    assertThat(Transcript.of(0, new StoptCommand(), "--version").out.toString())
        .matches("StOpt version [\\d.]+, on Clp [\\d.]+\\R");
  }

  @Test
  void theDriverEndsWithAKilledJvmAndLeavesNoFile(@TempDir Path temporary) throws Exception {
    ProcessBuilder builder =
        new ProcessBuilder(
            Path.of(System.getProperty("java.home"), "bin", "java").toString(),
            "-cp",
            System.getProperty("java.class.path"),
            StoptCommand.class.getName(),
            Programs.TANK,
            "--future-bound=0",
            "--time-limit=60");
    builder.environment().put("TMPDIR", temporary.toString());
    Process jvm = builder.start();
    try (BufferedReader progress = jvm.errorReader(StandardCharsets.UTF_8)) {
      assertThat(progress.lines().filter(line -> line.startsWith("1 sampled")).findFirst())
          .isPresent();
      ProcessHandle driver = jvm.children().findFirst().orElseThrow();
      assertThat(temporary).isNotEmptyDirectory();
      jvm.toHandle().destroyForcibly();
      // An orphan that has ended has no command, whether or not anything reaps it.
      for (int tries = 0; tries < 1000 && driver.info().command().isPresent(); tries++) {
        TimeUnit.MILLISECONDS.sleep(10);
      }
      assertThat(driver.info().command()).isEmpty();
      assertThat(temporary).isEmptyDirectory();
    } finally {
      jvm.destroyForcibly();
    }
  }

  private static JsonNode solve(StochasticProgram program, List<List<Step>> paths)
      throws IOException {
    StoptCommand command = new StoptCommand();
    command.options.timeLimit = SECONDS;
    command.threads = 1;
    Transcript transcript = new Transcript();
    command.solve(program, paths, Peer.STOPT.driver(), transcript.console);
    return transcript.answer();
  }
}
