package org.coppice.io;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import org.coppice.io.files.AtomicFile;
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
    SmpsOutput output = new SmpsOutput(program.withDiscountedCosts());
    Path core = stem.resolveSibling(stem.getFileName() + ".cor");
    Path time = stem.resolveSibling(stem.getFileName() + ".tim");
    Path stoch = stem.resolveSibling(stem.getFileName() + ".sto");
    AtomicFile.writeTexts(
        List.of(core, time, stoch),
        List.of(output::writeCore, output::writeTime, output::writeStoch));
    return List.of(core, time, stoch);
  }
}
