package org.coppice.io;

import java.nio.file.Path;
import java.util.function.Consumer;
import org.coppice.io.scenarios.ScenarioFiles;
import org.coppice.model.StochasticProgram;

/**
 * Reads a folder with one MPS file for each scenario. In mpi-sppy's layout, a {@code
 * NAME_nonants.json} beside each file lists the variables that it shares. In that of Antares
 * Xpansion, {@code structure.txt} links the files to a master problem. Immutable.
 */
public final class ScenarioFilesReader {
  private final boolean normalize;
  private final Consumer<String> listener;

  private ScenarioFilesReader(boolean normalize, Consumer<String> listener) {
    this.normalize = normalize;
    this.listener = listener;
  }

  /** Returns a reader that uses probabilities as written and discards warnings. */
  public static ScenarioFilesReader create() {
    return new ScenarioFilesReader(false, warning -> {});
  }

  /**
   * Returns a reader that does or does not scale mpi-sppy's probabilities to add up to 1.
   * Xpansion's weights are not probabilities, and are never scaled.
   */
  public ScenarioFilesReader normalizeProbabilities(boolean enabled) {
    return new ScenarioFilesReader(enabled, listener);
  }

  /** Returns a reader that passes each warning, as {@code file:line: text}, to a listener. */
  public ScenarioFilesReader onWarning(Consumer<String> warningListener) {
    return new ScenarioFilesReader(normalize, warningListener);
  }

  /**
   * Reads the folder, given as such, by any one {@code NAME_nonants.json}, or by Xpansion's {@code
   * structure.txt} or {@code options.json}.
   *
   * @throws InputException if a file is missing or wrong
   */
  public StochasticProgram read(Path folderOrFile) {
    return ScenarioFiles.read(folderOrFile, normalize, listener);
  }
}
