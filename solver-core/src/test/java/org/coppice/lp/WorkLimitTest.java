package org.coppice.lp;

import static java.util.Collections.frequency;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import org.coppice.lp.WorkLimit.Run;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** Runs that reach their limit. A limit of no iterations stands in for a run that stalls. */
class WorkLimitTest {
  private static final double INFINITY = Double.POSITIVE_INFINITY;
  private static final int SIZE = 60;

  private final List<Run> runs = new ArrayList<>();

  /** Returns a solver that notes its runs, and in which those of some kinds stall. */
  private HighsLp stalling(LinearProgram.Builder program, Run... kinds) {
    HighsLp lp =
        new HighsLp(
            (run, size) -> {
              runs.add(run);
              return List.of(kinds).contains(run) ? 0 : WorkLimit.BY_SIZE.iterations(run, size);
            });
    lp.load(program.build());
    return lp;
  }

  /** A covering LP that presolve does not solve. */
  private static LinearProgram.Builder cover() {
    Random random = new Random(1);
    LinearProgram.Builder cover = LinearProgram.builder();
    random.doubles(SIZE, 1, 2).forEach(cost -> cover.addColumn(cost, 0, INFINITY));
    for (int row = 0; row < SIZE; row++) {
      for (int band = 0; band < SIZE; band += 6) {
        cover.addEntry(band + random.nextInt(6), 0.1 + random.nextDouble());
      }
      cover.endRow(1, INFINITY);
    }
    return cover;
  }

  /** Adds a column whose gain the usual dual tolerance hides, so that it stays at 0. */
  private static LinearProgram.Builder withFaintGain(LinearProgram.Builder program) {
    program.addEntry(program.addColumn(-1e-10, 0, INFINITY), 1).endRow(-INFINITY, 1000);
    return program;
  }

  private static double optimum(LinearProgram.Builder program) {
    try (LpSolver lp = LpBackend.highs().open()) {
      lp.load(program.build());
      return solved(lp, LpMethod.WARM_SIMPLEX);
    }
  }

  private static double solved(LpSolver lp, LpMethod method) {
    assertThat(lp.solve(method, () -> false)).isEqualTo(LpStatus.OPTIMAL);
    return lp.objective();
  }

  @ParameterizedTest
  @EnumSource
  void anLpFailsWhenEveryWayStalls(LpMethod method) {
    try (HighsLp lp = stalling(cover(), Run.values())) {
      assertThat(lp.solve(method, () -> false)).isEqualTo(LpStatus.FAILED);
      assertThat(frequency(runs, Run.COLD_SIMPLEX)).isEqualTo(5);
    }
  }

  @Test
  void aStalledWarmSolveIsDoneFromCold() {
    try (HighsLp lp = stalling(cover(), Run.WARM_SIMPLEX)) {
      assertThat(solved(lp, LpMethod.WARM_SIMPLEX)).isCloseTo(optimum(cover()), within(1e-9));
      assertThat(runs).containsSubsequence(Run.WARM_SIMPLEX, Run.COLD_SIMPLEX);
    }
  }

  @ParameterizedTest
  @EnumSource(names = {"COLD_SIMPLEX", "INTERIOR_POINT"})
  void simplexAndInteriorPointStandInForEachOther(Run stalled) {
    LpMethod method = stalled == Run.COLD_SIMPLEX ? LpMethod.SIMPLEX : LpMethod.INTERIOR_POINT;
    try (HighsLp lp = stalling(cover(), stalled)) {
      assertThat(solved(lp, method)).isCloseTo(optimum(cover()), within(1e-9));
      assertThat(frequency(runs, Run.COLD_SIMPLEX)).isGreaterThan(1);
    }
  }

  @Test
  void aStalledRefinementLeavesTheRoughAnswer() {
    try (HighsLp lp = stalling(withFaintGain(cover()), Run.REFINEMENT)) {
      assertThat(solved(lp, LpMethod.WARM_SIMPLEX)).isCloseTo(optimum(cover()), within(1e-9));
      assertThat(runs).containsExactly(Run.WARM_SIMPLEX, Run.REFINEMENT, Run.WARM_SIMPLEX);
    }
  }

  @Test
  void aRefinementWithinItsLimitCollectsAFaintGain() {
    try (HighsLp lp = stalling(withFaintGain(cover()))) {
      solved(lp, LpMethod.WARM_SIMPLEX);
      assertThat(lp.primal()[SIZE]).isEqualTo(1000);
      assertThat(runs).containsExactly(Run.WARM_SIMPLEX, Run.REFINEMENT);
    }
  }

  @Test
  void eachSolveHasTheWholeLimit() {
    int[] first = {0};
    try (HighsLp lp = stalling(cover())) {
      for (int solve = 0; solve < 1000; solve++) {
        lp.setRowBounds(1, first, new double[] {1 + 50 * (solve % 2)}, new double[] {INFINITY});
        solved(lp, LpMethod.WARM_SIMPLEX);
      }
      assertThat(runs).doesNotContain(Run.COLD_SIMPLEX);
    }
  }

  @Test
  void aStalledSecondOpinionConfirmsNoInfeasibility() {
    LinearProgram.Builder conflict = cover();
    conflict.addEntry(0, 1e7).addEntry(1, 1).endRow(-INFINITY, -1);
    try (HighsLp lp = stalling(conflict)) {
      assertThat(lp.solve(LpMethod.WARM_SIMPLEX, () -> false)).isEqualTo(LpStatus.INFEASIBLE);
    }
    try (HighsLp lp = stalling(conflict, Run.COLD_SIMPLEX)) {
      assertThat(lp.solve(LpMethod.WARM_SIMPLEX, () -> false)).isEqualTo(LpStatus.FAILED);
    }
  }

  @Test
  void aStopEndsTheRetries() {
    try (HighsLp lp = stalling(cover(), Run.values())) {
      assertThat(lp.solve(LpMethod.WARM_SIMPLEX, () -> true)).isEqualTo(LpStatus.STOPPED);
      assertThat(runs).containsExactly(Run.WARM_SIMPLEX);
    }
  }

  @Test
  void theLimitsDoNotCutAnIntegerSearchShort() {
    LinearProgram.Builder whole = cover();
    for (int column = 0; column < 12; column++) {
      whole.markInteger(column);
    }
    try (HighsLp lp = stalling(whole, Run.values())) {
      assertThat(lp.solveMixed(HighsSettings.INTEGER, () -> false)).isEqualTo(LpStatus.OPTIMAL);
      assertThat(lp.objective()).isCloseTo(optimum(whole), within(1e-6));
    }
  }
}
