package org.coppice.highs;

/** HiGHS could not be loaded, refused a call, or failed in one. The JNI layer creates it too. */
public final class HighsException extends IllegalStateException {
  HighsException(String message) {
    super(message);
  }

  HighsException(String message, Throwable cause) {
    super(message, cause);
  }
}
