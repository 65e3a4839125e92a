package org.coppice.io.files;

import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.coppice.io.InputException;

/** SCIP's {@code .smps} file, which names a core, a time and a stoch file, one on each line. */
public final class SmpsList {
  private SmpsList() {}

  /** Returns the files that a {@code .smps} file lists. Any other path stands for itself. */
  public static List<Path> expand(Path file) {
    if (!String.valueOf(file.getFileName()).matches("(?is).+\\.smps(\\.gz)?")
        || !Files.isRegularFile(file)) {
      return List.of(file);
    }
    List<Path> listed = new ArrayList<>();
    List<String> lines = TextFiles.read(file).lines().map(String::strip).toList();
    for (int k = 0; k < lines.size(); k++) {
      if (!lines.get(k).isEmpty() && !lines.get(k).startsWith("*")) {
        listed.add(beside(file, k + 1, lines.get(k)));
      }
    }
    if (listed.size() != 3) {
      throw new InputException(
          file,
          "a .smps file lists a core, a time and a stoch file, but this has " + listed.size());
    }
    return listed;
  }

  private static Path beside(Path list, int line, String name) {
    try {
      for (String suffix : List.of("", ".gz")) {
        if (Files.isRegularFile(list.resolveSibling(name + suffix))) {
          return list.resolveSibling(name + suffix);
        }
      }
    } catch (InvalidPathException e) {
      throw new InputException(list, line, "this is not the name of a file");
    }
    throw new InputException(
        list, line, "there is no file " + name + "; a .smps file lists the names of three files");
  }
}
