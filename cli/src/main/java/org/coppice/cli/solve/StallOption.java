package org.coppice.cli.solve;

import static com.google.common.base.Preconditions.checkArgument;

import org.coppice.benders.BendersSolver;
import org.coppice.benders.strategy.StoppingRule;
import org.coppice.cli.options.MethodOptions;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** Stops a solve whose bounds stand still. */
final class StallOption extends MethodOptions {
  @Option(
      names = "--stall",
      paramLabel = "N",
      description = "Stop once N passes in a row improve neither bound by more than the gap.")
  @Nullable Integer stall;

  void configure(BendersSolver.Builder solver, double gap) {
    if (stall != null) {
      checkArgument(stall >= 1, "--stall must be at least 1");
      solver.stoppingRule(StoppingRule.stalled(stall, gap));
    }
  }
}
