package org.coppice.benders.presolve;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.coppice.lp.LinearProgram;

/** An LP as its user last edited it, before presolve. */
final class WholeLp {
  /** A row's entries and limits. */
  static final class Row {
    int[] columns;
    double[] values;
    double lower;
    double upper;

    Row(int[] columns, double[] values, double lower, double upper) {
      this.columns = columns;
      this.values = values;
      this.lower = lower;
      this.upper = upper;
    }

    void set(int column, double value) {
      int entry = 0;
      while (entry < columns.length && columns[entry] != column) {
        entry++;
      }
      if (entry == columns.length) {
        columns = Arrays.copyOf(columns, entry + 1);
        values = Arrays.copyOf(values, entry + 1);
        columns[entry] = column;
      }
      values[entry] = value;
    }
  }

  final double constant;
  final double[] cost;
  final double[] lower;
  final double[] upper;
  final List<Row> rows = new ArrayList<>();

  WholeLp(LinearProgram program) {
    constant = program.constant();
    cost = new double[program.columnCount()];
    lower = new double[cost.length];
    upper = new double[cost.length];
    for (int j = 0; j < cost.length; j++) {
      cost[j] = program.cost(j);
      lower[j] = program.lowerBound(j);
      upper[j] = program.upperBound(j);
    }
    for (int row = 0; row < program.rowCount(); row++) {
      int first = program.rowStart(row);
      int[] columns = new int[program.rowStart(row + 1) - first];
      double[] values = new double[columns.length];
      for (int k = 0; k < columns.length; k++) {
        columns[k] = program.entryColumn(first + k);
        values[k] = program.entryValue(first + k);
      }
      rows.add(new Row(columns, values, program.rowLowerBound(row), program.rowUpperBound(row)));
    }
  }
}
