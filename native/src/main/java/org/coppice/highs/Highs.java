package org.coppice.highs;

import java.util.Arrays;
import java.util.Objects;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/**
 * One HiGHS instance, which minimises. Every call checks its handle, lengths and indices first, so
 * that a mistake is an exception and never a crash.
 *
 * <p>Arrays may be longer than needed, so callers can reuse buffers. Matrices are row-wise, with
 * one more start than rows. Calls are synchronized, so {@link #close} waits for a run to end.
 *
 * <p>If HiGHS runs out of memory, the call throws {@link OutOfMemoryError}, and for any other C++
 * exception {@link HighsException}. The instance's memory is then free, and later calls throw the
 * same, except {@link #close}.
 */
public final class Highs implements AutoCloseable {
  /** Hears of a run while it goes on, on the run's thread. */
  @FunctionalInterface
  public interface Listener {
    /**
     * Is called before each look at the request to stop, and with each piece of news.
     *
     * @param ticks those since the last call: see {@link Highs#ticks}
     * @param bound a better bound of a search over integer columns, or NaN
     * @param point a better point of that search
     */
    void hear(long ticks, double bound, double @Nullable [] point);
  }

  private @Nullable Listener listener;
  private long handle;
  private int columns;
  private int rows;
  private boolean running;

  /** Whether the solution and basis inside HiGHS have the model's current dimensions. */
  private boolean solved;

  /** The same, after a run that was asked to stop or reached a limit. */
  private boolean interrupted;

  /** Creates a silent instance, loading the library on first use. */
  public Highs() {
    NativeLibraries.loadHighs();
    handle = Jni.create();
    if (handle == 0) {
      throw new OutOfMemoryError("no native memory for a HiGHS instance");
    }
  }

  /** Returns the version of the loaded library. */
  public static String version() {
    NativeLibraries.loadHighs();
    return Jni.version();
  }

  /** Sets an option of any type from its text. A number has a decimal point in every locale. */
  public synchronized void setOption(String name, String value) {
    int type = Jni.optionType(handle(), Objects.requireNonNull(name));
    if (type == Jni.INTEGER_OPTION || type == Jni.REAL_OPTION) {
      // HiGHS would read the text by the C locale of the process, and 5.0E-7 could become 5.
      setNumber(name, type, parse(name, value));
    } else if (Jni.setTextOption(handle, name, Objects.requireNonNull(value)) == Jni.ERROR) {
      throw refusal(name, value);
    }
  }

  /** Sets an option whose value is a number. */
  public synchronized void setOption(String name, double value) {
    setNumber(name, Jni.optionType(handle(), Objects.requireNonNull(name)), value);
  }

  private void setNumber(String name, int type, double value) {
    boolean integer = type == Jni.INTEGER_OPTION;
    boolean fits = integer ? value == (int) value : type == Jni.REAL_OPTION && !Double.isNaN(value);
    if (!fits || Jni.setNumberOption(handle, name, integer, value) == Jni.ERROR) {
      throw refusal(name, Double.toString(value));
    }
  }

  private static double parse(String name, String number) {
    try {
      return Double.parseDouble(
          number.endsWith("inf") ? number.replace("inf", "Infinity") : number);
    } catch (NumberFormatException e) {
      throw refusal(name, number);
    }
  }

  private static HighsException refusal(String name, String value) {
    return new HighsException("HiGHS refused the option " + name + "=" + value);
  }

  /** Replaces the model, and forgets the basis and the state of the random generator. */
  public synchronized void passModel(
      int columnCount,
      int rowCount,
      double[] cost,
      double[] lower,
      double[] upper,
      double[] rowLower,
      double[] rowUpper,
      int[] start,
      int[] index,
      double[] value) {
    requireNumbers(columnCount, cost);
    requireBounds(columnCount, lower, upper);
    requireRows(rowCount, columnCount, rowLower, rowUpper, start, index, value);
    int status =
        Jni.passModel(
            handle(),
            columnCount,
            rowCount,
            cost,
            lower,
            upper,
            rowLower,
            rowUpper,
            start,
            index,
            value);
    if (status == Jni.ERROR) {
      // HiGHS keeps what it refused, and would run it.
      double[] none = {};
      Jni.passModel(handle, 0, 0, none, none, none, none, none, new int[1], new int[0], none);
    }
    resized(status, "the model");
  }

