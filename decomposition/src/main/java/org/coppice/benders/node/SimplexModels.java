package org.coppice.benders.node;

import java.util.Arrays;
import org.coppice.internal.Block;
import org.coppice.lp.LinearProgram;
import org.coppice.simplex.Matrix;
import org.coppice.simplex.Simplex;

/** Converts LPs to and from the arrays of the native simplex method. */
final class SimplexModels {
  private SimplexModels() {}

  static Simplex.Model of(LinearProgram program) {
    int columns = program.columnCount();
    int rows = program.rowCount();
    int entries = program.rowStart(rows);
    Matrix matrix = new Matrix(new int[rows + 1], new int[entries], new double[entries]);
    Simplex.Model model =
        new Simplex.Model(
            new double[columns], new double[columns + rows], new double[columns + rows], matrix);
    for (int j = 0; j < columns; j++) {
      model.cost()[j] = program.cost(j);
      model.lower()[j] = program.lowerBound(j);
      model.upper()[j] = program.upperBound(j);
    }
    for (int row = 0; row < rows; row++) {
      model.lower()[columns + row] = program.rowLowerBound(row);
      model.upper()[columns + row] = program.rowUpperBound(row);
      matrix.start()[row + 1] = program.rowStart(row + 1);
    }
    for (int entry = 0; entry < entries; entry++) {
      matrix.column()[entry] = program.entryColumn(entry);
      matrix.value()[entry] = program.entryValue(entry);
    }
    return model;
  }

  /** Returns a block's LP for a state of zero, with a free column of cost 1 for each group. */
  static Simplex.Model of(Block block, int groups, double costFactor) {
    int columns = block.columns() + groups;
    double[] cost = Arrays.copyOf(block.cost, columns);
    double[] lower = Arrays.copyOf(block.lower, columns + block.rows());
    double[] upper = Arrays.copyOf(block.upper, lower.length);
    for (int j = 0; j < block.columns() && costFactor != 1; j++) {
      cost[j] *= costFactor;
    }
    Arrays.fill(cost, block.columns(), columns, 1);
    Arrays.fill(lower, block.columns(), columns, Double.NEGATIVE_INFINITY);
    Arrays.fill(upper, block.columns(), columns, Double.POSITIVE_INFINITY);
    for (int row = 0; row < block.rows(); row++) {
      lower[columns + row] = block.rowLower(row, 0);
      upper[columns + row] = block.rowUpper(row, 0);
    }
    return new Simplex.Model(cost, lower, upper, part(block, false));
  }

  /** Returns a block's entries in the state's columns, or those in its own. */
  static Matrix part(Block block, boolean ofState) {
    int[] start = new int[block.rows() + 1];
    int[] column = new int[block.column.length];
    double[] value = new double[column.length];
    int count = 0;
    for (int row = 0; row < block.rows(); row++) {
      for (int entry = block.rowStart[row]; entry < block.rowStart[row + 1]; entry++) {
        if ((block.column[entry] < 0) == ofState) {
          column[count] = ofState ? ~block.column[entry] : block.column[entry];
          value[count++] = block.value[entry];
        }
      }
      start[row + 1] = count;
    }
    return new Matrix(start, Arrays.copyOf(column, count), Arrays.copyOf(value, count));
  }

  static LinearProgram toLinearProgram(Simplex.Model model, double constant) {
    LinearProgram.Builder lp = LinearProgram.builder().addConstant(constant);
    int columns = model.cost().length;
    for (int j = 0; j < columns; j++) {
      lp.addColumn(model.cost()[j], model.lower()[j], model.upper()[j]);
    }
    Matrix matrix = model.matrix();
    for (int row = 0; row < matrix.rows(); row++) {
      for (int entry = matrix.start()[row]; entry < matrix.start()[row + 1]; entry++) {
        lp.addEntry(matrix.column()[entry], matrix.value()[entry]);
      }
      lp.endRow(model.lower()[columns + row], model.upper()[columns + row]);
    }
    return lp.build();
  }
}
