package org.coppice.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.StringJoiner;
import java.util.stream.IntStream;
import org.coppice.benders.Policy;
import org.coppice.flowcontrol.Formulation;
import org.coppice.flowcontrol.WorkshopProgram;
import org.coppice.flowcontrol.WorkshopReader;
import org.coppice.model.RiskMeasure;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Which formulation of a workshop a risk measure gets. */
class RiskAversePlantsTest {
  private static final String ONE_PASS = "--iteration-limit 1 --json";

  @TempDir Path folder;

  private Path line(int machines) throws IOException {
    StringBuilder text = new StringBuilder("[horizon]\nperiods = 9\nstep = 1.0\n");
    StringJoiner steps = new StringJoiner(", ");
    for (int m = 0; m < machines; m++) {
      text.append("[[machine]]\nname = 'M" + m + "'\nfailure_rate = 0.02\nrepair_rate = 0.3\n");
      steps.add("{ machine = 'M" + m + "', time = 0.05, wip_cost = 0.5 }");
    }
    text.append("[[part]]\nname = 'P'\ndemand = 12\ninventory_cost = 1\nbacklog_cost = 10\n");
    text.append("[[route]]\npart = 'P'\nsteps = [" + steps + "]\n");
    return Files.writeString(folder.resolve("line.toml"), text);
  }

  private static String method(Run run) throws IOException {
    return run.json().at("/strategy/method").asText();
  }

  @Test
  void aShortLineKeepsTheChainForItsUpperBound() throws IOException {
    Run run = Run.with("--risk mean-cvar " + ONE_PASS, "solve", line(5));

    assertThat(method(run)).isEqualTo("inner_approximation");
  }

  @Test
  void aLongLineIsTrainedOnPartitionsAndItsPolicyCanBeUsed() throws IOException {
    Path plant = line(7);
    Path policy = folder.resolve("policy");
    Run first = Run.with("--risk mean-cvar " + ONE_PASS, "solve", plant, "--save-policy", policy);
    Run resumed =
        Run.with(
            "--risk mean-cvar --iteration-limit 10 --json", "solve", plant, "--resume", policy);

    assertThat(List.of(method(first), method(resumed))).containsOnly("partitions");
    assertThat(resumed.json().get("lower_bound").asDouble())
        .isGreaterThan(first.json().get("lower_bound").asDouble());
    Run.with("--risk mean-cvar --paths 5", "simulate", plant, "--policy", policy).exits(0);
    assertThat(costAlong("M6_down", plant, policy))
        .isGreaterThan(2 * costAlong("up", plant, policy));
  }

  /** Simulates the path on which the machines stay in one state after the first period. */
  private double costAlong(String state, Path plant, Path policy) throws IOException {
    StringBuilder rows = new StringBuilder("path,stage,label\n");
    IntStream.rangeClosed(2, 9).forEach(stage -> rows.append("only," + stage + "," + state + "\n"));
    Path given = Files.writeString(folder.resolve("given.csv"), rows);
    return Run.with(
            "--risk mean-cvar --json", "simulate", plant, "--policy", policy, "--given", given)
        .exits(0)
        .json()
        .get("mean")
        .asDouble();
  }

  @Test
  void aPolicyForTheChainKeepsTheChain() throws IOException {
    Path plant = line(7);
    Path policy = folder.resolve("policy");
    WorkshopProgram chain = WorkshopProgram.of(WorkshopReader.read(plant), Formulation.CHAIN);
    Policy.untrained(chain.program().withRisk(RiskMeasure.worstCase())).save(policy);

    Run resumed =
        Run.with(
            "--risk worst-case --trial-points 1 " + ONE_PASS, "solve", plant, "--resume", policy);

    assertThat(method(resumed)).isEqualTo("nested_benders");
  }
}
