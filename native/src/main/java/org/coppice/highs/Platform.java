package org.coppice.highs;

import java.util.Locale;

/** The operating system and processor of this JVM. */
final class Platform {
  private Platform() {}

  /** Returns the name of the jar's folder of libraries, such as {@code linux-x86-64}. */
  static String name() {
    String processor = System.getProperty("os.arch", "");
    boolean intel = processor.equals("amd64") || processor.equals("x86_64");
    return system() + "-" + (intel ? "x86-64" : processor);
  }

  private static String system() {
    String system = System.getProperty("os.name", "").toLowerCase(Locale.ROOT);
    if (system.startsWith("windows")) {
      return "win32";
    }
    return system.startsWith("mac") ? "darwin" : system;
  }
}
