package org.coppice.highs;

import java.io.File;
import java.io.IOException;

/** Names the cause of a failed load, and what to do about it. */
final class LoadFailures {
  private static final String OTHER_DIRECTORY =
      "point java.io.tmpdir at a writable directory that allows execution";

  private LoadFailures() {}

  static HighsException unsupportedPlatform() {
    return new HighsException(
        "this build of Coppice has no native code for "
            + Platform.name()
            + "; use a release build, or build it on this platform");
  }

  static HighsException unpacking(IOException cause) {
    return new HighsException(
        "cannot unpack native code into "
            + System.getProperty("java.io.tmpdir")
            + " ("
            + cause
            + "); "
            + OTHER_DIRECTORY,
        cause);
  }

  /** Explains why the system refused an unpacked file, which must still exist. */
  static HighsException bundled(String subject, File file, String systemMessage) {
    String reason = systemMessage.replace(file + ": ", "").strip();
    // On a file system that is mounted noexec, even a file with the permission is not executable.
    boolean forbidden = file.setExecutable(true) && !file.canExecute();
    String advice =
        forbidden
            ? System.getProperty("java.io.tmpdir") + " is mounted noexec, so " + OTHER_DIRECTORY
            : advice(reason);
    return new HighsException(
        "cannot load " + subject + ": " + reason + (advice.isEmpty() ? "" : "; " + advice));
  }

  /** Goes by the names in the system's message, since its other words may be translated. */
  private static String advice(String reason) {
    if (reason.contains("libstdc++") || reason.contains("libgcc_s")) {
      return "it needs the C++ runtime of GCC 6 or later, so install that or add its folder to"
          + " LD_LIBRARY_PATH";
    }
    if (reason.contains("GLIBC_")
        || reason.contains("ld-linux")
        || reason.contains("Error relocating")) {
      return "it needs a Linux with glibc 2.17 or later, and does not run on musl";
    }
    if (reason.contains("a DLL was not found")) {
      return "it needs the Microsoft Visual C++ Redistributable, 2019 or later";
    }
    return "";
  }
}
