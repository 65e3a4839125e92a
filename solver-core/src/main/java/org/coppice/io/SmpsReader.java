package org.coppice.io;

import static com.google.common.base.Preconditions.checkArgument;

import java.nio.file.Path;
import java.util.List;
import java.util.function.Consumer;
import org.coppice.io.common.ProbabilityRule;
import org.coppice.io.common.Warnings;
import org.coppice.io.smps.SmpsParser;
import org.coppice.model.StochasticProgram;

/**
 * Reads a program from SMPS: a core, a time and a stoch file. Independent randomness stays
 * implicit, however many scenarios it stands for. Immutable.
 *
 * <pre>{@code
 * StochasticProgram program = SmpsReader.create().read(Path.of("test-data/smps/bakery"));
 * }</pre>
 */
public final class SmpsReader {
  private final boolean normalize;
  private final Consumer<String> listener;

  private SmpsReader(boolean normalize, Consumer<String> listener) {
    this.normalize = normalize;
    this.listener = listener;
  }

  /** Returns a reader that uses probabilities as written and discards warnings. */
  public static SmpsReader create() {
    return new SmpsReader(false, warning -> {});
  }

  /**
   * Returns a reader that does or does not scale probabilities to add up to 1. Without scaling, a
   * sum that is more than 0.02 from 1 is an error.
   */
  public SmpsReader normalizeProbabilities(boolean enabled) {
    return new SmpsReader(enabled, listener);
  }

  /** Returns a reader that passes each warning, as {@code file:line: text}, to a listener. */
  public SmpsReader onWarning(Consumer<String> warningListener) {
    return new SmpsReader(normalize, warningListener);
  }

  /**
   * Reads the three files, given in any order or by their common stem. A file that is left out is
   * looked for beside those given, under the same stem.
   *
   * @throws InputException if a file is missing, wrong or uses what is not supported
   */
  public StochasticProgram read(Path... filesOrStem) {
    return read(List.of(filesOrStem));
  }

  /** Reads as {@link #read(Path...)} does. */
  public StochasticProgram read(List<Path> filesOrStem) {
    checkArgument(!filesOrStem.isEmpty(), "no file was given");
    Warnings warnings = new Warnings();
    try {
      return SmpsParser.parse(filesOrStem, new ProbabilityRule(normalize, warnings), warnings);
    } finally {
      warnings.reportTo(listener);
    }
  }
}
