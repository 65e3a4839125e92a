package org.coppice.io.files;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.dataformat.csv.CsvFactory;
import com.fasterxml.jackson.dataformat.csv.CsvParser;
import com.fasterxml.jackson.dataformat.csv.CsvSchema;
import com.google.common.base.Ascii;
import com.google.common.base.CharMatcher;
import com.google.common.base.Splitter;
import com.google.common.collect.Lists;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.coppice.io.InputException;

/** The rows of a CSV file that are not blank, as a spreadsheet may have saved them. */
public record CsvFile(char separator, List<Row> rows) {
  /** The line by which a file tells Excel its separator. */
  private static final Pattern SEPARATOR_LINE = Pattern.compile("(?i)\"?sep=(.)\"?[,;\\s]*");

  private static final Pattern QUOTED = Pattern.compile("\"[^\"]*\"");

  /** Commas come last, because they also stand in numbers. */
  private static final String SEPARATORS = "\t;|,";

  /** Stands for the separator of a lone column. */
  private static final char NONE = '\u001F';

  private static final CharMatcher PADDING =
      CharMatcher.whitespace().or(CharMatcher.anyOf("\u200B\uFEFF"));

  /** A row, whose cells are trimmed. */
  public record Row(Path file, int line, List<String> cells) {
    /** Returns a cell, which is empty if the row has no such column. */
    public String cell(int column) {
      return column >= 0 && column < cells.size() ? cells.get(column) : "";
    }

    /** Refuses a row that has text to the right of its header. */
    public void checkFits(Row header) {
      if (cells.stream().skip(header.cells.size()).anyMatch(cell -> !cell.isEmpty())) {
        throw error("the row has more cells than the header, which is " + header.cells);
      }
    }

    /** Returns an error at this row, to be thrown. */
    public InputException error(String reason) {
      return new InputException(file, line, reason);
    }

    /** Returns a warning about this row. */
    public String warning(String text) {
      return file + ":" + line + ": " + text;
    }
  }

  /** Reads from the first line that has all these headings, or else from the top. */
  public static CsvFile readFrom(Path file, List<String> headings) {
    List<String> lines = TextFiles.read(file).lines().toList();
    int header =
        IntStream.range(0, lines.size())
            .filter(k -> words(lines.get(k)).containsAll(headings))
            .findFirst()
            .orElse(0);
    String unquoted = lines.isEmpty() ? "" : unquoted(lines.get(header));
    int first = CharMatcher.anyOf(SEPARATORS).indexIn(unquoted);
    return parse(file, lines, header, first < 0 ? ',' : unquoted.charAt(first));
  }

  /** Reads all rows, by the separator that most lines have. Without one, there is one column. */
  public static CsvFile read(Path file) {
    List<String> lines = TextFiles.read(file).lines().toList();
    List<String> filled =
        lines.stream().filter(line -> !line.isBlank()).map(CsvFile::unquoted).toList();
    for (char separator : Lists.charactersOf(SEPARATORS)) {
      if (separates(separator, filled)) {
        return parse(file, lines, 0, separator);
      }
    }
    return parse(file, lines, 0, NONE);
  }

  /** The commas of a lone column of numbers are known by a heading that has none. */
  private static boolean separates(char separator, List<String> lines) {
    List<String> with = lines.stream().filter(line -> line.indexOf(separator) >= 0).toList();
    List<String> numbers = with.stream().filter(NumberCells::isNumber).toList();
    if (!numbers.isEmpty() && 2 * numbers.size() > with.size()) {
      int first = lines.indexOf(numbers.get(0));
      return first > 0 && lines.get(first - 1).indexOf(separator) >= 0;
    }
    return 2 * with.size() > lines.size()
        || (with.size() > 1 && lines.stream().noneMatch(NumberCells::isNumber) && separator == ',');
  }

  private static CsvFile parse(Path file, List<String> lines, int skipped, char found) {
    Matcher declared = SEPARATOR_LINE.matcher(lines.isEmpty() ? "" : lines.get(0));
    char separator = declared.matches() ? declared.group(1).charAt(0) : found;
    int start = Math.max(skipped, declared.matches() ? 1 : 0);
    String text = String.join("\n", lines.subList(start, lines.size()));
    List<Row> rows = new ArrayList<>();
    int line = start + 1;
    try (CsvParser parser = new CsvFactory().createParser(text)) {
      parser.setSchema(CsvSchema.emptySchema().withColumnSeparator(separator));
      while (parser.nextToken() != null) {
        List<String> cells = new ArrayList<>();
        while (parser.nextToken() == JsonToken.VALUE_STRING) {
          line = cells.isEmpty() ? start + parser.currentTokenLocation().getLineNr() : line;
          cells.add(PADDING.trimFrom(parser.getText()));
        }
        // A lone column has its missing values as empty quotes.
        if (cells.stream().anyMatch(cell -> !cell.isEmpty())
            || (cells.size() == 1 && separator == NONE && lines.get(line - 1).equals("\"\""))) {
          rows.add(new Row(file, line, List.copyOf(cells)));
        }
      }
    } catch (JsonProcessingException e) {
      throw new InputException(file, line, e.getOriginalMessage());
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return new CsvFile(separator, rows);
  }

  private static String unquoted(String line) {
    return line.indexOf('"') < 0 ? line : QUOTED.matcher(line).replaceAll("_");
  }

  private static List<String> words(String line) {
    return Splitter.on(CharMatcher.anyOf(SEPARATORS))
        .trimResults(CharMatcher.whitespace().or(CharMatcher.is('"')))
        .splitToList(Ascii.toLowerCase(line));
  }
}
