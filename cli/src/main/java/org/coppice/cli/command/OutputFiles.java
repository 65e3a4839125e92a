package org.coppice.cli.command;

import static com.google.common.base.Preconditions.checkArgument;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.coppice.io.files.AtomicFile;
import org.jspecify.annotations.Nullable;

/** Finds a bad output path before the long work starts. */
public final class OutputFiles {
  private OutputFiles() {}

  /** Checks that each output, unless null, can be written and is no input or other output. */
  public static void check(List<Path> inputs, @Nullable Path... outputs) throws IOException {
    List<Path> taken = new ArrayList<>();
    for (Path output : outputs) {
      if (output == null) {
        continue;
      }
      AtomicFile.checkWritable(output);
      for (Path input : inputs) {
        checkArgument(!same(input, output), "%s is an input, and would be overwritten", output);
      }
      for (Path other : taken) {
        checkArgument(!same(other, output), "%s is named for two outputs", output);
      }
      taken.add(output);
    }
  }

  private static boolean same(Path first, Path second) throws IOException {
    if (Files.exists(first) && Files.exists(second)) {
      return Files.isRegularFile(first) && Files.isSameFile(first, second);
    }
    return first.toAbsolutePath().normalize().equals(second.toAbsolutePath().normalize());
  }
}
