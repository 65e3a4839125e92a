package org.coppice.io.scenarios;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Pattern;
import org.coppice.io.InputException;
import org.coppice.io.common.Budget;
import org.coppice.io.common.Json;
import org.coppice.io.common.Place;
import org.coppice.io.common.Warnings;
import org.coppice.io.files.TextFiles;
import org.jspecify.annotations.Nullable;

/**
 * Where the files of an Xpansion study are, and how its subproblems are weighted.
 *
 * @param file the options file, or where it would be
 * @param root the folder from which the names of problems are counted
 */
record XpansionOptions(Path file, Path root, Path structure, String master, Weighting weighting) {
  private static final String OPTIONS = "options.json";
  private static final String STRUCTURE = "structure.txt";
  private static final String MASTER = "master";
  private static final Pattern OPTIONS_NAME =
      Pattern.compile("(?i)options?([_-][^.]*)?\\.json(\\.gz)?");
  private static final Pattern STRUCTURE_NAME = Pattern.compile("(?is)structure.*\\.txt(\\.gz)?");

  /** Switches with which Xpansion solves another problem than the one in the files. */
  private static final Map<String, String> REFUSED =
      Map.of(
          "DO_OUTER_LOOP", "an adequacy criterion is not in the MPS files",
          "DO_EXT_LOOP", "an adequacy criterion is not in the MPS files",
          "MICRO_ITERATIONS", "the constraints that they add are not in the subproblems",
          "MEMORY_OPTIMIZATION", "the subproblems' data are then not in the MPS files",
          "RESUME", "the master of an earlier run already pays for the subproblems by its cuts");

  sealed interface Weighting {}

  /** Each of n subproblems counts 1/n. */
  record Uniform() implements Weighting {}

  record Constant(double weight) implements Weighting {}

  record Listed(Path file) implements Weighting {}

  static boolean isNamedBy(Path path) {
    if (Files.isDirectory(path)) {
      return Folders.existing(path.resolve(STRUCTURE)).isPresent()
          || Folders.existing(path.resolve(OPTIONS)).isPresent();
    }
    // A file in StochOptFormat may have any name, and always has this key.
    return matches(STRUCTURE_NAME, path)
        || (matches(OPTIONS_NAME, path)
            && Files.isRegularFile(path)
            && !TextFiles.read(path).contains("\"subproblems\""));
  }

  private static boolean matches(Pattern pattern, Path path) {
    return !Files.isDirectory(path)
        && pattern.matcher(String.valueOf(path.getFileName())).matches();
  }

  /** Reads the options that a folder, a structure file or an options file leads to. */
  static XpansionOptions read(Path given, Warnings warnings) {
    Path folder = Folders.of(given);
    boolean structureGiven = matches(STRUCTURE_NAME, given);
    Optional<Path> file =
        matches(OPTIONS_NAME, given)
            ? Optional.of(given)
            : structureGiven
                ? optionsOf(given, warnings)
                : Folders.existing(folder.resolve(OPTIONS));
    if (file.isEmpty()) {
      Path structure = structureGiven ? given : Folders.existing(folder.resolve(STRUCTURE)).get();
      warnings.add(
          "no options",
          new Place(structure, 0),
          "there is no " + OPTIONS + " beside it, so each subproblem has the weight 1");
      return new XpansionOptions(
          folder.resolve(OPTIONS), folder, structure, MASTER, new Constant(1));
    }
    Json options = parse(file.get());
    refuseOtherProblems(options);
    Path root = structureGiven ? folder : root(folder, options.find("INPUTROOT"), warnings);
    Json structure = options.find("STRUCTURE_FILE");
    Json master = options.find("MASTER_NAME");
    return new XpansionOptions(
        file.get(),
        root,
        structureGiven
            ? given
            : locate(
                root, structure != null ? structure : options.withText(STRUCTURE), "", warnings),
        master != null ? master.text() : MASTER,
        weighting(options, root, warnings));
  }

