package org.coppice.io.smps;

import static com.google.common.base.Preconditions.checkArgument;

import java.io.IOException;
import java.io.Writer;
import java.nio.file.Path;
import java.util.Arrays;
import org.coppice.lp.LinearProgram;
import org.coppice.model.Sense;

/** Turns a linear program, which is stored by rows, into MPS, which goes by columns. */
public final class MpsOutput {
  private final LinearProgram lp;
  private final String[] rows;
  private final String[] columns;
  private final String objective;

  private MpsOutput(LinearProgram lp) {
    this.lp = lp;
    MpsNames rowNames = new MpsNames();
    MpsNames columnNames = new MpsNames();
    rows = new String[lp.rowCount()];
    columns = new String[lp.columnCount()];
    Arrays.setAll(rows, row -> rowNames.claim(lp.rowName(row)));
    Arrays.setAll(columns, column -> columnNames.claim(lp.columnName(column)));
    objective = rowNames.claim("OBJ");
  }

  /** Writes the text of a file, which gives the problem its name. */
  public static void write(LinearProgram lp, Sense sense, Path file, Writer out)
      throws IOException {
    new MpsOutput(lp).write(SmpsFiles.baseOf(String.valueOf(file.getFileName())), sense, out);
  }

  private void write(String name, Sense sense, Writer out) throws IOException {
    CoreWriter core = new CoreWriter(out, name, sense, objective);
    for (int row = 0; row < rows.length; row++) {
      core.row(type(row), rows[row]);
    }
    writeColumns(core, sense.sign());
    core.endColumns(sense.sign() * lp.constant());
    for (int row = 0; row < rows.length; row++) {
      double rhs = type(row).equals("L") ? lp.rowUpperBound(row) : lp.rowLowerBound(row);
      if (rhs != 0 && Double.isFinite(rhs)) {
        core.rhs(rows[row], rhs);
      }
    }
    for (int row = 0; row < rows.length; row++) {
      double range = lp.rowUpperBound(row) - lp.rowLowerBound(row);
      if (range != 0 && Double.isFinite(range)) {
        core.range(rows[row], range);
      }
    }
    for (int column = 0; column < columns.length; column++) {
      core.bounds(
          columns[column], lp.lowerBound(column), lp.upperBound(column), lp.isInteger(column));
    }
    core.end();
  }

  /** A range hangs from the end that is nearer to zero, which rounding would harm more. */
  private String type(int row) {
    double lower = lp.rowLowerBound(row);
    double upper = lp.rowUpperBound(row);
    checkArgument(lower <= upper, "MPS cannot hold the crossed bounds of the row %s", rows[row]);
    if (Double.isInfinite(lower) && Double.isInfinite(upper)) {
      return "N";
    }
    return lower == upper ? "E" : Math.abs(lower) <= Math.abs(upper) ? "G" : "L";
  }

  private void writeColumns(CoreWriter core, int sign) throws IOException {
    int entries = lp.rowStart(rows.length);
    int[] first = new int[columns.length];
    int[] next = new int[entries];
    int[] rowOf = new int[entries];
    Arrays.fill(first, -1);
    for (int row = rows.length - 1; row >= 0; row--) {
      for (int entry = lp.rowStart(row); entry < lp.rowStart(row + 1); entry++) {
        rowOf[entry] = row;
        next[entry] = first[lp.entryColumn(entry)];
        first[lp.entryColumn(entry)] = entry;
      }
    }
    for (int column = 0; column < columns.length; column++) {
      core.column(columns[column], sign * lp.cost(column), lp.isInteger(column));
      for (int entry = first[column]; entry >= 0; entry = next[entry]) {
        core.entry(rows[rowOf[entry]], lp.entryValue(entry));
      }
    }
  }
}
