package org.coppice.extensive;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.EnumSet;
import java.util.Set;
import org.assertj.core.api.SoftAssertions;
import org.coppice.lp.LpBackend;
import org.coppice.lp.LpMethod;
import org.coppice.lp.LpSolver;
import org.coppice.lp.LpStatus;
import org.coppice.model.RiskMeasure;
import org.coppice.solver.Audit;
import org.coppice.solver.Result;
import org.coppice.solver.Status;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class RandomTreesTest {
  private static final int TREES = Integer.getInteger("coppice.trees", 50);

  @ParameterizedTest(name = "CVaR weight {0}, tail {1}; costs times {2}; rows by 1e±{3}; {4}")
  @CsvSource({
    "0,   1,   1,     0, SIMPLEX",
    "0,   1,   -1,    0, INTERIOR_POINT",
    "0,   1,   1e-6,  6, SIMPLEX",
    "0,   1,   -1e6,  6, SIMPLEX",
    "0.5, 0.3, 1,     0, SIMPLEX",
    "1,   0.6, -1e-6, 6, SIMPLEX",
    "1,   0,   1e6,   6, INTERIOR_POINT"
  })
  void agreesWithAnIndependentFormulation(
      double weight, double tail, double costFactor, int rowDecades, LpMethod method) {
    RiskMeasure risk = tail == 0 ? RiskMeasure.worstCase() : RiskMeasure.meanCvar(weight, tail);
    Set<Status> seen = EnumSet.noneOf(Status.class);
    SoftAssertions softly = new SoftAssertions();
    try (LpSolver lp = LpBackend.highs().open()) {
      for (int seed = 0; seed < TREES; seed++) {
        RandomTree tree = new RandomTree(seed);
        Result result =
            ExtensiveSolver.create()
                .withMethod(method)
                .solve(tree.program(costFactor, rowDecades).withRisk(risk));
        Status expected = solveReference(lp, tree, weight, tail);
        seen.add(expected);
        softly.assertThat(result.status()).as("seed %d", seed).isEqualTo(expected);
        if (expected == Status.OPTIMAL && result.status() == expected) {
          Audit audit = Audit.of(result);
          softly
              .assertThat(
                  new double[] {result.objective() / costFactor, audit.objective() / costFactor})
              .as("seed %d", seed)
              .containsOnly(
                  new double[] {lp.objective()}, within(1e-7 * (1 + Math.abs(lp.objective()))));
          softly.assertThat(audit.largestViolation()).as("seed %d", seed).isLessThan(1e-6);
        }
      }
    }
    softly.assertAll();
    assertThat(seen).contains(Status.OPTIMAL, Status.INFEASIBLE);
  }

  private static Status solveReference(LpSolver lp, RandomTree tree, double weight, double tail) {
    lp.load(tree.reference(weight, tail, 0));
    if (lp.solve(LpMethod.SIMPLEX, () -> false) == LpStatus.INFEASIBLE) {
      return Status.INFEASIBLE;
    }
    lp.load(tree.reference(weight, tail, 1));
    return Status.valueOf(lp.solve(LpMethod.SIMPLEX, () -> false).name());
  }
}
