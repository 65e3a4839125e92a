package org.coppice.internal;

import it.unimi.dsi.fastutil.doubles.DoubleArrayList;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.io.Serializable;
import java.util.Arrays;
import org.coppice.model.Constraint;
import org.coppice.model.Sense;
import org.coppice.model.Stage;
import org.coppice.model.StochasticProgram;
import org.coppice.model.Variable;

/**
 * Powers of two that bring a program's numbers near 1, because LP tolerances are absolute. Scaling
 * by them is exact, and undoes any rescaling of rows or costs that the modeller applied.
 *
 * <p>A variable is its scaled value times {@link #column}. A scaled row is the row times {@link
 * #row}, and a scaled cost is the cost times {@link #cost}, which is negative when maximising.
 */
public final class Scaling implements Serializable {
  /** Bounds from here on mean "none" in the field's files. */
  static final double INFINITE = 1e20;

  private static final int PASSES = 4;

  /** Typical right-hand sides and bounds are kept between 1 and 2 to this power. */
  private static final int LARGEST_TYPICAL_EXPONENT = 12;

  private final int[] firstColumn;
  private final int[] firstRow;
  private final double[] column;
  private final double[] row;
  private double cost;

  private Scaling(StochasticProgram program) {
    int stages = program.stages().size();
    firstColumn = new int[stages + 1];
    firstRow = new int[stages + 1];
    for (Stage stage : program.stages()) {
      firstColumn[stage.index() + 1] = firstColumn[stage.index()] + stage.variables().size();
      firstRow[stage.index() + 1] = firstRow[stage.index()] + stage.constraints().size();
    }
    column = new double[firstColumn[stages]];
    row = new double[firstRow[stages]];
  }

  /** Returns the scaling that only turns a maximum into a minimum. */
  public static Scaling none(StochasticProgram program) {
    return new Scaling(program).fromExponents(program.sense());
  }

  /** Returns the geometric scaling of a program. */
  public static Scaling of(StochasticProgram program) {
    Scaling scaling = new Scaling(program);
    Magnitudes magnitudes = new Magnitudes(program, scaling.firstColumn, scaling.firstRow);
    for (int pass = 0; pass < PASSES; pass++) {
      centre(
          magnitudes.entries,
          magnitudes.entryRows,
          scaling.row,
          magnitudes.entryColumns,
          scaling.column);
      centre(
          magnitudes.entries,
          magnitudes.entryColumns,
          scaling.column,
          magnitudes.entryRows,
          scaling.row);
    }
    scaling.centreValues(magnitudes);
    scaling.unscaleIntegers(magnitudes);
    scaling.centreCosts(magnitudes);
    return scaling.fromExponents(program.sense());
  }

  public double column(Variable variable) {
    return column[firstColumn[variable.stage()] + variable.index()];
  }

  public double row(Constraint constraint) {
    return row[firstRow[constraint.stage()] + constraint.index()];
  }

  public double cost() {
    return cost;
  }

  /** Sets each line's exponent to minus the mean exponent of its entries. */
  private static void centre(
      DoubleArrayList entries,
      IntArrayList lines,
      double[] exponents,
      IntArrayList others,
      double[] otherExponents) {
    int[] counts = new int[exponents.length];
    Arrays.fill(exponents, 0);
    for (int k = 0; k < entries.size(); k++) {
      int line = lines.getInt(k);
      double exponent = entries.getDouble(k) + otherExponents[others.getInt(k)];
      exponents[line] += (-exponent - exponents[line]) / ++counts[line];
    }
  }

  /** Rows up and columns down by one factor leaves the matrix alone, and moves the values. */
  private void centreValues(Magnitudes magnitudes) {
    DoubleArrayList values = new DoubleArrayList();
    addScaled(values, magnitudes.rhs, row, 1);
    if (values.isEmpty()) {
      addScaled(values, magnitudes.bounds, column, -1);
    }
    double typical = median(values);
    double shift = Math.max(0, Math.min(LARGEST_TYPICAL_EXPONENT, typical)) - typical;
    Arrays.setAll(row, i -> row[i] + shift);
    Arrays.setAll(column, j -> column[j] - shift);
  }

  /** Whole values allow no scaling. Rows without a continuous variable are centred afresh. */
  private void unscaleIntegers(Magnitudes magnitudes) {
    if (magnitudes.integers.isEmpty()) {
      return;
    }
    magnitudes.integers.stream().forEach(j -> column[j] = 0);
    double[] centred = new double[row.length];
    centre(magnitudes.entries, magnitudes.entryRows, centred, magnitudes.entryColumns, column);
    for (int k = 0; k < magnitudes.entries.size(); k++) {
      if (!magnitudes.integers.get(magnitudes.entryColumns.getInt(k))) {
        centred[magnitudes.entryRows.getInt(k)] = row[magnitudes.entryRows.getInt(k)];
      }
    }
    System.arraycopy(centred, 0, row, 0, row.length);
  }

  private void centreCosts(Magnitudes magnitudes) {
    DoubleArrayList costs = new DoubleArrayList();
    addScaled(costs, magnitudes.costs, column, 1);
    cost = -median(costs);
  }

  private static void addScaled(
      DoubleArrayList target, double[] magnitudes, double[] exponents, int sign) {
    for (int k = 0; k < magnitudes.length; k++) {
      if (magnitudes[k] > 0) {
        target.add(Magnitudes.exponent(magnitudes[k]) + sign * exponents[k]);
      }
    }
  }

  /** The lower median, so that a few big-M numbers do not push the others under the tolerances. */
  private static double median(DoubleArrayList values) {
    double[] sorted = values.toDoubleArray();
    Arrays.sort(sorted);
    return sorted.length == 0 ? 0 : sorted[(sorted.length - 1) / 2];
  }

  private Scaling fromExponents(Sense sense) {
    Arrays.setAll(column, j -> Math.scalb(1.0, (int) Math.rint(column[j])));
    Arrays.setAll(row, i -> Math.scalb(1.0, (int) Math.rint(row[i])));
    cost = Math.scalb((double) sense.sign(), (int) Math.rint(cost));
    return this;
  }
}
