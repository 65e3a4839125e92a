package org.coppice.highs;

/** HiGHS could not be loaded, or refused a call. */
public final class HighsException extends IllegalStateException {
  HighsException(String message) {
    super(message);
  }

  HighsException(String message, Throwable cause) {
    super(message, cause);
  }
}
