package org.coppice.cli.command;

import static com.google.common.base.Preconditions.checkArgument;

import java.util.OptionalDouble;
import java.util.OptionalInt;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** Changes to the horizon that a workshop file states. */
public final class HorizonOptions {
  @Option(names = "--periods", paramLabel = "K", description = "A workshop's number of periods.")
  @Nullable Integer periods;

  @Option(names = "--step", paramLabel = "DT", description = "The length of a workshop's periods.")
  @Nullable Double step;

  /** Returns the number of periods, if it was given. */
  public OptionalInt periods() {
    checkArgument(periods == null || periods >= 1, "--periods must be at least 1");
    return periods == null ? OptionalInt.empty() : OptionalInt.of(periods);
  }

  /** Returns the length of a period, if it was given. */
  public OptionalDouble step() {
    checkArgument(step == null || (step > 0 && Double.isFinite(step)), "--step must be above 0");
    return step == null ? OptionalDouble.empty() : OptionalDouble.of(step);
  }
}
