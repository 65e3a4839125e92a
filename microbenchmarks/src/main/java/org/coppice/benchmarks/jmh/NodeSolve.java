package org.coppice.benchmarks.jmh;

import static com.google.common.base.Preconditions.checkState;

import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.concurrent.TimeUnit;
import java.util.stream.IntStream;
import org.coppice.lp.LinearProgram;
import org.coppice.lp.LpBackend;
import org.coppice.lp.LpMethod;
import org.coppice.lp.LpSolver;
import org.coppice.lp.LpStatus;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.BenchmarkMode;
import org.openjdk.jmh.annotations.Fork;
import org.openjdk.jmh.annotations.Measurement;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.annotations.OutputTimeUnit;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.TearDown;
import org.openjdk.jmh.annotations.Warmup;

/** What a node costs: new right-hand sides, a warm solve, and reading the solution. */
@State(Scope.Benchmark)
@BenchmarkMode(Mode.AverageTime)
@Warmup(iterations = 2, time = 1)
@Measurement(iterations = 3, time = 1)
@Fork(1)
@OutputTimeUnit(TimeUnit.MICROSECONDS)
public class NodeSolve {
  @Param({"4", "40", "400"})
  public int rows;

  private final LpSolver lp = LpBackend.highs().open();
  private final SplittableRandom random = new SplittableRandom(1);
  private int[] changed = {};
  private double[] demands = {};

  /** Loads rows of demand, each met by making or buying, and one row that limits making. */
  @Setup
  public void load() {
    changed = IntStream.range(0, rows - 1).toArray();
    demands = new double[changed.length];
    LinearProgram.Builder program = LinearProgram.builder();
    int[] made = new int[changed.length];
    for (int row : changed) {
      made[row] = program.addColumn(1, 0, Double.POSITIVE_INFINITY);
      int bought = program.addColumn(2 + (double) row / rows, 0, Double.POSITIVE_INFINITY);
      program.addEntry(made[row], 1).addEntry(bought, 1).endRow(1, 1);
    }
    Arrays.stream(made).forEach(column -> program.addEntry(column, 1));
    program.endRow(Double.NEGATIVE_INFINITY, changed.length);
    lp.load(program.build());
  }

  @Benchmark
  public double solve() {
    Arrays.setAll(demands, row -> random.nextDouble(2));
    lp.setRowBounds(changed.length, changed, demands, demands);
    checkState(lp.solve(LpMethod.WARM_SIMPLEX, () -> false) == LpStatus.OPTIMAL);
    return lp.objective();
  }

  @TearDown
  public void close() {
    lp.close();
  }
}
