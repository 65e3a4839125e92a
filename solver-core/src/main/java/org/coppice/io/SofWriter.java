package org.coppice.io;

import java.io.IOException;
import java.nio.file.Path;
import java.util.function.Consumer;
import org.coppice.io.files.Log;
import org.coppice.io.sof.JsonOutput;
import org.coppice.io.sof.SofOutput;
import org.coppice.model.StochasticProgram;

/** Writes a program as StochOptFormat 1.0. Its graph is kept: a Markov chain is not expanded. */
public final class SofWriter {
  private SofWriter() {}

  /**
   * Writes a file atomically, gzipped if its name ends in {@code .gz}.
   *
   * @throws IllegalArgumentException before anything is written, if the program has a risk measure,
   *     a continuous distribution or more than a million realizations in all
   */
  public static void write(StochasticProgram program, Path file) throws IOException {
    write(program, file, Log::warn);
  }

  /**
   * Writes as {@link #write(StochasticProgram, Path)} does, and tells a listener, instead of the
   * log, if probabilities add up to more than SDDP.jl accepts.
   */
  public static void write(StochasticProgram program, Path file, Consumer<String> warningListener)
      throws IOException {
    SofOutput output = new SofOutput(program);
    JsonOutput.writeObject(file, output::write);
    output.warnings(file).reportTo(warningListener);
  }
}