  /** A folder may hold several studies, each with options that name its structure file. */
  private static Optional<Path> optionsOf(Path structure, Warnings warnings) {
    Path folder = Folders.of(structure);
    Optional<Path> usual = Folders.existing(folder.resolve(OPTIONS));
    if (usual.filter(file -> names(file, structure)).isPresent()) {
      return usual;
    }
    List<Path> own =
        Folders.names(folder).stream()
            .map(folder::resolve)
            .filter(file -> matches(OPTIONS_NAME, file) && names(file, structure))
            .toList();
    if (own.size() > 1) {
      throw new InputException(
          structure,
          own.get(0).getFileName()
              + " and "
              + own.get(1).getFileName()
              + " both name this file; give the options that are meant");
    }
    if (own.isEmpty() && usual.isPresent()) {
      warnings.add(
          "other structure",
          new Place(usual.get(), 0),
          "no options name " + structure.getFileName() + ", so it is read with these");
    }
    return own.stream().findFirst().or(() -> usual);
  }

  private static boolean names(Path options, Path structure) {
    Json stated = parse(options).find("STRUCTURE_FILE");
    Path named =
        stated == null
            ? Path.of(STRUCTURE)
            : Folders.resolve(Folders.of(options), stated.text(), stated.place());
    String name = String.valueOf(named.getFileName());
    return List.of(name, name + ".gz").contains(String.valueOf(structure.getFileName()));
  }

  private static Json parse(Path options) {
    return Json.parse(options, TextFiles.read(options), new Budget());
  }

  private static void refuseOtherProblems(Json options) {
    for (String key : options.members().keySet()) {
      Json value = options.find(key);
      String reason = REFUSED.get(key);
      if (reason != null
          && value != null
          && (value.isNumber() ? value.number() != 0 : value.isTrue())) {
        throw value.error(key + " is not supported: " + reason);
      }
    }
  }

  /** Xpansion counts from the folder it was started in, which the options do not record. */
  private static Path root(Path folder, @Nullable Json stated, Warnings warnings) {
    if (stated == null) {
      return folder;
    }
    Path root = Folders.resolve(folder, stated.text(), stated.place());
    if (Files.isDirectory(root)) {
      return root.equals(folder.resolve(".")) ? folder : root;
    }
    warnings.add(
        "moved root",
        stated.place(),
        "there is no folder " + root + ", so the files beside the options are read");
    return folder;
  }

  /** A study that was moved still has the paths of its old place. */
  private static Path locate(Path root, Json stated, String advice, Warnings warnings) {
    Path wanted = Folders.resolve(root, stated.text(), stated.place());
    Optional<Path> found = Folders.existing(wanted);
    if (found.isPresent()) {
      return found.get();
    }
    Path nearby =
        Folders.existing(root.resolve(String.valueOf(wanted.getFileName())))
            .orElseThrow(() -> stated.error("there is no file " + wanted + advice));
    warnings.add(
        "moved " + nearby,
        stated.place(),
        "there is no file " + wanted + ", so " + nearby + " is read");
    return nearby;
  }

  private static Weighting weighting(Json options, Path root, Warnings warnings) {
    Json kind = options.find("SLAVE_WEIGHT");
    if (kind != null && kind.text().equals("UNIFORM")) {
      return new Uniform();
    }
    if (kind != null && !kind.text().equals("CONSTANT")) {
      String advice = "; SLAVE_WEIGHT is UNIFORM, CONSTANT or a file of weights";
      return new Listed(locate(root, kind, advice, warnings));
    }
    Json divisor = options.find("SLAVE_WEIGHT_VALUE");
    if (divisor != null && divisor.finite() <= 0) {
      throw divisor.error("SLAVE_WEIGHT_VALUE must be positive");
    }
    return new Constant(divisor == null ? 1 : 1 / divisor.finite());
  }
}
