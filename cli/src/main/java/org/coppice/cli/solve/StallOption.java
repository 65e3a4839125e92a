package org.coppice.cli.solve;

import static com.google.common.base.Preconditions.checkArgument;

import org.coppice.benders.BendersSolver;
import org.coppice.benders.strategy.Iteration;
import org.coppice.benders.strategy.StoppingRule;
import org.coppice.cli.options.MethodOptions;
import org.coppice.solver.Result;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** Stops a solve whose bounds stand still. The rule has a memory, so it serves one solve only. */
final class StallOption extends MethodOptions {
  @Option(
      names = "--stall",
      paramLabel = "N",
      description = "Stop once N passes in a row improve neither bound by more than the gap.")
  @Nullable Integer stall;

  void configure(BendersSolver.Builder solver, double gap) {
    if (stall != null) {
      checkArgument(stall >= 1, "--stall must be at least 1");
      solver.stoppingRule(new Rule(stall, gap));
    }
  }

  private static final class Rule implements StoppingRule {
    private final int passes;
    private final double gap;
    private int lastProgress = 1;
    private double lower = Double.NEGATIVE_INFINITY;
    private double upper = Double.POSITIVE_INFINITY;

    Rule(int passes, double gap) {
      this.passes = passes;
      this.gap = gap;
    }

    @Override
    public boolean shouldStop(Iteration iteration) {
      if (rose(lower, iteration.lowerBound()) || rose(-upper, -iteration.upperBound())) {
        lastProgress = iteration.number();
        lower = iteration.lowerBound();
        upper = iteration.upperBound();
      }
      return iteration.number() - lastProgress >= passes;
    }

    private boolean rose(double before, double now) {
      return now > before && Result.relativeGap(before, now) > gap;
    }
  }
}
