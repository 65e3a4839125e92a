package org.coppice.io.smps;

import java.nio.file.Path;
import org.coppice.io.files.TextFiles;

/** A file and its text. */
record Source(Path file, String text) {
  static Source read(Path file) {
    return new Source(file, TextFiles.read(file));
  }
}
