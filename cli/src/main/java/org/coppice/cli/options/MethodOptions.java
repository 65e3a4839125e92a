package org.coppice.cli.options;

import static com.google.common.base.Preconditions.checkArgument;
import static java.util.Objects.requireNonNull;

import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;
import picocli.CommandLine.Spec;

/** Options that only one of the two methods heeds. */
public abstract class MethodOptions {
  @Spec @Nullable CommandSpec spec;

  /** Refuses the first of these options that was given, which would otherwise do nothing. */
  public final void checkUnused(String method) {
    for (OptionSpec option : requireNonNull(spec).options()) {
      checkArgument(
          option.originalStringValues().isEmpty(),
          "%s applies only to --method %s",
          option.longestName(),
          method);
    }
  }
}
