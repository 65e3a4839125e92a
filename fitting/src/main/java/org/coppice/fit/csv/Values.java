package org.coppice.fit.csv;

import java.util.List;
import java.util.function.Consumer;
import org.coppice.io.files.CsvFile.Row;
import org.coppice.io.files.NumberCells;
import org.coppice.io.files.Numbers;
import org.jspecify.annotations.Nullable;

/** The numbers in some columns of a sheet. */
final class Values {
  private final Sheet sheet;
  private final NumberCells numbers;
  private final @Nullable Character mark;

  Values(Sheet sheet, List<Integer> columns, Conventions conventions, Consumer<String> warnings) {
    this.sheet = sheet;
    numbers =
        new NumberCells(
            sheet.separator,
            sheet.rows.stream().flatMap(row -> columns.stream().map(row::cell)).toList());
    Character given = conventions.decimalMark();
    mark = given != null || numbers.isMixed() ? given : byThousands(columns, warnings);
  }

  /** A column that has 950 and 870 beside 1,250 and 1,100 shows its mark of thousands. */
  private @Nullable Character byThousands(List<Integer> columns, Consumer<String> warnings) {
    for (int k : columns) {
      List<Row> doubtful =
          sheet.rows.stream().filter(row -> numbers.doubt(row.cell(k)).isPresent()).toList();
      if (doubtful.size() >= 2
          && sheet.rows.stream().filter(row -> row.cell(k).matches("-?[1-9]\\d\\d")).count() >= 2) {
        String cell = doubtful.get(0).cell(k);
        char decimal = cell.contains(".") ? ',' : '.';
        warnings.accept(
            doubtful
                .get(0)
                .warning(
                    "'"
                        + cell
                        + "' is read as "
                        + Numbers.format(NumberCells.parse(cell, decimal))
                        + ", since the column's other numbers are whole"));
        return decimal;
      }
    }
    return null;
  }

  /** Returns a cell's number, or NaN if it is missing. */
  double at(Row row, int column) {
    String cell = row.cell(column);
    if (Words.isMissing(cell)) {
      return Double.NaN;
    }
    double value = mark != null ? NumberCells.parse(cell, mark) : numbers.value(cell);
    if (Double.isNaN(value)) {
      throw row.error(
          sheet.heading(column)
              + " is '"
              + cell
              + "', which is not a number"
              + (NumberCells.isNumber(cell)
                  ? " with the decimal mark " + mark
                  : "; write NA if it is missing"));
    }
    String doubt = mark != null ? null : numbers.doubt(cell).orElse(null);
    if (doubt != null) {
      throw row.error(doubt + "; say which with --decimal, or in Java decimalComma");
    }
    return value;
  }
}
