package org.coppice.benchmarks.harness;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.OptionalLong;
import org.coppice.cli.report.Table;
import org.junit.jupiter.api.Test;

class ResultsTest {
  private static final List<Configuration> DEFAULTS =
      Configuration.defaults(new Contestant.Coppice(Path.of("coppice")));
  private static final Configuration BENDERS = DEFAULTS.get(0);
  private static final Configuration SIMPLEX = DEFAULTS.get(1);
  private static final Configuration INTERIOR = DEFAULTS.get(2);
  private static final Instance EASY = instance("easy", 5);
  private static final Instance HARD = instance("hard|er", 50);

  private final Results results =
      new Results(new Suite("test", Path.of("."), DEFAULTS, List.of(EASY, HARD), List.of()));

  @Test
  void ratiosUseMediansSolveTimesAndTheFasterBaseline() {
    for (double seconds : new double[] {9, 1, 2}) {
      results.add(run(EASY, BENDERS, answer("optimal").put("seconds", seconds)));
    }
    results.add(run(EASY, SIMPLEX, answer("optimal").put("seconds", 10).put("lp_seconds", 9)));
    results.add(run(EASY, INTERIOR, answer("optimal").put("seconds", 11).put("lp_seconds", 8)));
    results.add(run(HARD, BENDERS, answer("optimal").put("seconds", 2)));
    results.add(run(HARD, SIMPLEX, answer("time_limit").put("lp_seconds", 0)));
    results.add(run(HARD, INTERIOR, answer("killed")));

    assertThat(Tables.markdown(Tables.ratios(results)))
        .contains("| easy | interior-point | 8 | 2 | 4 | 5, missed |")
        .contains("| hard\\|er | - | > 200 | 2 | > 100 | 50, met |")
        .contains("| Geometric mean |  |  |  | > 20 |");
    Map<String, List<Double>> factors = new Profile(results, Cost.SECONDS).factors();
    assertThat(factors.get("benders")).containsExactly(1.0, 1.0);
    assertThat(factors.get("simplex or interior-point")).containsExactly(4.0);
  }

  @Test
  void anUnfinishedContenderHasNoRatioAndTheMeanSaysSo() {
    results.add(run(EASY, BENDERS, answer("converged").put("seconds", 1)));
    results.add(run(EASY, SIMPLEX, answer("optimal").put("lp_seconds", 9)));
    results.add(run(HARD, BENDERS, answer("optimal").put("seconds", 1)));
    results.add(run(HARD, SIMPLEX, answer("optimal").put("lp_seconds", 60)));

    assertThat(Tables.markdown(Tables.ratios(results)))
        .contains("| converged | - | 5, not shown |", "| 60 (1 of 2) |");
  }

  @Test
  void valuesVerdictsAndExactBoundsMustAgree() {
    assertThat(faults(answer("optimal").put("objective", 100.0001))).isEmpty();
    assertThat(faults(answer("optimal").put("objective", 100.001))).hasSize(1);
    assertThat(faults(answer("infeasible")))
        .containsExactly("easy: benders says infeasible, but simplex says optimal");
    ObjectNode stopped = answer("time_limit").put("bound_kind", "exact");
    assertThat(faults(stopped.put("lower_bound", 99))).isEmpty();
    assertThat(faults(stopped.put("upper_bound", 99.5))).hasSize(1);
    assertThat(faults(stopped.put("bound_kind", "statistical"))).isEmpty();
  }

  @Test
  void aRunIsTimedToItsFirstPassAtTheGoal() {
    Run run = run(EASY, BENDERS, answer("time_limit").put("bound_kind", "statistical"));
    """
    plant: maximize, 5 stages, 256 scenarios
      Pass    Kind  Lower bound  Upper bound  Estimate  Gap   Cuts    LPs  Seconds
         1 sampled            -            -         -    -     25     59     0.14
         2 sampled            -        120.5        90    -  1,046  2,102     0.50
         3 sampled            -           99        95    -  2,055  4,123     1.75
    """
        .lines()
        .forEach(run.trace()::accept);
    assertThat(run.timedTo(121).time()).isEqualTo(0.5);
    assertThat(run.timedTo(99).time()).isEqualTo(1.75);
    assertThat(run.timedTo(98).ranOutOfTime()).isTrue();
    Run reference = run(EASY, SIMPLEX, answer("optimal").put("objective", 100));
    assertThat(Agreement.faults(EASY, List.of(reference, run), 2e-6))
        .containsExactly("easy: simplex gives at least 100.0, but benders at most 99.0");
  }

  @Test
  void aBaselineThatIsCutOffIsNotChargedForBuilding() {
    Run stopped = run(EASY, SIMPLEX, answer("time_limit").put("lp_seconds", 150));
    assertThat(stopped.withoutBuildingTime().time()).isEqualTo(150);
  }

  @Test
  void anOptimumWithinAWideGapClaimsOnlyItsBounds() {
    ObjectNode rough = answer("optimal").put("objective", 100.05).put("upper_bound", 100.05);
    assertThat(faults(rough.put("lower_bound", 99.99))).isEmpty();
    assertThat(faults(rough.put("lower_bound", 100.01))).hasSize(1);
  }

