package org.coppice.benders.node;

import it.unimi.dsi.fastutil.doubles.DoubleArrayList;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.coppice.benders.presolve.Reduction;
import org.coppice.benders.presolve.Reduction.Pivot;
import org.coppice.internal.Block;
import org.coppice.internal.PricedCosts;
import org.coppice.internal.ScaledCurve;
import org.coppice.simplex.Matrix;
import org.coppice.simplex.Simplex;
import org.coppice.simplex.Sweep;
import org.jspecify.annotations.Nullable;

/** Writes a reduced block as a {@link Sweep.Stage}, and knows where each of its numbers went. */
final class SweptStage {
  private final Block block;
  private final Reduction reduction;
  private final int[] places;

  /** The stage's row for each of the block's rows; -1 if it is left out. */
  private final int[] rowOf;

  /** The stage's variable that has the bounds of each of the block's columns. */
  private final int[] boundsOf;

  /** Where each of the block's entries, and each cost, is in the matrix of the parameters. */
  private final int[] entryOf;

  private final int[] costOf;

  private final DoubleArrayList lower = new DoubleArrayList();
  private final DoubleArrayList upper = new DoubleArrayList();
  private final DoubleArrayList pivots = new DoubleArrayList();
  private final Rows own = new Rows();
  private final Rows parameters = new Rows();
  private final int[] boundStart;
  private final double costFactor;

  SweptStage(Block block, Reduction reduction, double costFactor) {
    this.block = block;
    this.reduction = reduction;
    this.costFactor = costFactor;
    places = reduction.places();
    rowOf = new int[block.rows()];
    Arrays.fill(rowOf, -1);
    boundsOf = places.clone();
    entryOf = new int[block.column.length];
    Arrays.fill(entryOf, -1);
    costOf = new int[block.columns()];
    for (int j : reduction.decided()) {
      lower.add(block.lower[j]);
      upper.add(block.upper[j]);
    }
    for (Pivot pivot : reduction.determined()) {
      addDefinition(pivot);
    }
    for (int row : reduction.kept()) {
      addKept(row);
    }
    boundStart = addBounds();
    addChecks();
    addCost();
  }

  private void addDefinition(Pivot pivot) {
    if (pivot.row() >= 0) {
      addRow(pivot.row(), pivot.column(), pivot.value());
    } else {
      double value = Reduction.restingValue(block, pivot.column());
      boundsOf[pivot.column()] = lower.size();
      endRow(value, value, 1);
    }
  }

  private void addKept(int row) {
    for (int entry = block.rowStart[row]; entry < block.rowStart[row + 1]; entry++) {
      if (block.column[entry] >= 0 && places[block.column[entry]] >= 0) {
        own.add(places[block.column[entry]], block.value[entry]);
      }
    }
    own.endRow();
    addRow(row, block.columns(), 0);
  }

  private int[] addBounds() {
    int[] start = new int[reduction.decided().length + 1];
    int next = 0;
    for (Pivot pivot : reduction.bounds()) {
      while (next <= places[pivot.column()]) {
        start[next++] = pivots.size();
      }
      addRow(pivot.row(), pivot.column(), pivot.value());
    }
    Arrays.fill(start, next, start.length, pivots.size());
    return start;
  }

  private void addChecks() {
    for (int row : reduction.checked()) {
      addRow(row, block.columns(), 0);
    }
    for (Pivot pivot : reduction.determined()) {
      int j = pivot.column();
      if (pivot.row() >= 0) {
        parameters.add(parameterOf(j), 1);
        boundsOf[j] = lower.size();
        endRow(block.lower[j], block.upper[j], 0);
      }
    }
  }

  private void addCost() {
    for (Pivot pivot : reduction.determined()) {
      int j = pivot.column();
      costOf[j] = parameters.add(parameterOf(j), costFactor * block.cost[j]);
    }
    endRow(costFactor * block.constant, 0, 0);
  }

  /** A column that is determined only after this row has a fixed zero in it, and is left out. */
  private void addRow(int row, int pivotColumn, double pivot) {
    for (int entry = block.rowStart[row]; entry < block.rowStart[row + 1]; entry++) {
      int j = block.column[entry];
      if (j < 0 || (places[j] < 0 && ~places[j] < pivots.size() && j != pivotColumn)) {
        entryOf[entry] = parameters.add(j < 0 ? ~j : parameterOf(j), block.value[entry]);
      }
    }
    rowOf[row] = pivots.size();
    endRow(block.rowLower(row, 0), block.rowUpper(row, 0), pivot);
  }

