package org.coppice.benchmarks.peers;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFileAttributes;
import java.nio.file.attribute.PosixFilePermission;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.Objects;
import java.util.Set;

/** The folder of compiled drivers. What is in it gets run, so no one else may write there. */
final class DriverCache {
  private static final Set<PosixFilePermission> PRIVATE =
      PosixFilePermissions.fromString("rwx------");

  private DriverCache() {}

  /** Returns a folder in the user's cache, or else in the temporary folder. */
  static Path folder() throws IOException {
    Path cache = Path.of(Objects.requireNonNullElse(System.getenv("XDG_CACHE_HOME"), ""));
    if (!cache.isAbsolute()) {
      cache = Path.of(System.getProperty("user.home"), ".cache");
    }
    Path temporary =
        Path.of(System.getProperty("java.io.tmpdir"))
            .resolve("coppice-peers-" + System.getProperty("user.name"));
    try {
      // The home of a user whom the system does not list is "?".
      return claim(cache.isAbsolute() ? cache.resolve("coppice-peers") : temporary);
    } catch (IOException e) {
      return claim(temporary);
    }
  }

  /** Makes a folder, or checks that the one already there is this user's alone. */
  static Path claim(Path folder) throws IOException {
    Files.createDirectories(folder, PosixFilePermissions.asFileAttribute(PRIVATE));
    PosixFileAttributes found =
        Files.readAttributes(folder, PosixFileAttributes.class, LinkOption.NOFOLLOW_LINKS);
    if (!found.isDirectory()
        || !found.permissions().equals(PRIVATE)
        || !found.owner().equals(Files.getOwner(Path.of("/proc/self")))) {
      throw new IOException(folder + " is not a private folder; remove it, or set XDG_CACHE_HOME");
    }
    return folder;
  }
}
