package org.coppice.benders.pass;

import java.time.Duration;
import org.coppice.benders.strategy.Iteration;

/** The report on one iteration. */
record Progress(
    @Override int number,
    @Override double lowerBound,
    @Override double upperBound,
    @Override boolean isExact,
    @Override double estimate,
    @Override long cuts,
    @Override long lpSolves,
    @Override Duration elapsed)
    implements Iteration {}
