package org.coppice.io;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.function.Consumer;
import org.coppice.io.files.AtomicFile;
import org.coppice.io.files.Log;
import org.coppice.io.smps.SmpsOutput;
import org.coppice.model.StochasticProgram;

/**
 * Writes a program as SMPS. Independent stages become INDEP and BLOCKS sections, whatever the size
 * of their tree. A tree or a Markov chain is listed as SCENARIOS, up to a million nodes.
 */
public final class SmpsWriter {
  private SmpsWriter() {}

  /**
   * Writes {@code stem.cor}, {@code stem.tim} and {@code stem.sto}. A failure leaves the old ones.
   *
   * @return the three files, in that order
   * @throws IllegalArgumentException before anything is written, if the tree is too large or SMPS
   *     has no form for the program, as for a risk measure
   */
  public static List<Path> write(StochasticProgram program, Path stem) throws IOException {
    return write(program, stem, Log::warn);
  }

  /**
   * Writes as {@link #write(StochasticProgram, Path)} does, and tells a listener, instead of the
   * log, if a discount has to be multiplied into the costs.
   */
  public static List<Path> write(
      StochasticProgram program, Path stem, Consumer<String> warningListener) throws IOException {
    SmpsOutput output = new SmpsOutput(program.withDiscountedCosts());
    Path core = stem.resolveSibling(stem.getFileName() + ".cor");
    Path time = stem.resolveSibling(stem.getFileName() + ".tim");
    Path stoch = stem.resolveSibling(stem.getFileName() + ".sto");
    AtomicFile.writeTexts(
        List.of(core, time, stoch),
        List.of(output::writeCore, output::writeTime, output::writeStoch));
    if (program.stages().stream().anyMatch(stage -> stage.discount() != 1)) {
      warningListener.accept(
          core
              + ": SMPS has no discount, so it is multiplied into the costs, and costs in given"
              + " paths must be discounted too; StochOptFormat keeps the discount");
    }
    return List.of(core, time, stoch);
  }
}
