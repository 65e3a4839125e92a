package org.coppice.checker;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.coppice.model.StochasticProgram;
import org.junit.jupiter.api.io.TempDir;

/** Verifies certificates that a test holds as text. */
abstract class Checks {
  static final double INFINITY = Double.POSITIVE_INFINITY;

  @TempDir Path folder;

  /** Returns a whole certificate, from records that are separated by semicolons. */
  static String certificate(String status, String records) {
    return "coppice-certificate 1\nstatus %s\n%s\nend\n"
        .formatted(status, records.replace("; ", "\n"));
  }

  Verdict verifyRecords(StochasticProgram program, String records) {
    return verify(program, certificate("optimal", records));
  }

  Verdict verify(StochasticProgram program, String text) {
    return Verifier.verify(program, write(text));
  }

  Path write(String text) {
    try {
      return Files.writeString(folder.resolve("run.certificate"), text);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
