package org.coppice.io;

import com.google.common.hash.Hashing;
import java.nio.file.Path;
import java.util.function.Consumer;
import org.coppice.io.common.ProbabilityRule;
import org.coppice.io.common.Warnings;
import org.coppice.io.files.TextFiles;
import org.coppice.io.sof.SofParser;

/**
 * Reads StochOptFormat 0.x and 1.x: policy graphs of linear and convex quadratic subproblems.
 * Immutable.
 */
public final class SofReader {
  private final boolean normalize;
  private final Consumer<String> listener;

  private SofReader(boolean normalize, Consumer<String> listener) {
    this.normalize = normalize;
    this.listener = listener;
  }

  /** Returns a reader that uses probabilities as written and discards warnings. */
  public static SofReader create() {
    return new SofReader(false, warning -> {});
  }

  /**
   * Returns a reader that does or does not scale each node's realizations to add up to 1.
   * Successors are only ever scaled down, since what they lack is the chance of stopping.
   */
  public SofReader normalizeProbabilities(boolean enabled) {
    return new SofReader(enabled, listener);
  }

  /** Returns a reader that passes each warning, as {@code file:line: text}, to a listener. */
  public SofReader onWarning(Consumer<String> warningListener) {
    return new SofReader(normalize, warningListener);
  }

  /**
   * Reads a file.
   *
   * @throws InputException if it is missing, wrong or uses what is not supported
   */
  public SofProblem read(Path file) {
    byte[] bytes = TextFiles.readBytes(file);
    Warnings warnings = new Warnings();
    SofParser parser =
        new SofParser(
            file, TextFiles.toText(file, bytes), new ProbabilityRule(normalize, warnings));
    warnings.reportTo(listener);
    return new SofProblem(
        parser.program(),
        parser.validationScenarios(),
        parser.meanings(),
        parser.description(),
        Hashing.sha256().hashBytes(bytes).toString());
  }
}
