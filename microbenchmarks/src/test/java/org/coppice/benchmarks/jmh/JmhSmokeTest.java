package org.coppice.benchmarks.jmh;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.math.BigInteger;
import java.util.Collection;
import org.coppice.model.StochasticProgram;
import org.junit.jupiter.api.Test;
import org.openjdk.jmh.results.RunResult;
import org.openjdk.jmh.runner.Runner;
import org.openjdk.jmh.runner.options.CommandLineOptions;

class JmhSmokeTest {
  @Test
  void everyBenchmarkRuns() throws Exception {
    // Nothing is measured here, so another JMH on this machine does no harm.
    System.setProperty("jmh.ignoreLock", "true");
    String smallest =
        "-f 0 -wi 0 -i 1 -r 1ms -foe true -v SILENT"
            + " -p stages=3 -p branching=2 -p paths=10 -p threads=2 -p rows=4";
    Collection<RunResult> results = new Runner(new CommandLineOptions(smallest.split(" "))).run();

    assertThat(results)
        .extracting(result -> result.getParams().getBenchmark().replaceFirst(".*jmh.", ""))
        .containsExactlyInAnyOrder(
            "TreeSize.full",
            "TreeSize.full",
            "TreeSize.sampled",
            "TreeSize.sampled",
            "ThreadCount.solve",
            "JniRoundTrip.readObjective",
            "NodeSolve.solve");
  }

  @Test
  void bothMethodsAreTimedOnTheSameProblem() {
    StochasticProgram program = Factory.program(4, 3);
    assertThat(program.scenarioCount()).hasValue(BigInteger.valueOf(27));
    assertThat(Factory.solve(Factory.solver("benders"), program))
        .isCloseTo(Factory.solve(Factory.solver("extensive"), program), withinPercentage(2e-4));
  }
}
