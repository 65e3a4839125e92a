package org.coppice.benchmarks.jmh;

import java.util.concurrent.TimeUnit;
import org.coppice.benders.BendersSolver;
import org.coppice.model.StochasticProgram;
import org.coppice.sampling.Sampler;
import org.coppice.solver.SolveOptions;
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
import org.openjdk.jmh.annotations.Warmup;

/** Time against the number of threads. */
@State(Scope.Benchmark)
@BenchmarkMode(Mode.AverageTime)
@Warmup(iterations = 2, time = 1)
@Measurement(iterations = 3, time = 1)
@Fork(1)
@OutputTimeUnit(TimeUnit.MILLISECONDS)
public class ThreadCount {
  @Param({"1", "2", "4"})
  public int threads;

  @Param("10000")
  public int paths;

  private StochasticProgram program = Factory.program(7, 10);

  @Setup
  public void sample() {
    program = Sampler.monteCarlo(1).tree(program, paths);
  }

  @Benchmark
  public double solve() {
    return Factory.solve(
        BendersSolver.create(SolveOptions.defaults().withThreads(threads)), program);
  }
}
