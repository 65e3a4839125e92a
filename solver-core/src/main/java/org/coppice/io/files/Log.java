package org.coppice.io.files;

/** Where warnings go if the caller names no listener. */
public final class Log {
  private Log() {}

  /** Logs a warning. */
  public static void warn(String warning) {
    System.getLogger("org.coppice").log(System.Logger.Level.WARNING, warning);
  }
}