  private void endRow(double least, double most, double pivot) {
    parameters.endRow();
    lower.add(least);
    upper.add(most);
    pivots.add(pivot);
  }

  private int parameterOf(int column) {
    return block.incoming + ~places[column];
  }

  /** Returns the stage. Its LP ends with a free column of cost 1 for each group of the future. */
  Sweep.Stage build(int groups) {
    int[] decided = reduction.decided();
    double[] cost = new double[decided.length + groups];
    Arrays.setAll(cost, k -> k < decided.length ? costFactor * block.cost[decided[k]] : 1);
    double[] free = new double[cost.length + reduction.kept().length];
    double[] below = free.clone();
    Arrays.fill(free, Double.POSITIVE_INFINITY);
    Arrays.fill(below, Double.NEGATIVE_INFINITY);
    return new Sweep.Stage(
        new Simplex.Model(cost, below, free, own.build()),
        block.incoming,
        reduction.determined().length,
        lower.toDoubleArray(),
        upper.toDoubleArray(),
        parameters.build(),
        pivots.toDoubleArray(),
        boundStart,
        Arrays.stream(block.outgoing).map(this::sourceOf).toArray(),
        products(),
        squares());
  }

  private List<Sweep.Product> products() {
    List<Sweep.Product> products = new ArrayList<>();
    for (PricedCosts.Term term : block.priceTerms()) {
      products.add(
          new Sweep.Product(term.factor(), parameterOf(term.price()), sourceOf(term.quantity())));
    }
    return products;
  }

  private List<Sweep.Square> squares() {
    List<Sweep.Square> squares = new ArrayList<>();
    for (ScaledCurve one : block.curves) {
      squares.add(new Sweep.Square(places[one.value()], one.at(1), places[one.argument()]));
    }
    return squares;
  }

  private int sourceOf(int column) {
    return places[column] >= 0 ? places[column] : ~parameterOf(column);
  }

  /** Returns whether all prices are determined, and all curves are costs in a decision's square. */
  boolean canBeSwept() {
    boolean fits = true;
    for (ScaledCurve one : block.curves) {
      fits &=
          one.isCost()
              && one.curve().isSquare()
              && places[one.value()] >= 0
              && places[one.argument()] >= 0;
    }
    for (PricedCosts.Term term : block.priceTerms()) {
      fits &= places[term.price()] < 0;
    }
    return fits;
  }

  /** Returns the slot of one of a column's bounds. */
  Sweep.Slot columnBound(Sweep.Kind side, int column) {
    return new Sweep.Slot(side, boundsOf[column], 0);
  }

  /** Returns the slot of one of a row's bounds. */
  Sweep.Slot rowBound(Sweep.Kind side, int row) {
    return new Sweep.Slot(side, reduction.decided().length + rowOf[row], 0);
  }

  Sweep.Slot cost(int column) {
    return places[column] >= 0
        ? new Sweep.Slot(Sweep.Kind.COST, places[column], 0)
        : new Sweep.Slot(Sweep.Kind.PARAMETER_ENTRY, pivots.size() - 1, costOf[column]);
  }

  Sweep.Slot constant() {
    return new Sweep.Slot(Sweep.Kind.LOWER_BOUND, lower.size() - 1, 0);
  }

  /** Returns the slot of an entry, or null if its row is left out. */
  Sweep.@Nullable Slot entry(int row, int entry) {
    if (rowOf[row] < 0) {
      return null;
    }
    return entryOf[entry] >= 0
        ? new Sweep.Slot(Sweep.Kind.PARAMETER_ENTRY, rowOf[row], entryOf[entry])
        : new Sweep.Slot(
            Sweep.Kind.OWN_ENTRY,
            rowOf[row] - reduction.determined().length,
            places[block.column[entry]]);
  }

  /** A matrix that is being written, row by row. */
  private static final class Rows {
    private final IntArrayList start = IntArrayList.of(0);
    private final IntArrayList column = new IntArrayList();
    private final DoubleArrayList value = new DoubleArrayList();

    /** Returns the entry's position. */
    int add(int index, double entry) {
      column.add(index);
      value.add(entry);
      return value.size() - 1;
    }

    void endRow() {
      start.add(value.size());
    }

    Matrix build() {
      return new Matrix(start.toIntArray(), column.toIntArray(), value.toDoubleArray());
    }
  }
}
