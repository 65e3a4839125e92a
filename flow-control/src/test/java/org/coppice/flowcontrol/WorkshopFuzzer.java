package org.coppice.flowcontrol;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.coppice.io.InputException;

/** Jazzer's target: any bytes are an input error, or a workshop that becomes a program. */
public final class WorkshopFuzzer {
  private static final Path FILE = Path.of("fuzzed-workshop.toml");

  private WorkshopFuzzer() {}

  public static void fuzzerTestOneInput(byte[] bytes) throws IOException {
    Files.write(FILE, bytes);
    Workshop workshop;
    try {
      workshop = WorkshopReader.read(FILE);
    } catch (InputException expected) {
      return;
    }
    workshop.capacityWarning();
    WorkshopProgram.of(workshop.slice(0, Math.min(workshop.periods(), 3)));
  }
}
