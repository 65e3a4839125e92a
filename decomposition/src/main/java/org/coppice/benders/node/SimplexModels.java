package org.coppice.benders.node;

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
