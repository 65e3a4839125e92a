package org.coppice.io;

import java.nio.file.Path;
import java.util.OptionalInt;

/** A file cannot be read, or what it says is wrong. The message is {@code file:line: reason}. */
public final class InputException extends RuntimeException {
  private final String file;
  private final int line;
  private final String reason;

  /** Reports a fault of the file as a whole. */
  public InputException(Path file, String reason) {
    this(file, 0, reason);
  }

  /** Reports a fault at a line, counted from 1. A smaller number means that there is no line. */
  public InputException(Path file, int line, String reason) {
    super(file + (line > 0 ? ":" + line : "") + ": " + reason);
    this.file = file.toString();
    this.line = line;
    this.reason = reason;
  }

  /** Returns the file, as it was named to the reader. */
  public Path file() {
    return Path.of(file);
  }

  /** Returns the line, counted from 1, if the fault has one. */
  public OptionalInt line() {
    return line > 0 ? OptionalInt.of(line) : OptionalInt.empty();
  }

  /** Returns what is wrong, without the place. */
  public String reason() {
    return reason;
  }
}
