package org.coppice.io;

import java.io.IOException;
import java.nio.file.Path;
import org.coppice.io.files.AtomicFile;
import org.coppice.io.smps.MpsOutput;
import org.coppice.lp.LinearProgram;
import org.coppice.model.Sense;

/**
 * Writes a linear program as free MPS, atomically, and gzipped if the name ends in {@code .gz}.
 * Numbers keep their full precision. Names are changed only as far as MPS requires.
 */
public final class MpsWriter {
  private MpsWriter() {}

  /** Writes the minimisation. */
  public static void write(LinearProgram lp, Path file) throws IOException {
    write(lp, Sense.MINIMIZE, file);
  }

  /**
   * Writes the program in a sense. {@link Sense#MAXIMIZE} gives the same problem as the maximum of
   * the negated costs, so that the deterministic equivalent of a maximum has that program's value.
   */
  public static void write(LinearProgram lp, Sense sense, Path file) throws IOException {
    AtomicFile.writeText(file, out -> MpsOutput.write(lp, sense, file, out));
  }
}
