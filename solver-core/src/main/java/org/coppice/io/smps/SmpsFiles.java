package org.coppice.io.smps;

import static java.util.Objects.requireNonNull;

import com.google.common.base.Ascii;
import java.io.File;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import org.coppice.io.InputException;
import org.coppice.io.files.SmpsList;
import org.jspecify.annotations.Nullable;

/** The three files of a program, told apart by their extensions or else by their sections. */
record SmpsFiles(Source core, Source time, Source stoch) {
  private enum Role {
    CORE,
    TIME,
    STOCH;

    List<String> extensions() {
      return switch (this) {
        case CORE -> List.of(".cor", ".core", ".mps");
        case TIME -> List.of(".tim", ".time");
        case STOCH -> List.of(".sto", ".stoch", ".stoc");
      };
    }

    String word() {
      return Ascii.toLowerCase(name());
    }
  }

  static SmpsFiles locate(List<Path> given) {
    List<Path> paths = given.size() == 1 ? SmpsList.expand(given.get(0)) : given;
    Map<Role, Source> found = new EnumMap<>(Role.class);
    List<Path> stems = new ArrayList<>();
    Path first = paths.get(0);
    if (paths.size() == 1 && roleByName(first) == null && !isFile(first)) {
      stems.add(first);
    } else {
      for (Path path : paths) {
        if (!isFile(path) && roleByName(path) == null && !matches(path, Role.CORE).isEmpty()) {
          throw new InputException(path, "a stem names a whole program; give it alone");
        }
        Source source = Source.read(path);
        Role named = roleByName(path);
        Role role = named != null ? named : roleByContent(source);
        Source other = found.put(role, source);
        if (other != null) {
          throw new InputException(
              path, "this is a second " + role.word() + " file, after " + other.file());
        }
      }
      found.values().forEach(source -> stems.add(stemOf(source.file())));
    }
    for (Role role : Role.values()) {
      if (!found.containsKey(role)) {
        found.put(role, Source.read(sibling(stems, role, first)));
      }
    }
    return new SmpsFiles(
        requireNonNull(found.get(Role.CORE)),
        requireNonNull(found.get(Role.TIME)),
        requireNonNull(found.get(Role.STOCH)));
  }

  private static boolean isFile(Path path) {
    return Files.exists(path) && !Files.isDirectory(path);
  }

  private static @Nullable Role roleByName(Path path) {
    String extension = extensionOf(nameOf(path));
    for (Role role : Role.values()) {
      if (role.extensions().contains(extension)) {
        return role;
      }
    }
    return null;
  }

  private static Role roleByContent(Source source) {
    Cards cards = new Cards(source, Dialect.FREE);
    while (cards.next()) {
      switch (cards.isHeader() ? cards.keyword(0) : "") {
        case "ROWS" -> {
          return Role.CORE;
        }
        case "TIME", "PERIODS" -> {
          return Role.TIME;
        }
        case "STOCH", "INDEP", "BLOCKS", "SCENARIOS" -> {
          return Role.STOCH;
        }
        default -> {}
      }
    }
    throw new InputException(source.file(), "this is not an SMPS core, time or stoch file");
  }

  private static Path sibling(List<Path> stems, Role role, Path given) {
    for (Path stem : stems) {
      List<String> matches = matches(stem, role);
      if (matches.size() > 1) {
        throw new InputException(
            stem,
            "the "
                + role.word()
                + " file could be "
                + String.join(" or ", matches)
                + "; name the three files");
      }
      if (!matches.isEmpty()) {
        return stem.resolveSibling(matches.get(0));
      }
    }
    if (Files.isDirectory(given)) {
      throw new InputException(
          given,
          "this is a folder without a structure.txt or a NAME_nonants.json; for SMPS, name the"
              + " files in it, or their stem");
    }
    throw new InputException(
        given,
        (isFile(given) ? "there is no " : "no such file, and no ")
            + role.word()
            + " file "
            + nameOf(stems.get(0))
            + String.join(" or ", role.extensions().subList(0, 2))
            + "; SMPS needs a core, a time and a stoch file");
  }

  private static List<String> matches(Path stem, Role role) {
    File folder = stem.toAbsolutePath().toFile().getParentFile();
    String[] names = folder == null ? null : folder.list();
    List<String> matches = new ArrayList<>();
    if (names != null) {
      Arrays.sort(names);
      for (String name : names) {
        if (role.extensions().contains(extensionOf(name)) && baseOf(name).equals(nameOf(stem))) {
          matches.add(name);
        }
      }
    }
    if (matches.size() > 1) {
      // Beside a core file, an MPS file is more likely its exported deterministic equivalent.
      List<String> others = new ArrayList<>(matches);
      others.removeIf(name -> extensionOf(name).equals(".mps"));
      return others.isEmpty() ? matches : others;
    }
    return matches;
  }

  private static Path stemOf(Path file) {
    return file.resolveSibling(baseOf(nameOf(file)));
  }

  private static String nameOf(Path path) {
    return String.valueOf(path.getFileName());
  }

  static String baseOf(String name) {
    String plain = withoutGz(name);
    return plain.substring(0, plain.length() - extensionOf(name).length());
  }

  private static String extensionOf(String name) {
    String plain = withoutGz(name);
    int dot = plain.lastIndexOf('.');
    return dot <= 0 ? "" : Ascii.toLowerCase(plain.substring(dot));
  }

  private static String withoutGz(String name) {
    return Ascii.toLowerCase(name).endsWith(".gz") ? name.substring(0, name.length() - 3) : name;
  }
}
