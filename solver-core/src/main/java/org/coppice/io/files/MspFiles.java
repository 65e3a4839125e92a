package org.coppice.io.files;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.coppice.io.InputException;

/** The two files of a program in MSPFormat, {@code NAME.problem.json} and its lattice. */
public record MspFiles(Path problem, Path lattice) {
  private static final Pattern NAME =
      Pattern.compile("(?is)(.*)\\.(problem|lattice)\\.json(\\.gz)?");

  /** Returns whether a path names one of the two files, or is their stem. */
  public static boolean isNamedBy(Path path) {
    return NAME.matcher(nameOf(path)).matches()
        || (!Files.isRegularFile(path) && beside(path, nameOf(path), "problem").isPresent());
  }

  /** Finds the pair from both files in any order, one of them, or their stem. */
  public static MspFiles locate(List<Path> given) {
    MspFiles found = new MspFiles(find(given, "problem"), find(given, "lattice"));
    for (Path path : given) {
      if (given.size() > 1 && !path.equals(found.problem) && !path.equals(found.lattice)) {
        throw new InputException(path, "MSPFormat has one .problem.json and one .lattice.json");
      }
    }
    return found;
  }

  private static Path find(List<Path> given, String role) {
    for (Path path : given) {
      Matcher name = NAME.matcher(nameOf(path));
      if (name.matches() && name.group(2).equalsIgnoreCase(role)) {
        return path;
      }
    }
    Path first = given.get(0);
    String stem = NAME.matcher(nameOf(first)).replaceFirst("$1");
    return beside(first, stem, role)
        .orElseThrow(
            () ->
                new InputException(
                    first, "there is no " + stem + "." + role + ".json, which MSPFormat needs"));
  }

  private static Optional<Path> beside(Path path, String stem, String role) {
    return List.of("", ".gz").stream()
        .map(suffix -> path.resolveSibling(stem + "." + role + ".json" + suffix))
        .filter(Files::isRegularFile)
        .findFirst();
  }

  private static String nameOf(Path path) {
    return String.valueOf(path.getFileName());
  }
}
