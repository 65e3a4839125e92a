package org.coppice.io;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.dataformat.csv.CsvFactory;
import com.fasterxml.jackson.dataformat.csv.CsvParser;
import com.fasterxml.jackson.dataformat.csv.CsvSchema;
import com.google.common.base.Ascii;
import com.google.common.base.CharMatcher;
import com.google.common.base.Splitter;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.math.BigDecimal;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.coppice.io.files.TextFiles;

/** A row of a CSV file with a header, as a spreadsheet may have saved it. */
record CsvRow(
    Path file, int line, int headerLine, Map<String, String> cells, boolean decimalComma) {
  /** The line by which a file tells Excel its separator. */
  private static final Pattern SEPARATOR_LINE = Pattern.compile("(?i)\"?sep=(.)\"?[,;\\s]*");

  /**
   * Reads the rows that are not blank. Semicolons between cells allow decimal commas.
   *
   * @param headings words by which the header is known, if a title stands above it
   */
  static List<CsvRow> readAll(Path file, List<String> headings) {
    List<String> lines = TextFiles.read(file).lines().toList();
    int skipped =
        IntStream.range(0, lines.size())
            .filter(k -> words(lines.get(k)).containsAll(headings))
            .findFirst()
            .orElse(0);
    String text = String.join("\n", lines.subList(skipped, lines.size()));
    char separator = separator(lines.isEmpty() ? "" : lines.get(0), text);
    List<CsvRow> rows = new ArrayList<>();
    List<String> header = List.of();
    int line = skipped + 1;
    int headerLine = line;
    try (CsvParser parser = new CsvFactory().createParser(text)) {
      parser.setSchema(CsvSchema.emptySchema().withColumnSeparator(separator));
      while (parser.nextToken() != null) {
        List<String> cells = new ArrayList<>();
        while (parser.nextToken() == JsonToken.VALUE_STRING) {
          line = cells.isEmpty() ? skipped + parser.currentTokenLocation().getLineNr() : line;
          cells.add(CharMatcher.whitespace().trimFrom(parser.getText()));
        }
        if (cells.stream().allMatch(String::isEmpty)) {
          continue;
        }
        if (header.isEmpty()) {
          header = cells;
          headerLine = line;
        } else {
          Map<String, String> named = byColumn(file, line, headerLine, header, cells);
          rows.add(new CsvRow(file, line, headerLine, named, separator == ';'));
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

  private static List<String> words(String line) {
    return Splitter.on(CharMatcher.anyOf(",;\t|"))
        .trimResults(CharMatcher.whitespace().or(CharMatcher.is('"')))
        .splitToList(Ascii.toLowerCase(line));
  }

  private static char separator(String firstLine, String table) {
    Matcher declared = SEPARATOR_LINE.matcher(firstLine);
    if (declared.matches()) {
      return declared.group(1).charAt(0);
    }
    String unquoted = table.lines().findFirst().orElse("").replaceAll("\"[^\"]*\"", "");
    int first = CharMatcher.anyOf(",;\t|").indexIn(unquoted);
    return first < 0 ? ',' : unquoted.charAt(first);
  }

  private static Map<String, String> byColumn(
      Path file, int line, int headerLine, List<String> header, List<String> cells) {
    if (cells.stream().skip(header.size()).anyMatch(cell -> !cell.isEmpty())) {
      throw new InputException(
          file, line, "the row has more cells than the header, which is " + header);
    }
    Map<String, String> byColumn = new LinkedHashMap<>();
    for (int k = 0; k < header.size(); k++) {
      // Only a parameter's name, which follows a colon, keeps its case.
      String heading = header.get(k).isEmpty() ? "column " + (k + 1) : header.get(k);
      int name = heading.contains(":") ? heading.indexOf(':') : heading.length();
      String column = Ascii.toLowerCase(heading.substring(0, name)) + heading.substring(name);
      if (byColumn.put(column, k < cells.size() ? cells.get(k) : "") != null) {
        throw new InputException(file, headerLine, "there are two columns '" + column + "'");
      }
    }
    return byColumn;
  }
}
