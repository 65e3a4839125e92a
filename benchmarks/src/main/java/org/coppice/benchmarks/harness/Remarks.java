package org.coppice.benchmarks.harness;

import java.util.List;

/** What is wrong with a suite's runs, and what their solvers have warned of. */
public record Remarks(List<String> faults, List<String> warnings) {}
