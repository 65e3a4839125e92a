package org.coppice.cli.simulate;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.dataformat.csv.CsvFactory;
import com.fasterxml.jackson.dataformat.csv.CsvParser;
import com.fasterxml.jackson.dataformat.csv.CsvSchema;
import com.google.common.base.Ascii;
import com.google.common.base.CharMatcher;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.math.BigDecimal;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.coppice.io.InputException;
import org.coppice.io.files.TextFiles;

/** A row of a CSV file with a header, as a spreadsheet may have saved it. */
record CsvRow(Path file, int line, Map<String, String> cells, boolean decimalComma) {
  /** Reads the rows that are not blank. Semicolons between cells allow decimal commas. */
  static List<CsvRow> readAll(Path file) {
    String text = TextFiles.read(file);
    int first = CharMatcher.anyOf(",;\t").indexIn(text);
    char separator = first < 0 ? ',' : text.charAt(first);
    List<CsvRow> rows = new ArrayList<>();
    List<String> header = List.of();
    int line = 1;
    try (CsvParser parser = new CsvFactory().createParser(text)) {
      parser.setSchema(CsvSchema.emptySchema().withColumnSeparator(separator));
      while (parser.nextToken() != null) {
        List<String> cells = new ArrayList<>();
        while (parser.nextToken() == JsonToken.VALUE_STRING) {
          line = cells.isEmpty() ? parser.currentTokenLocation().getLineNr() : line;
          cells.add(parser.getText().strip());
        }
        while (!cells.isEmpty() && cells.get(cells.size() - 1).isEmpty()) {
          cells.remove(cells.size() - 1);
        }
        if (header.isEmpty()) {
          header = cells;
        } else if (!cells.isEmpty()) {
          rows.add(new CsvRow(file, line, byColumn(file, line, header, cells), separator == ';'));
        }
      }
    } catch (JsonProcessingException e) {
      throw new InputException(file, line, e.getOriginalMessage());
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return rows;
  }

  Set<String> columns() {
    return cells.keySet();
  }

  /** Returns a cell, which is empty if there is no such column. */
  String text(String column) {
    return cells.getOrDefault(column, "");
  }

  double number(String column) {
    String text = decimalComma ? text(column).replace(',', '.') : text(column);
    try {
      return new BigDecimal(text).doubleValue();
    } catch (NumberFormatException e) {
      throw error(column + " is '" + text(column) + "', which is not a number");
    }
  }

  InputException error(String reason) {
    return new InputException(file, line, reason);
  }

  private static Map<String, String> byColumn(
      Path file, int line, List<String> header, List<String> cells) {
    if (cells.size() > header.size()) {
      throw new InputException(
          file, line, "the row has more cells than the header, which is " + header);
    }
    Map<String, String> byColumn = new LinkedHashMap<>();
    for (int k = 0; k < header.size(); k++) {
      // Only a parameter's name, which follows a colon, keeps its case.
      String heading = header.get(k);
      int name = heading.contains(":") ? heading.indexOf(':') : heading.length();
      String column = Ascii.toLowerCase(heading.substring(0, name)) + heading.substring(name);
      if (byColumn.put(column, k < cells.size() ? cells.get(k) : "") != null) {
        throw new InputException(file, 1, "there are two columns '" + column + "'");
      }
    }
    return byColumn;
  }
}
