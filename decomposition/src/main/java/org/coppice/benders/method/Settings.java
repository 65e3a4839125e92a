package org.coppice.benders.method;

import java.io.Serializable;
import org.coppice.benders.strategy.CutGeneration;
import org.coppice.benders.strategy.PathSampling;
import org.coppice.benders.strategy.PoolSelection;
import org.coppice.benders.strategy.Regularization;
import org.coppice.benders.strategy.Sequencing;
import org.coppice.benders.strategy.StoppingRule;
import org.coppice.benders.strategy.TrialPoints;
import org.coppice.solver.SolveOptions;

/**
 * The choices that steer a solve. {@code BendersSolver.Builder} explains them.
 *
 * @param futureBound the user's bound on every future, in the program's units; or NaN
 */
public record Settings(
    SolveOptions options,
    Sequencing sequencing,
    TrialPoints trialPoints,
    PathSampling pathSampling,
    CutGeneration cutGeneration,
    PoolSelection poolSelection,
    Regularization regularization,
    StoppingRule stoppingRule,
    int iterationLimit,
    double statisticalGap,
    long exactBudget,
    double futureBound)
    implements Serializable {
  /** The exact budget that keeps a pass within about half a gigabyte. */
  public static final long DEFAULT_BUDGET = 2_000_000;

  /** Returns the default strategies, for a side question about the same program. */
  public Settings forSideQuestion(double gap) {
    return new Settings(
        options.withGap(gap),
        Sequencing.fastForwardFastBack(),
        TrialPoints.automatic(),
        PathSampling.monteCarlo(),
        CutGeneration.benders(),
        PoolSelection.levelOne(),
        Regularization.automatic(),
        iteration -> false,
        Integer.MAX_VALUE,
        statisticalGap,
        Math.max(exactBudget, DEFAULT_BUDGET),
        Double.NaN);
  }

  public Settings withGap(double gap) {
    return new Settings(
        options.withGap(gap),
        sequencing,
        trialPoints,
        pathSampling,
        cutGeneration,
        poolSelection,
        regularization,
        stoppingRule,
        iterationLimit,
        statisticalGap,
        exactBudget,
        futureBound);
  }

  /** Returns the same strategies, with a rule in place of the user's limits on iterations. */
  public Settings stoppingBy(StoppingRule rule) {
    return new Settings(
        options,
        sequencing,
        trialPoints,
        pathSampling,
        cutGeneration,
        poolSelection,
        regularization,
        rule,
        Integer.MAX_VALUE,
        statisticalGap,
        exactBudget,
        futureBound);
  }
}
