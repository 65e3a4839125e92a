package org.coppice.benchmarks.harness;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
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
      new Results(
          new Suite("test", Path.of("."), 200, Measure.SOLVE, DEFAULTS, List.of(EASY, HARD)));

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
    Map<String, double[]> factors = new Plots(results).factors();
    assertThat(factors.get("benders")).containsExactly(1, 1);
    assertThat(factors.get("simplex or interior-point")).containsExactly(4);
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

  private static List<String> faults(ObjectNode answer) {
    Run reference = run(EASY, SIMPLEX, answer("optimal").put("objective", 100));
    return Agreement.faults(EASY, List.of(reference, run(EASY, BENDERS, answer)), 2e-6);
  }

  private static Instance instance(String name, double target) {
    return new Instance(
        name, List.of(), "", target, Double.NaN, Double.NaN, Double.NaN, Double.NaN, List.of());
  }

  private static ObjectNode answer(String status) {
    return new ObjectMapper().createObjectNode().put("status", status);
  }

  private static Run run(Instance instance, Configuration configuration, ObjectNode answer) {
    return new Run(instance, configuration, 1, 200, answer, 1, 1, new Trace());
  }
}
