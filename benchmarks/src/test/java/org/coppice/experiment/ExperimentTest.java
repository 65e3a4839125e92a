package org.coppice.experiment;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.coppice.benchmarks.models.Cascade;
import org.coppice.benders.strategy.CutAggregation;
import org.coppice.benders.strategy.TrialPoints;
import org.coppice.io.InputException;
import org.coppice.solver.SolveOptions;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ExperimentTest {
  private static final Path ROOT = Path.of(System.getProperty("coppice.root"));
  private static final String HEATING = ROOT.resolve("test-data/smps/heating").toString();

  @TempDir Path folder;

  private List<String> column(String file, int column) throws Exception {
    return Files.readAllLines(folder.resolve(file)).stream()
        .skip(1)
        .map(line -> line.replaceAll("\"[^\"]*\"", "quoted").split(",", -1)[column])
        .toList();
  }

  @Test
  void aListsInstancesAreProvedAndCheckedAgainstItsOptima() throws Exception {
    List<String> faults =
        Experiment.named("cuts")
            .instancesOf(ROOT.resolve("benchmarks/lists/smoke.toml"), folder)
            .baseline("single", solver -> solver.cutAggregation(CutAggregation.single()))
            .configuration("multi", solver -> solver.cutAggregation(CutAggregation.multi()))
            .timedToProof()
            .run(folder)
            .faults();
    assertThat(faults).isEmpty();
    assertThat(column("cuts.csv", 4)).hasSize(4).containsOnly("optimal");
    assertThat(folder.resolve("cuts.tex"))
        .content()
        .contains("Geometric mean", "heating & single & ");
  }

  @Test
  void seedsChangeTheWorkEvenIfAConfigurationSetsItsOwnOptions() throws Exception {
    Experiment.named("seeds")
        .instance("river", Cascade.program(2, 1))
        .configuration("a", solver -> {})
        .configuration("b", solver -> solver.options(SolveOptions.defaults().withThreads(1)))
        .common(solver -> solver.trialPoints(TrialPoints.sampled(1)).iterationLimit(4))
        .timedToBestBound(0)
        .seeds(5, 6)
        .run(folder);
    assertThat(column("seeds.csv", 1)).containsExactly("a", "b", "b", "a");
    List<String> work = column("seeds.csv", 18);
    assertThat(work.get(0)).isEqualTo(work.get(1)).isNotEqualTo(work.get(2));
    assertThat(work.get(2)).isEqualTo(work.get(3));
  }

  @Test
  void aPlugInThatThrowsOrCutsOffTheOptimumIsReportedAndTheRestGoesOn() throws Exception {
    List<String> faults =
        Experiment.named("faulty")
            .instance("heating", HEATING)
            .configuration(
                "throws",
                solver ->
                    solver.cutGeneration(
                        trial -> List.of(new ArrayList<>(List.of(trial.bendersCut())).get(1))))
            .configuration("wide", solver -> solver.options(SolveOptions.defaults().withGap(1e-3)))
            .configuration(
                "false bound",
                solver ->
                    solver.futureBound(1000).iterationLimit(1).trialPoints(TrialPoints.sampled(1)))
            .run(folder)
            .faults();
    assertThat(faults)
        .anyMatch(
            fault ->
                fault.contains("throws ended with error") && fault.contains("IndexOutOfBounds"))
        .anyMatch(fault -> fault.contains("false bound"))
        .noneMatch(fault -> fault.contains("wide ended"));
    assertThat(folder.resolve("faulty.html")).content().contains("FAILED");
  }

  @Test
  void refusesWhatCannotRunBeforeItStarts() {
    Experiment experiment =
        Experiment.named("bad").instance("a", HEATING).configuration("c", solver -> {});
    assertThatIllegalArgumentException().isThrownBy(() -> experiment.instance("a", HEATING));
    assertThatIllegalArgumentException().isThrownBy(() -> experiment.baseline("c", solver -> {}));
    assertThatIllegalArgumentException()
        .isThrownBy(() -> experiment.instance("b", HEATING, "--fast"))
        .withMessageContaining("--fast");
    assertThatIllegalArgumentException().isThrownBy(() -> Experiment.named("a/b"));
    assertThatThrownBy(() -> experiment.instance("gone", "gone.sof.json").run(folder))
        .isInstanceOf(InputException.class);
    assertThat(folder).isEmptyDirectory();
  }

  @Test
  void keepsAListenerAndPassesOnWarningsAndGivesAnInfeasibleInstanceNoBound() throws Exception {
    List<String> methods = new ArrayList<>();
    ExperimentResult result =
        Experiment.named("own")
            .instance(
                "boiler", ROOT.resolve("test-data/how-to/boiler").toString(), "--time-limit", "77")
            .configuration(
                "idle",
                solver ->
                    solver
                        .pathSampling(next -> next.probabilities())
                        .listener(pass -> methods.add("heard")))
            .run(folder);
    assertThat(methods).isNotEmpty();
    assertThat(result.faults()).isEmpty();
    assertThat(result.warnings())
        .singleElement()
        .asString()
        .contains("boiler, idle: ", "pathSampling");
    assertThat(column("own.csv", 3)).containsExactly("77");
    assertThat(column("own-summary.csv", 7)).containsExactly("");
  }
}
