package org.coppice.benchmarks.harness;

import java.util.List;

/**
 * A problem to solve.
 *
 * @param family instances of one family are joined in the plot of tree size
 * @param target the ratio to the baseline that it should reach, or NaN
 * @param optimum its value from an independent source, or NaN
 * @param skipped the configurations that it is not run under
 */
record Instance(
    String name,
    List<String> arguments,
    String family,
    double target,
    double optimum,
    List<String> skipped) {}
