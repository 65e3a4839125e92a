package org.coppice.benders.pass;

import java.io.Serializable;
import org.coppice.benders.strategy.Sequencing;
import org.coppice.benders.strategy.StoppingRule;
import org.coppice.benders.strategy.TrialPoints;
import org.coppice.solver.SolveOptions;

/** The choices that steer a search. {@code BendersSolver.Builder} explains them. */
public record Settings(
    SolveOptions options,
    Sequencing sequencing,
    TrialPoints trialPoints,
    StoppingRule stoppingRule,
    int iterationLimit,
    double statisticalGap,
    long exactBudget)
    implements Serializable {
  /** The exact budget that keeps a pass within about half a gigabyte. */
  public static final long DEFAULT_BUDGET = 2_000_000;
}
