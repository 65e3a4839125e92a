package org.coppice.lp;

import it.unimi.dsi.fastutil.doubles.DoubleArrayList;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Objects;

/**
 * {@code min c'x + constant} subject to bounds on {@code x} and on {@code Ax}. Immutable. The
 * entries of row i are those from {@code rowStart(i)} up to {@code rowStart(i + 1)}.
 */
public final class LinearProgram {
  final double[] cost;
  final double[] lower;
  final double[] upper;
  final int[] integers;
  final double[] rowLower;
  final double[] rowUpper;
  final int[] rowStart;
  final int[] entryColumn;
  final double[] entryValue;
  private final double constant;
  private final List<String> columnNames;
  private final List<String> rowNames;

  private LinearProgram(Builder source) {
    cost = source.cost.toDoubleArray();
    lower = source.lower.toDoubleArray();
    upper = source.upper.toDoubleArray();
    integers = source.integers.stream().toArray();
    rowLower = source.rowLower.toDoubleArray();
    rowUpper = source.rowUpper.toDoubleArray();
    rowStart = source.rowStart.toIntArray();
    entryColumn = source.entryColumn.toIntArray();
    entryValue = source.entryValue.toDoubleArray();
    constant = source.constant;
    columnNames = source.columnNames;
    rowNames = source.rowNames;
  }

  /** Starts an empty program. */
  public static Builder builder() {
    return new Builder();
  }

  /** Returns the number of columns. */
  public int columnCount() {
    return cost.length;
  }

  /** Returns the number of rows. */
  public int rowCount() {
    return rowLower.length;
  }

  /** Returns the objective constant. */
  public double constant() {
    return constant;
  }

  /** Returns a column's cost. */
  public double cost(int column) {
    return cost[column];
  }

  /** Returns a column's lower bound. */
  public double lowerBound(int column) {
    return lower[column];
  }

  /** Returns a column's upper bound. */
  public double upperBound(int column) {
    return upper[column];
  }

  /** Returns whether a column must take whole values. */
  public boolean isInteger(int column) {
    return Arrays.binarySearch(integers, column) >= 0;
  }

  /** Returns a row's lower bound. */
  public double rowLowerBound(int row) {
    return rowLower[row];
  }

  /** Returns a row's upper bound. */
  public double rowUpperBound(int row) {
    return rowUpper[row];
  }

  /** Returns a row's first entry. For {@code rowCount()} it is the number of entries. */
  public int rowStart(int row) {
    return rowStart[row];
  }

  /** Returns an entry's column. */
  public int entryColumn(int entry) {
    return entryColumn[entry];
  }

  /** Returns an entry's value. */
  public double entryValue(int entry) {
    return entryValue[entry];
  }

  /** Returns a column's name, by default C and its index. */
  public String columnName(int column) {
    return column < columnNames.size() ? columnNames.get(column) : "C" + column;
  }

  /** Returns a row's name, by default R and its index. */
  public String rowName(int row) {
    return row < rowNames.size() ? rowNames.get(row) : "R" + row;
  }

  /** Collects columns and rows. */
  public static final class Builder {
    private final DoubleArrayList cost = new DoubleArrayList();
    private final DoubleArrayList lower = new DoubleArrayList();
    private final DoubleArrayList upper = new DoubleArrayList();
    private final BitSet integers = new BitSet();
    private final DoubleArrayList rowLower = new DoubleArrayList();
    private final DoubleArrayList rowUpper = new DoubleArrayList();
    private final IntArrayList rowStart = new IntArrayList(new int[] {0});
    private final IntArrayList entryColumn = new IntArrayList();
    private final DoubleArrayList entryValue = new DoubleArrayList();
    private double constant;
    private List<String> columnNames = List.of();
    private List<String> rowNames = List.of();

    private Builder() {}

    /** Returns the number of columns so far. */
    public int columnCount() {
      return cost.size();
    }

    /** Returns the number of rows so far. */
    public int rowCount() {
      return rowLower.size();
    }

    /** Adds a column, and returns its index. */
    public int addColumn(double columnCost, double lowerBound, double upperBound) {
      cost.add(columnCost);
      lower.add(lowerBound);
      upper.add(upperBound);
      return cost.size() - 1;
    }

    /** Requires a column to take whole values. */
    public Builder markInteger(int column) {
      integers.set(Objects.checkIndex(column, cost.size()));
      return this;
    }

    /** Adds an entry to the row that the next {@link #endRow} completes. Zeros are left out. */
    public Builder addEntry(int column, double value) {
      if (value != 0) {
        entryColumn.add(Objects.checkIndex(column, cost.size()));
        entryValue.add(value);
      }
      return this;
    }

    /** Completes a row from the entries added since the last one, and returns its index. */
    public int endRow(double lowerBound, double upperBound) {
      rowLower.add(lowerBound);
      rowUpper.add(upperBound);
      rowStart.add(entryColumn.size());
      return rowLower.size() - 1;
    }

    /** Adds to the objective constant. */
    public Builder addConstant(double value) {
      constant += value;
      return this;
    }

    /** Names the leading columns and rows. */
    public Builder names(List<String> columns, List<String> rows) {
      columnNames = List.copyOf(columns);
      rowNames = List.copyOf(rows);
      return this;
    }

    /** Returns the program so far. */
    public LinearProgram build() {
      return new LinearProgram(this);
    }
  }
}