  /** Returns the number of columns. */
  public synchronized int columnCount() {
    return columns;
  }

  /** Returns the number of rows. */
  public synchronized int rowCount() {
    return rows;
  }

  /** Changes the bounds of the first {@code count} rows in {@code set}. */
  public synchronized void changeRowBounds(int count, int[] set, double[] lower, double[] upper) {
    requireIndices(count, set, rows);
    requireBounds(count, lower, upper);
    accepted(Jni.changeBounds(handle(), true, count, set, lower, upper), "the row bounds");
  }

  /** Changes the bounds of the first {@code count} columns in {@code set}. */
  public synchronized void changeColumnBounds(
      int count, int[] set, double[] lower, double[] upper) {
    requireIndices(count, set, columns);
    requireBounds(count, lower, upper);
    accepted(Jni.changeBounds(handle(), false, count, set, lower, upper), "the column bounds");
  }

  /** Changes the costs of the first {@code count} columns in {@code set}. */
  public synchronized void changeCosts(int count, int[] set, double[] cost) {
    requireIndices(count, set, columns);
    requireNumbers(count, cost);
    accepted(Jni.changeCosts(handle(), count, set, cost), "the costs");
  }

  /** Makes the columns in {@code set} integer, or continuous. */
  public synchronized void changeIntegrality(int[] set, boolean integer) {
    requireIndices(set.length, set, columns);
    int[] kinds = new int[set.length];
    Arrays.fill(kinds, integer ? 1 : 0);
    accepted(Jni.changeIntegrality(handle(), set.length, set, kinds), "the integrality");
  }

  /** Changes one matrix entry. */
  public synchronized void changeCoefficient(int row, int column, double value) {
    Objects.checkIndex(row, rows);
    Objects.checkIndex(column, columns);
    requireNumber(value);
    accepted(Jni.changeCoefficient(handle(), row, column, value), "a matrix entry");
  }

  /** Appends rows, whose slacks enter the basis. */
  public synchronized void addRows(
      int count, double[] lower, double[] upper, int[] start, int[] index, double[] value) {
    requireRows(count, columns, lower, upper, start, index, value);
    resized(Jni.addRows(handle(), count, lower, upper, start, index, value), "the new rows");
  }

  /** Deletes the first {@code count} rows in {@code set}, which must be ascending. */
  public synchronized void deleteRows(int count, int[] set) {
    requireIndices(count, set, rows);
    resized(Jni.deleteRows(handle(), count, set), "to delete the rows");
  }

  /**
   * Solves the model, asking {@code stop} about every 10 ms whether to give up. Once it has said
   * so, the status is {@code INTERRUPTED}. The option {@code time_limit} serves to carry that
   * request, and counts no real time.
   */
  public synchronized ModelStatus run(BooleanSupplier stop) {
    long open = handle();
    solved = false;
    running = true;
    try {
      ModelStatus status = ModelStatus.of(Jni.run(open, Objects.requireNonNull(stop), listener));
      solved = status == ModelStatus.OPTIMAL;
      interrupted = status == ModelStatus.INTERRUPTED || status == ModelStatus.ITERATION_LIMIT;
      return status;
    } finally {
      running = false;
    }
  }

  /** Sets who hears of the runs from now on. */
  public synchronized void listen(Listener value) {
    listener = value;
  }

  /**
   * Returns the last run's ticks that no listener has heard of. There is about one for each
   * iteration of an LP, those within a search included, and as many in every run.
   */
  public synchronized long ticks() {
    return Jni.ticks(handle());
  }

  /** Forgets the basis, so that the next run starts cold. */
  public synchronized void clearSolver() {
    interrupted = false;
    solved = false;
    accepted(Jni.clearSolver(handle()), "to clear the solver");
  }

  /** Returns the objective value of the last run. */
  public synchronized double objective() {
    return Jni.objective(handle());
  }

  /** Returns the lower bound that the last run proved for a model with integer columns. */
  public synchronized double mipBound() {
    return Jni.mipBound(handle());
  }

  /**
   * Copies out the best point of a search over integer columns that has just been cut short.
   *
   * @return false if the search had found none
   */
  public synchronized boolean readIncumbent(double[] primal) {
    requireLength(columns, primal.length);
    return interrupted
        && Double.isFinite(objective())
        && Jni.readSolution(handle(), primal, new double[rows], new double[rows]) != Jni.ERROR;
  }

