package org.coppice.checker;

/**
 * The proof of a bound on one LP. No value in it is trusted.
 *
 * @param rows by index in the stage: positive at the lower limit, and negative at the upper
 * @param optimalityCuts positive weights, by the number of the cut
 * @param feasibilityCuts positive multipliers, by the number of the cut
 */
record Multipliers(Sparse rows, Sparse optimalityCuts, Sparse feasibilityCuts) {}
