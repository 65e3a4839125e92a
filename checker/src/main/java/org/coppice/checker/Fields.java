package org.coppice.checker;

import com.fasterxml.jackson.core.io.NumberInput;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Path;
import org.coppice.io.InputException;

/** Streams the fields of a certificate, with one in view. A line may be of any length. */
final class Fields {
  private static final int LONGEST_FIELD = 400;
  private static final int LONGEST_QUOTE = 30;

  private final Path file;
  private final InputStream in;
  private final byte[] buffer = new byte[1 << 16];
  private int position;
  private int limit;

  /** The field in view. It is empty at the end of a line. */
  private final char[] field = new char[LONGEST_FIELD];

  private int length;

  /** The byte after the field, or -1 at the end of the file. */
  private int following = '\n';

  private int line;

  Fields(Path file, InputStream in) {
    this.file = file;
    this.in = in;
  }

  int line() {
    return line;
  }

  InputException error(String reason) {
    return new InputException(file, line, reason);
  }

  InputException expected(String what) {
    if (length == 0) {
      String ending = following < 0 ? "the file is cut off" : "the line ends";
      return error("expected " + what + ", but " + ending);
    }
    String text = new String(field, 0, Math.min(length, LONGEST_QUOTE));
    return error("expected " + what + ", but found '" + text.replaceAll("[^ -~]", "?") + "'");
  }

  /** Leaves a line that has been read to its end for the next with a field, if there is one. */
  boolean nextLine() throws IOException {
    if (hasField()) {
      throw expected("the end of the line");
    }
    while (!hasField() && following >= 0) {
      following = read();
      line += following >= 0 ? 1 : 0;
      advance();
    }
    return hasField();
  }

  boolean hasField() {
    return length > 0;
  }

  /** Passes the field if it is this word. */
  boolean take(String word) throws IOException {
    if (length != word.length()) {
      return false;
    }
    for (int k = 0; k < length; k++) {
      if (field[k] != word.charAt(k)) {
        return false;
      }
    }
    advance();
    return true;
  }

  /** Removes the field's first character if it is this one, and more follows. */
  boolean takePrefix(char prefix) {
    if (length < 2 || field[0] != prefix) {
      return false;
    }
    System.arraycopy(field, 1, field, 0, --length);
    return true;
  }

  /** Reads the number of one of {@code count} things. */
  int index(String what, int count) throws IOException {
    long value = 0;
    boolean digits = hasField();
    for (int k = 0; k < length; k++) {
      digits &= field[k] >= '0' && field[k] <= '9';
      value = Math.min(10 * value + (field[k] - '0'), Integer.MAX_VALUE);
    }
    if (!digits) {
      throw expected("the number of " + what);
    }
    if (value >= count) {
      throw expected("the number of " + what + ", which must be below " + count);
    }
    advance();
    return (int) value;
  }

  double number() throws IOException {
    double value;
    try {
      value = NumberInput.parseDouble(field, 0, length, true);
    } catch (NumberFormatException e) {
      throw expected("a number");
    }
    if (!Double.isFinite(value)) {
      throw expected("a finite number");
    }
    advance();
    return value;
  }

  private void advance() throws IOException {
    int next = following;
    while (next == ' ' || next == '\r') {
      next = read();
    }
    length = 0;
    while (next >= 0 && next != ' ' && next != '\r' && next != '\n') {
      if (length == LONGEST_FIELD) {
        throw expected("a field of at most " + LONGEST_FIELD + " characters");
      }
      field[length++] = (char) next;
      next = read();
    }
    following = next;
  }

  private int read() throws IOException {
    return position < limit ? buffer[position++] & 0xFF : refill();
  }

  private int refill() throws IOException {
    position = 0;
    limit = in.readNBytes(buffer, 0, buffer.length);
    return limit == 0 ? -1 : read();
  }
}
