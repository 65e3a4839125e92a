package org.coppice.io.scenarios;

import static java.util.Objects.requireNonNullElse;

import java.io.File;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.coppice.io.common.Place;

/** Finds the files that belong together. */
final class Folders {
  private Folders() {}

  /** Returns a folder itself, or the one that holds a file. */
  static Path of(Path given) {
    return Files.isDirectory(given) ? given : requireNonNullElse(given.getParent(), Path.of(""));
  }

  /**
   * Returns the names in a folder, with {@code s9} before {@code s10}. Hidden ones are left out,
   * since macOS puts one beside each file that it copies.
   */
  static List<String> names(Path folder) {
    File listed = folder.toAbsolutePath().toFile();
    return Arrays.stream(requireNonNullElse(listed.list(), new String[0]))
        .filter(name -> !name.startsWith("."))
        .sorted(Comparator.comparingInt(String::length).thenComparing(Comparator.naturalOrder()))
        .toList();
  }

  /** Returns a file, or else its gzipped copy. */
  static Optional<Path> existing(Path file) {
    return Stream.of(file, Path.of(file + ".gz")).filter(Files::isRegularFile).findFirst();
  }

  /** Returns the path that an input file gives, on whichever system it was written. */
  static Path resolve(Path folder, String written, Place place) {
    try {
      return folder.resolve(written.replace('\\', '/'));
    } catch (InvalidPathException e) {
      throw place.error(written + " cannot be the name of a file: " + e.getReason());
    }
  }
}
