package org.coppice.io.common;

import java.nio.file.Path;
import org.coppice.io.InputException;

/** A line of a file, counted from 1, or the whole file if the line is 0. */
public record Place(Path file, int line) {
  /** Returns an error at this place, to be thrown. */
  public InputException error(String reason) {
    return new InputException(file, line, reason);
  }

  @Override
  public String toString() {
    return line > 0 ? file + ":" + line : file.toString();
  }
}
