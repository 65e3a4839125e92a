package org.coppice.highs;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.Locale;
import java.util.function.Consumer;

/**
 * Loads HiGHS and the JNI layer from the jar.
 *
 * <p>Each JVM unpacks into a new directory that only its user can enter, and deletes it once the
 * libraries are mapped. So JVMs never share a file, and no other user can swap one.
 */
public final class NativeLibraries {
  private static final String LIBRARY_PROPERTY = "coppice.highs.library";
  private static boolean layerLoaded;
  private static boolean highsLoaded;

  private NativeLibraries() {}

  /** Loads the JNI layer alone, for the native methods that do not need HiGHS. */
  public static synchronized void loadLayer() {
    if (!layerLoaded) {
      withUnpacked("jni.bin", NativeLibraries::loadFile);
      layerLoaded = true;
    }
  }

  static synchronized void loadHighs() {
    if (highsLoaded) {
      return;
    }
    loadLayer();
    String chosen = System.getProperty(LIBRARY_PROPERTY);
    if (chosen != null) {
      link(chosen);
    } else {
      withUnpacked("highs.bin", NativeLibraries::link);
    }
    highsLoaded = true;
  }

  private static void withUnpacked(String name, Consumer<String> loader) {
    try {
      Path directory =
          Files.createTempDirectory(
                  "coppice-",
                  PosixFilePermissions.asFileAttribute(
                      PosixFilePermissions.fromString("rwx------")))
              .toAbsolutePath();
      Path file = directory.resolve(name);
      try {
        loader.accept(unpack(file));
      } finally {
        Files.deleteIfExists(file);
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
  }

  @SuppressWarnings("restricted")
  private static void loadFile(String file) {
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
