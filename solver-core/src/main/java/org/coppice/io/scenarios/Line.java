package org.coppice.io.scenarios;

import com.google.common.base.Ascii;
import com.google.common.base.CharMatcher;
import com.google.common.base.Splitter;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.coppice.io.common.Place;
import org.coppice.io.files.TextFiles;

/** A line of one of Xpansion's plain tables, split at white space. */
record Line(Place place, List<String> fields) {
  private static final Splitter FIELDS = Splitter.on(CharMatcher.whitespace()).omitEmptyStrings();

  /** Returns the lines that are neither blank nor a comment, each with so many fields. */
  static List<Line> readAll(Path file, int count, String form) {
    List<Line> lines = new ArrayList<>();
    int number = 0;
    for (String text : Splitter.on('\n').split(TextFiles.read(file))) {
      Place place = new Place(file, ++number);
      List<String> fields = FIELDS.splitToList(text);
      if (fields.isEmpty() || fields.get(0).startsWith("#")) {
        continue;
      }
      if (fields.size() != count) {
        String found = Ascii.truncate(String.join(" ", fields), 80, "...");
        throw place.error("expected " + form + ", but found \"" + found + "\"");
      }
      lines.add(new Line(place, fields));
    }
    if (lines.isEmpty()) {
      throw new Place(file, 0).error("the file is empty");
    }
    return lines;
  }

  /** Returns the problem that the line starts with. */
  String problem() {
    return problemName(fields.get(0));
  }

  /** Releases of Xpansion differ in whether they write the extension, and a leading dot. */
  static String problemName(String written) {
    String name =
        written.startsWith("./") || written.startsWith(".\\") ? written.substring(2) : written;
    return name.endsWith(".mps") ? name.substring(0, name.length() - ".mps".length()) : name;
  }
}
