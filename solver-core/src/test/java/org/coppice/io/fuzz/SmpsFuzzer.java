package org.coppice.io.fuzz;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.coppice.io.SmpsReader;

/** A Jazzer target. Its input is a core, a time and a stoch file, one after the other. */
public final class SmpsFuzzer {
  private SmpsFuzzer() {}

  public static void fuzzerTestOneInput(byte[] input) throws IOException {
    accepts(input);
  }

  static boolean accepts(byte[] input) throws IOException {
    String[] parts = new String(input, ISO_8859_1).split("(?<=ENDATA\n)", 3);
    Path[] files = {
      Fuzzing.scratch("in.cor"), Fuzzing.scratch("in.tim"), Fuzzing.scratch("in.sto")
    };
    for (int k = 0; k < files.length; k++) {
      Files.writeString(files[k], k < parts.length ? parts[k] : "", ISO_8859_1);
    }
    return Fuzzing.check(() -> SmpsReader.create().read(files), Fuzzing.scratch("from-smps"));
  }
}
