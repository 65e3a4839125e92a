package org.coppice.cli.command;

import org.coppice.solver.SolveOptions;
import picocli.CommandLine.Option;

/** The seed, for commands that sample with or without a solver. */
public final class SeedOption {
  @Option(names = "--seed", paramLabel = "S", description = "Seed of all sampling (default: 1).")
  long seed = SolveOptions.defaults().seed();

  /** Returns the seed. */
  public long value() {
    return seed;
  }
}
