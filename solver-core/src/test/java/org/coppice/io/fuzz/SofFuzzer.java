package org.coppice.io.fuzz;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.coppice.io.SofReader;

/** A Jazzer target. Its input is a StochOptFormat file. */
public final class SofFuzzer {
  private SofFuzzer() {}

  public static void fuzzerTestOneInput(byte[] input) throws IOException {
    accepts(input);
  }

  static boolean accepts(byte[] input) throws IOException {
    Path file = Files.write(Fuzzing.scratch("in.sof.json"), input);
    return Fuzzing.check(
        () -> SofReader.create().read(file).program(), Fuzzing.scratch("from-sof"));
  }
}
