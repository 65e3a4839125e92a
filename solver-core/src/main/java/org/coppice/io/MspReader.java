package org.coppice.io;

import static com.google.common.base.Preconditions.checkArgument;

import java.nio.file.Path;
import java.util.List;
import java.util.function.Consumer;
import org.coppice.io.common.ProbabilityRule;
import org.coppice.io.common.Warnings;
import org.coppice.io.files.MspFiles;
import org.coppice.io.msp.MspParser;
import org.coppice.model.StochasticProgram;

/**
 * Reads MSPFormat, in which MSPLib is published: a {@code .problem.json} with the variables and
 * rows of every stage, and a {@code .lattice.json} with a Markov chain of their values. Immutable.
 */
public final class MspReader {
  private final boolean normalize;
  private final Consumer<String> listener;

  private MspReader(boolean normalize, Consumer<String> listener) {
    this.normalize = normalize;
    this.listener = listener;
  }

  /** Returns a reader that uses probabilities as written and discards warnings. */
  public static MspReader create() {
    return new MspReader(false, warning -> {});
  }

  /** Returns a reader that does or does not scale each node's successors to add up to 1. */
  public MspReader normalizeProbabilities(boolean enabled) {
    return new MspReader(enabled, listener);
  }

  /** Returns a reader that passes each warning, as {@code file:line: text}, to a listener. */
  public MspReader onWarning(Consumer<String> warningListener) {
    return new MspReader(normalize, warningListener);
  }

  /**
   * Reads the two files, given in any order, by one of them, or by their common stem.
   *
   * @throws InputException if a file is missing or wrong
   */
  public StochasticProgram read(Path... filesOrStem) {
    checkArgument(filesOrStem.length > 0, "no file was given");
    MspFiles files = MspFiles.locate(List.of(filesOrStem));
    Warnings warnings = new Warnings();
    StochasticProgram program =
        MspParser.parse(files.problem(), files.lattice(), new ProbabilityRule(normalize, warnings));
    warnings.reportTo(listener);
    return program;
  }
}
