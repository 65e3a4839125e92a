package org.coppice.io.files;

import com.fasterxml.jackson.core.StreamWriteFeature;
import com.fasterxml.jackson.dataformat.csv.CsvFactory;
import com.fasterxml.jackson.dataformat.csv.CsvGenerator;
import java.io.IOException;
import java.io.Writer;
import java.nio.file.Path;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * Writes CSV that a spreadsheet cannot mistake. A {@link Number} is written in full precision
 * whatever the locale, and null or NaN as an empty cell. Anything else is text, and gets a leading
 * apostrophe if it would otherwise be taken for a formula.
 */
public final class CsvWriter {
  private static final String FORMULA_STARTS = "=+-@";

  private final CsvGenerator printer;

  /** Writes to a sink that the caller flushes and closes. */
  public CsvWriter(Writer out) throws IOException {
    printer =
        CsvFactory.builder()
            .disable(StreamWriteFeature.FLUSH_PASSED_TO_STREAM)
            .build()
            .createGenerator(out);
  }

  /** Writes a whole file through {@link AtomicFile}. */
  public static void write(Path file, AtomicFile.Content<CsvWriter> rows) throws IOException {
    AtomicFile.writeText(file, out -> rows.writeTo(new CsvWriter(out)));
  }

  /** Writes one row. */
  public void row(@Nullable Object... cells) throws IOException {
    row(Arrays.asList(cells));
  }

  /** Writes one row. */
  public void row(Iterable<? extends @Nullable Object> cells) throws IOException {
    printer.writeStartArray();
    for (Object cell : cells) {
      if (cell instanceof Number) {
        printer.writeNumber(format(cell));
      } else {
        printer.writeString(format(cell));
      }
    }
    printer.writeEndArray();
    printer.flush();
  }

  private static String format(@Nullable Object cell) {
    if (cell instanceof Double number) {
      return number.isNaN() ? "" : Numbers.format(number);
    }
    String text = cell == null ? "" : cell.toString();
    String visible = text.trim();
    boolean formula =
        !(cell instanceof Number)
            && !visible.isEmpty()
            && FORMULA_STARTS.indexOf(visible.charAt(0)) >= 0;
    return formula ? "'" + text : text;
  }
}
