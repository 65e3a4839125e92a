package org.coppice.io.smps;

import java.io.IOException;
import java.io.Writer;
import org.coppice.io.files.Numbers;

/** Writes lines whose fields stand in the fixed format's columns wherever they fit. */
final class CardWriter {
  private static final int[] COLUMNS = {1, 4, 14, 24, 39, 49};

  private final Writer out;
  private final StringBuilder line = new StringBuilder();
  private String section = "";

  CardWriter(Writer out) {
    this.out = out;
  }

  /** Starts a section, unless it is the current one. */
  void section(String keyword, String options) throws IOException {
    String header =
        options.isEmpty() ? keyword : keyword + " ".repeat(14 - keyword.length()) + options;
    if (!header.equals(section)) {
      section = header;
      out.write(header + "\n");
    }
  }

  void section(String keyword) throws IOException {
    section(keyword, "");
  }

  /** Writes the fields of a line, of which the first is the two-letter code. Any may be empty. */
  void line(String... fields) throws IOException {
    line.setLength(0);
    for (int k = 0; k < fields.length; k++) {
      if (!fields[k].isEmpty()) {
        do {
          line.append(' ');
        } while (line.length() < COLUMNS[k]);
        line.append(fields[k]);
      }
    }
    out.append(line.append('\n'));
  }

  static String number(double value) {
    return Numbers.format(Cards.asRhs(value));
  }
}
