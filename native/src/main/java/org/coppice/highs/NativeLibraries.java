package org.coppice.highs;

import java.io.File;
import java.io.IOException;

/**
 * Loads the JNI layer and HiGHS from the jar, each when it is first needed. Every class loader gets
 * copies of its own, which share nothing with any other HiGHS in the process.
 */
public final class NativeLibraries {
  private static final String LIBRARY_PROPERTY = "coppice.highs.library";
  private static boolean layerLoaded;
  private static boolean highsLoaded;

  private NativeLibraries() {}

  /** Loads the JNI layer alone, for the native methods that do not need HiGHS. */
  @SuppressWarnings("restricted")
  public static synchronized void loadLayer() {
    if (layerLoaded) {
      return;
    }
    try (UnpackedLibrary layer = new UnpackedLibrary(UnpackedLibrary.LAYER)) {
      try {
        System.load(layer.file.getPath());
      } catch (UnsatisfiedLinkError e) {
        throw LoadFailures.bundled("Coppice's native code", layer.file, "" + e.getMessage());
      }
    } catch (IOException e) {
      throw LoadFailures.unpacking(e);
    }
    layerLoaded = true;
  }

  static synchronized void loadHighs() {
    if (highsLoaded) {
      return;
    }
    loadLayer();
    String chosen = System.getProperty(LIBRARY_PROPERTY);
    if (chosen == null) {
      linkBundled();
    } else {
      linkChosen(chosen);
    }
    highsLoaded = true;
  }

  private static void linkBundled() {
    try (UnpackedLibrary highs = new UnpackedLibrary(UnpackedLibrary.HIGHS)) {
      ElfIsolation.apply(highs.file);
      String failure = Jni.link(highs.file.getPath());
      if (failure != null) {
        throw LoadFailures.bundled("HiGHS", highs.file, failure);
      }
    } catch (IOException e) {
      throw LoadFailures.unpacking(e);
    }
  }

  private static void linkChosen(String name) {
    // Windows takes only full paths. A bare name that is no file is the system's to look up.
    File file = new File(name);
    String failure = Jni.link(file.exists() ? file.getAbsolutePath() : name);
    if (failure != null) {
      throw new HighsException("cannot use the HiGHS library " + name + ": " + failure);
    }
  }
}