  @Test
  void theGapTableTakesTheBoundThatCutsProve() {
    Instance open = instance("open", Double.NaN, Measure.GAP, 100);
    Results gaps = resultsOf(open);
    ObjectNode stopped =
        answer("time_limit").put("seconds", 30).put("lower_bound", 79.9).put("upper_bound", 103.9);
    gaps.add(run(open, BENDERS, stopped));
    Run maximizing = run(open, SIMPLEX, stopped);
    maximizing.trace().accept("plant: maximize, 5 stages");
    gaps.add(maximizing);
    Run killed = run(open, INTERIOR, answer("killed"));
    killed.trace().accept("1 sampled 50 - - - 25 59 0.14");
    gaps.add(killed);

    assertThat(Tables.summaries(gaps))
        .singleElement()
        .extracting(Tables::markdown)
        .asString()
        .contains("| benders | 30 | 79.9 | 30 | 20.1 |")
        .contains("| simplex | 30 | 103.9 | 30 | 3.9 |")
        .contains("| interior-point | - | 50 | - | 50 |");
  }

  @Test
  void growthIsOverTheSizeBeforeAndKeepsSetUpApart() {
    Instance small = instance("small", Double.NaN, Measure.PASS, Double.NaN);
    Instance large = instance("large", Double.NaN, Measure.PASS, Double.NaN);
    Results growth = resultsOf(small, large);
    growth.add(passes(small, 100, "1 sampled - - - - 1 1 2.00\n11 sampled 5 - - - 1 1 3.00"));
    growth.add(passes(large, 250, "1 sampled 1 - - - 1 1 8.00\n3 sampled 1 - - - 1 1 11.00"));

    assertThat(Tables.markdown(Findings.growth(growth)))
        .contains("| small | benders | 11 | 2 | - | 0.1 | - | 100 | - |")
        .contains("| large | benders | 3 | 8 | 4 | 1.5 | 15 | 250 | 2.5 |");
  }

  @Test
  void seedsGiveMediansSpreadsAndAProfileOfWork() {
    Instance open = instance("open_1 & 2%", Double.NaN, Measure.BEST_BOUND, Double.NaN);
    Results seeded =
        new Results(
            new Suite(
                "test", Path.of("."), DEFAULTS.subList(0, 2), List.of(open), List.of(0L, 1L, 2L)));
    String[][] passes = {
      {"99 - - - 1 10 1,000 1", "99.5 - - - 1 30 3,000 3", "50 - - - 1 20 2,000 2"},
      {"99 - - - 1 40 4,000 4", "100 - - - 1 15 1,500 5", "99 - - - 1 60 6,000 6"}
    };
    for (int k = 0; k < 6; k++) {
      Trace trace = new Trace();
      trace.accept("Pass Kind Lower bound Upper bound Estimate Gap Cuts Node solves Work Seconds");
      trace.accept("1 sampled " + passes[k / 3][k % 3]);
      Round round = new Round(OptionalLong.of(k % 3), 1);
      seeded.add(new Run(open, DEFAULTS.get(k / 3), round, 9, answer("converged"), 1, 1, trace));
    }
    seeded.timeTo(open, 98);

    Table spreads = new Spreads(seeded).table();
    assertThat(spreads.rows().get(0))
        .endsWith(
            "99 (50 to 99.5)",
            "2 of 3",
            "3 (1 to never)",
            "30 (10 to never)",
            "3000 (1000 to never)");
    assertThat(new Profile(seeded, Cost.WORK).factors())
        .containsEntry("benders", List.of(1.0, 2.0))
        .containsEntry("simplex", List.of(4.0, 1.0, 1.0));
    assertThat(Latex.tabular(spreads))
        .startsWith("\\begin{tabular}{llrrrrr}")
        .contains("open\\_1 \\& 2\\% & simplex & 99 (99 to 100) & 3 of 3 & 5 (4 to 6) & ");
  }

  private static List<String> faults(ObjectNode answer) {
    Run reference = run(EASY, SIMPLEX, answer("optimal").put("objective", 100));
    return Agreement.faults(EASY, List.of(reference, run(EASY, BENDERS, answer)), 2e-6);
  }

  private static Instance instance(String name, double target) {
    return instance(name, target, Measure.SOLVE, Double.NaN);
  }

  private static Instance instance(String name, double target, Measure measure, double optimum) {
    Protocol protocol = Protocol.DEFAULT.withMeasure(measure);
    return new Instance(
        name,
        List.of(),
        "family",
        target,
        optimum,
        optimum,
        Double.NaN,
        Double.NaN,
        List.of(),
        protocol);
  }

  private static Results resultsOf(Instance... instances) {
    return new Results(new Suite("test", Path.of("."), DEFAULTS, List.of(instances), List.of()));
  }

  private static Run passes(Instance instance, double memory, String lines) {
    Trace trace = new Trace();
    lines.lines().forEach(trace::accept);
    return new Run(
        instance, BENDERS, Round.FIRST, 200, answer("iteration_limit"), 1, memory, trace);
  }

  private static ObjectNode answer(String status) {
    return new ObjectMapper().createObjectNode().put("status", status);
  }

  private static Run run(Instance instance, Configuration configuration, ObjectNode answer) {
    return new Run(instance, configuration, Round.FIRST, 200, answer, 1, 1, new Trace());
  }
}
