package org.coppice.simplex;

import static java.util.Objects.requireNonNull;

import java.util.Objects;
import java.util.function.BooleanSupplier;
import org.coppice.highs.NativeLibraries;

/**
 * An LP that minimises, solved by pivoting from its last basis. It serves one thread at a time. A
 * variable is a column, or the left side of row i as number {@code columns + i}.
 */
public final class Simplex implements AutoCloseable {
  /** The numbers of an LP. The bounds are those of all variables. */
  public record Model(double[] cost, double[] lower, double[] upper, Matrix matrix) {}

  private final int columns;
  private int rows;
  private long handle;

  public Simplex(Model model) {
    handle = create(model);
    columns = model.cost.length;
    rows = model.matrix.rows();
  }

  static long create(Model model) {
    Matrix matrix = model.matrix;
    int columns = model.cost.length;
    matrix.check(columns);
    Jni.require(
        model.lower.length == columns + matrix.rows() && model.upper.length == model.lower.length,
        "every column and row needs two bounds");
    NativeLibraries.loadLayer();
    return Jni.allocated(
        Jni.create(
            columns,
            matrix.rows(),
            model.cost,
            model.lower,
            model.upper,
            matrix.start(),
            matrix.column(),
            matrix.value()));
  }

  public int columns() {
    return columns;
  }

  public int rows() {
    return rows;
  }

  public void setBounds(int variable, double lower, double upper) {
    Jni.setBounds(Jni.open(handle), Objects.checkIndex(variable, columns + rows), lower, upper);
  }

  public void setCost(int column, double cost) {
    Jni.setCost(Jni.open(handle), Objects.checkIndex(column, columns), cost);
  }

  public void setEntry(int row, int column, double value) {
    Objects.checkIndex(row, rows);
    survive(Jni.setEntry(Jni.open(handle), row, Objects.checkIndex(column, columns), value));
  }

  /** Appends the row that has the entries from {@code from} up to {@code to}. */
  public void addRow(double lower, double upper, int from, int to, int[] column, double[] value) {
    Matrix.checkRow(from, to, column, value, columns);
    Jni.require(to - from <= columns, "a row cannot have a column twice");
    survive(Jni.addRow(Jni.open(handle), lower, upper, from, to, column, value));
    rows++;
  }

  /** Deletes rows, given in ascending order, and moves the later ones up. */
  public void deleteRows(int count, int[] deleted) {
    Objects.checkFromToIndex(0, count, deleted.length);
    for (int k = 0; k < count; k++) {
      Objects.checkIndex(deleted[k], rows);
      Jni.require(k == 0 || deleted[k] > deleted[k - 1], "the rows must be ascending");
    }
    survive(Jni.deleteRows(Jni.open(handle), count, deleted));
    rows -= count;
  }

  /** An edit that ran out of memory may be half done. */
  private void survive(boolean done) {
    if (!done) {
      close();
    }
    Jni.allocated(done);
  }

  /**
   * Returns the optimal value and writes the solution, which has been checked. Returns NaN if the
   * LP may be infeasible or unbounded, if it is too hard, or once {@code stop} says true.
   */
  public double solve(double[] primal, double[] activities, double[] duals, BooleanSupplier stop) {
    Jni.require(
        primal.length >= columns && activities.length >= rows && duals.length >= rows,
        "there is no room for the solution");
    return Jni.solve(Jni.open(handle), requireNonNull(stop), primal, activities, duals);
  }

  /** Returns the objective of the last optimum's duals, which errs on the low side. */
  public double bound() {
    return Jni.bound(Jni.open(handle));
  }

  /** Returns about how many multiplications the last solve made. */
  public long work() {
    return Jni.work(Jni.open(handle));
  }

  /** Returns each variable's status, numbered as HiGHS does. */
  public int[] basis() {
    int[] statuses = new int[columns + rows];
    Jni.readBasis(Jni.open(handle), statuses);
    return statuses;
  }

  public void setBasis(int[] statuses) {
    Jni.require(statuses.length == columns + rows, "every variable needs a status");
    Jni.setBasis(Jni.open(handle), statuses);
  }

  /** Returns the LP as it stands. */
  public Model model() {
    int entries = Jni.entryCount(Jni.open(handle));
    Matrix matrix = new Matrix(new int[rows + 1], new int[entries], new double[entries]);
    Model model =
        new Model(
            new double[columns], new double[columns + rows], new double[columns + rows], matrix);
    Jni.readModel(
        handle,
        model.cost,
        model.lower,
        model.upper,
        matrix.start(),
        matrix.column(),
        matrix.value());
    return model;
  }

  @Override
  public void close() {
    Jni.destroy(handle);
    handle = 0;
  }
}
