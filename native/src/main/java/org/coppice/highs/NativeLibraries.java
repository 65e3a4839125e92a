package org.coppice.highs;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.Locale;

/**
 * Loads HiGHS and the JNI layer from the jar.
 *
 * <p>Each JVM unpacks into a new directory that only its user can enter, and deletes it once the
 * libraries are mapped. So JVMs never share a file, and no other user can swap one.
 */
final class NativeLibraries {
  private static final String LIBRARY_PROPERTY = "coppice.highs.library";
  private static boolean loaded;

  private NativeLibraries() {}

  static synchronized void load() {
    if (loaded) {
      return;
    }
    try {
      Path directory =
          Files.createTempDirectory(
                  "coppice-",
                  PosixFilePermissions.asFileAttribute(
                      PosixFilePermissions.fromString("rwx------")))
              .toAbsolutePath();
      Path jni = directory.resolve("jni.bin");
      Path bundled = directory.resolve("highs.bin");
      try {
        loadLayer(unpack(jni));
        String chosen = System.getProperty(LIBRARY_PROPERTY);
        link(chosen != null ? chosen : unpack(bundled));
      } finally {
        Files.deleteIfExists(jni);
        Files.deleteIfExists(bundled);
        Files.delete(directory);
      }
    } catch (IOException | UnsatisfiedLinkError e) {
      throw new HighsException(
          "cannot load HiGHS through "
              + System.getProperty("java.io.tmpdir")
              + " ("
              + e.getMessage()
              + "); point java.io.tmpdir at a writable directory that allows execution",
          e);
    }
    loaded = true;
  }

  @SuppressWarnings("restricted")
  private static void loadLayer(String file) {
    System.load(file);
  }

  private static void link(String file) {
    String failure = Jni.link(file);
    if (failure != null) {
      throw new HighsException("cannot use the HiGHS library " + file + ": " + failure);
    }
  }

  private static String unpack(Path target) throws IOException {
    try (InputStream in =
        NativeLibraries.class.getResourceAsStream(platform() + "/" + target.getFileName())) {
      if (in == null) {
        throw new HighsException(
            "this build of Coppice has no HiGHS for " + platform() + "; build it on this platform");
      }
      Files.write(target, in.readAllBytes());
    }
    return target.toString();
  }

  private static String platform() {
    String system = System.getProperty("os.name", "").toLowerCase(Locale.ROOT);
    String processor = System.getProperty("os.arch", "");
    return (system.startsWith("mac") ? "darwin" : system)
        + "-"
        + (processor.equals("amd64") || processor.equals("x86_64") ? "x86-64" : processor);
  }
}
