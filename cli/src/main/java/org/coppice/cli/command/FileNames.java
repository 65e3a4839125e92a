package org.coppice.cli.command;

import com.google.common.base.Ascii;
import java.nio.file.Path;

/** What a file's name says about its format. */
public final class FileNames {
  private FileNames() {}

  /** Returns whether a name has this lower-case extension, in either case and gzipped or not. */
  public static boolean hasExtension(Path file, String extension) {
    String name = Ascii.toLowerCase(file.toString());
    return name.endsWith(extension) || name.endsWith(extension + ".gz");
  }
}
