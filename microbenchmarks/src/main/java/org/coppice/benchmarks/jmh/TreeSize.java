package org.coppice.benchmarks.jmh;

import java.util.concurrent.TimeUnit;
import org.coppice.model.StochasticProgram;
import org.coppice.sampling.Sampler;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.BenchmarkMode;
import org.openjdk.jmh.annotations.Fork;
import org.openjdk.jmh.annotations.Measurement;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.annotations.OutputTimeUnit;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.Warmup;

/** Time against the depth, the branching and the sample size of a tree, by both methods. */
@State(Scope.Benchmark)
@BenchmarkMode(Mode.AverageTime)
@Warmup(iterations = 2, time = 1)
@Measurement(iterations = 3, time = 1)
@Fork(1)
@OutputTimeUnit(TimeUnit.MILLISECONDS)
public class TreeSize {
  @Param({"benders", "extensive"})
  public String method = "benders";

  @Param({"3", "5", "7"})
  public int stages;

  @Benchmark
  public double full(Branching tree) {
    return Factory.solve(Factory.solver(method), Factory.program(stages, tree.branching));
  }

  @Benchmark
  public double sampled(Sample sample) {
    StochasticProgram tree = Sampler.monteCarlo(1).tree(Factory.program(stages, 10), sample.paths);
    return Factory.solve(Factory.solver(method), tree);
  }

  /** The outcomes in each stage. */
  @State(Scope.Benchmark)
  public static class Branching {
    @Param({"2", "3", "5"})
    public int branching;
  }

  /** The paths drawn from a tree with ten outcomes in each stage. */
  @State(Scope.Benchmark)
  public static class Sample {
    @Param({"100", "1000", "10000"})
    public int paths;
  }
}