  /** Copies out the optimal column values, row activities and row duals. */
  public synchronized void readSolution(double[] primal, double[] activity, double[] duals) {
    requireLength(columns, primal.length);
    requireLength(rows, Math.min(activity.length, duals.length));
    accepted(Jni.readSolution(solvedHandle(), primal, activity, duals), "to give the solution");
  }

  /** Copies out the optimal basis: the columns' statuses, then the rows'. Basic is 1. */
  public synchronized void readBasis(int[] statuses) {
    requireLength(columns + rows, statuses.length);
    accepted(Jni.transferBasis(solvedHandle(), false, statuses), "to give the basis");
  }

  /** Starts the next run from a basis in the form of {@link #readBasis}; false if refused. */
  public synchronized boolean setBasis(int[] statuses) {
    requireLength(columns + rows, statuses.length);
    return Jni.transferBasis(handle(), true, statuses) != Jni.ERROR;
  }

  /**
   * Copies out columns of the inverse of the optimal basis; false if HiGHS has no factorisation.
   *
   * @param count how many columns are wanted
   * @param set their indices, which are row numbers
   * @param basic receives the basic variables: column j as j, the slack of row i as -1 - i
   * @param inverse receives the columns one after another, each in the order of {@code basic}
   */
  public synchronized boolean readInverse(int count, int[] set, int[] basic, double[] inverse) {
    requireIndices(count, set, rows);
    requireLength(rows, basic.length);
    requireLength(Math.multiplyExact(count, rows), inverse.length);
    if (count == 0 && rows > 0) {
      // Reading a column is the only safe test for a factorisation.
      return readInverse(1, new int[1], basic, new double[rows]);
    }
    return Jni.readInverse(solvedHandle(), count, set, basic, inverse) != Jni.ERROR;
  }

  @Override
  public synchronized void close() {
    if (handle != 0) {
      Jni.destroy(handle());
      handle = 0;
    }
  }

  private long handle() {
    if (handle == 0 || running) {
      throw new IllegalStateException("this HiGHS instance is " + (running ? "running" : "closed"));
    }
    return handle;
  }

  private long solvedHandle() {
    long open = handle();
    if (!solved) {
      throw new IllegalStateException("the model has no optimal solution to read");
    }
    return open;
  }

  private void resized(int status, String subject) {
    interrupted = false;
    solved = false;
    columns = Jni.columnCount(handle);
    rows = Jni.rowCount(handle);
    accepted(status, subject);
  }

  private static void accepted(int status, String subject) {
    if (status == Jni.ERROR) {
      throw new HighsException("HiGHS refused " + subject);
    }
  }

  private static void requireRows(
      int count,
      int width,
      double[] lower,
      double[] upper,
      int[] start,
      int[] index,
      double[] value) {
    requireBounds(count, lower, upper);
    requireLength(count + 1, start.length);
    for (int row = 0; row <= count; row++) {
      if (row == 0 ? start[0] != 0 : start[row] < start[row - 1]) {
        throw new IllegalArgumentException("row starts must rise from 0");
      }
    }
    requireIndices(start[count], index, width);
    requireNumbers(start[count], value);
  }

  private static void requireIndices(int count, int[] set, int limit) {
    requireLength(count, set.length);
    for (int k = 0; k < count; k++) {
      Objects.checkIndex(set[k], limit);
    }
  }

  private static void requireBounds(int count, double[] lower, double[] upper) {
    requireNumbers(count, lower);
    requireNumbers(count, upper);
  }

  private static void requireNumbers(int count, double[] values) {
    requireLength(count, values.length);
    for (int k = 0; k < count; k++) {
      requireNumber(values[k]);
    }
  }

  /** HiGHS accepts NaN, and may then call anything optimal. */
  private static void requireNumber(double value) {
    if (Double.isNaN(value)) {
      throw new IllegalArgumentException("a model cannot hold NaN");
    }
  }

  private static void requireLength(int needed, int length) {
    if (needed < 0 || length < needed) {
      throw new IllegalArgumentException(
          "an array has " + length + " entries, but " + needed + " are needed");
    }
  }
}
