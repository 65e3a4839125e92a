package org.coppice.lp;

import java.util.function.BooleanSupplier;

/**
 * A linear program that is edited and solved many times, by one thread at a time.
 *
 * <p>Arrays passed in may be longer than {@code count}, and index sets are ascending. Arrays handed
 * out are the solver's own buffers: they may be longer than the program, and hold the last optimal
 * solution until the next solve. Callers scale their data to magnitudes near 1.
 */
public interface LpSolver extends AutoCloseable {
  /** The entry of a basis for a basic column or row. Other values are the back end's own. */
  int BASIC = 1;

  /** Replaces the program. What follows must not depend on what was solved before. */
  void load(LinearProgram program);

  /** Changes the bounds of rows. */
  void setRowBounds(int count, int[] rows, double[] lower, double[] upper);

  /** Changes the bounds of columns. */
  void setColumnBounds(int count, int[] columns, double[] lower, double[] upper);

  /** Changes the costs of columns. */
  void setCosts(int count, int[] columns, double[] costs);

  /** Changes one matrix entry. */
  void setCoefficient(int row, int column, double value);

  /** Appends rows. Row i has the entries from {@code start[i]} up to {@code start[i + 1]}. */
  void addRows(
      int count, double[] lower, double[] upper, int[] start, int[] columns, double[] values);

  /** Deletes rows, and moves the later ones up. */
  void deleteRows(int count, int[] rows);

  /** Sets the relative gap at which a search over integer columns may end. */
  void setIntegerGap(double gap);

  /** Solves, retrying in other ways after numerical trouble, until {@code stop} says true. */
  LpStatus solve(LpMethod method, BooleanSupplier stop);

  /** Returns the optimal value. */
  double objective();

  /**
   * Returns the proved lower bound. Without integer columns it is the objective of the duals, which
   * differs from the optimal value by what the tolerances hide.
   */
  double bound();

  /**
   * Returns whether the last solve was a search over integer columns that was stopped with a
   * feasible point in hand. The objective and the solution are then those of its best point.
   */
  default boolean hasIncumbent() {
    return false;
  }

  /** Returns the value of each column. */
  double[] primal();

  /** Returns the value of each row's left side. */
  double[] activities();

  /** Returns the objective's rate of change with each row's bounds, integer columns held fixed. */
  double[] duals();

  /** Returns a copy of the optimal basis, columns first and then rows; empty if there is none. */
  int[] basis();

  /** Starts the next warm solve from a basis. One that does not fit is ignored. */
  void setBasis(int[] basis);

  /**
   * Tells how the optimal basic solution moves when constants are added to rows' left sides.
   *
   * @param rows the rows that get a constant
   * @param basic receives the basic variables: column j as j, and the left side of row i, constant
   *     included, as -1 - i
   * @param rates receives, for each of {@code rows} in turn, the rate of every basic variable
   * @return false if the back end cannot tell
   */
  default boolean readRates(int[] rows, int[] basic, double[] rates) {
    return false;
  }

  @Override
  void close();
}
