package org.coppice.internal;

import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.coppice.lp.LinearProgram;
import org.coppice.model.Relation;
import org.jspecify.annotations.Nullable;

/**
 * The LP of a node or a subtree, as plain arrays: {@code min c'y} subject to bounds on y and on
 * {@code Wy + Tx}, where x is the incoming state.
 *
 * <p>W and T share one row-wise matrix. An entry's column is j for the own column j, and {@code ~k}
 * for component k of the state; within a row those of T come first.
 */
public final class Block {
  public final double[] cost;
  public final double[] lower;
  public final double[] upper;
  public final BitSet integers;
  public final Relation[] relation;
  public final double[] rhs;
  public final double[] range;
  public final int[] rowStart;
  public final int[] column;
  public final double[] value;

  /** The number of components of the incoming state. */
  public final int incoming;

  /** The columns that make up the outgoing state. */
  public final int[] outgoing;

  public double constant;

  /** What ties columns together beside the rows. A {@link TangentSolver} enforces them. */
  public List<ScaledCurve> curves = List.of();

  @Nullable PricedCosts prices;

  /** The costs without the prices, while those are in them. */
  private double @Nullable [] unpriced;

  /** Makes room for numbers that the caller fills in. */
  public Block(int columns, int rows, int entries, int incoming, int[] outgoing) {
    cost = new double[columns];
    lower = new double[columns];
    upper = new double[columns];
    integers = new BitSet();
    relation = new Relation[rows];
    rhs = new double[rows];
    range = new double[rows];
    rowStart = new int[rows + 1];
    column = new int[entries];
    value = new double[entries];
    this.incoming = incoming;
    this.outgoing = outgoing;
  }

  /** Copies the numbers, and shares the structure. */
  public Block(Block source) {
    cost = source.cost.clone();
    lower = source.lower.clone();
    upper = source.upper.clone();
    rhs = source.rhs.clone();
    range = source.range.clone();
    value = source.value.clone();
    constant = source.constant;
    integers = source.integers;
    relation = source.relation;
    rowStart = source.rowStart;
    column = source.column;
    incoming = source.incoming;
    outgoing = source.outgoing;
    curves = source.curves;
    prices = source.prices;
  }

  /** Makes the costs those at an incoming state, if prices depend on that. */
  public void priceAt(double[] state) {
    if (prices != null) {
      removePrices();
      unpriced = cost.clone();
      prices.addTo(this, state);
    }
  }

  public List<PricedCosts.Term> priceTerms() {
    return prices == null ? List.of() : prices.terms;
  }

  void removePrices() {
    if (unpriced != null) {
      System.arraycopy(unpriced, 0, cost, 0, cost.length);
      unpriced = null;
    }
  }

  /** Returns whether a column is the argument of a curve, and so cannot move along a ray. */
  public boolean isCurved(int column) {
    for (ScaledCurve curve : curves) {
      if (curve.argument() == column) {
        return true;
      }
    }
    return false;
  }

  /**
   * Returns the problem of some columns, with no state and without the rows that have none of them.
   *
   * @param kept ascending
   * @param point the values of the other columns
   */
  public Block restrictedTo(int[] kept, double[] point, double[] state) {
    int[] position = new int[columns()];
    Arrays.fill(position, -1);
    double[] rest = Arrays.copyOf(point, columns());
    for (int k = 0; k < kept.length; k++) {
      position[kept[k]] = k;
      rest[kept[k]] = 0;
    }
    IntPredicate stays = entry -> column[entry] >= 0 && position[column[entry]] >= 0;
    int[] live =
        IntStream.range(0, rows())
            .filter(row -> IntStream.range(rowStart[row], rowStart[row + 1]).anyMatch(stays))
            .toArray();
    int entries = (int) IntStream.range(0, rowStart[rows()]).filter(stays).count();
    Block part = new Block(kept.length, live.length, entries, 0, new int[0]);
    part.constant = constant;
    for (int j = 0; j < rest.length; j++) {
      part.constant += cost[j] * rest[j];
    }
    for (int k = 0; k < kept.length; k++) {
      part.cost[k] = cost[kept[k]];
      part.lower[k] = lower[kept[k]];
      part.upper[k] = upper[kept[k]];
      part.integers.set(k, integers.get(kept[k]));
    }
    for (int i = 0, next = 0; i < live.length; i++) {
      int row = live[i];
      part.relation[i] = relation[row];
      part.range[i] = range[row];
      part.rhs[i] = rhs[row] - shift(row, state);
      for (int entry = rowStart[row]; entry < rowStart[row + 1]; entry++) {
        if (stays.test(entry)) {
          part.column[next] = position[column[entry]];
          part.value[next++] = value[entry];
        } else if (column[entry] >= 0) {
          part.rhs[i] -= value[entry] * rest[column[entry]];
        }
      }
      part.rowStart[i + 1] = next;
    }
    return part;
  }

  public int columns() {
    return cost.length;
  }

  public int rows() {
    return rhs.length;
  }

  /** Returns a row's lower bound on {@code Wy} when {@code Tx} is {@code shift}. */
  public double rowLower(int row, double shift) {
    double limit = rhs[row] - shift;
    return isNoLimit(relation[row], limit)
        ? Double.NEGATIVE_INFINITY
        : relation[row].lower(limit, range[row]);
  }

  /** Returns a row's upper bound on {@code Wy} when {@code Tx} is {@code shift}. */
  public double rowUpper(int row, double shift) {
    double limit = rhs[row] - shift;
    return isNoLimit(relation[row], limit)
        ? Double.POSITIVE_INFINITY
        : relation[row].upper(limit, range[row]);
  }

  /** Returns whether a right-hand side is the huge number by which a model leaves a row free. */
  static boolean isNoLimit(Relation relation, double rhs) {
    return relation == Relation.AT_MOST
        ? rhs >= Scaling.INFINITE
        : relation == Relation.AT_LEAST && rhs <= -Scaling.INFINITE;
  }

  /** Returns whether another block of the same stage has the same costs and W. */
  public boolean hasRecourseOf(Block other) {
    return Arrays.equals(cost, other.cost)
        && IntStream.range(0, rowStart[rows()])
            .allMatch(e -> column[e] < 0 || value[e] == other.value[e]);
  }

  /** Returns whether a row of T has an entry. */
  public boolean hasState(int row) {
    return rowStart[row] < rowStart[row + 1] && column[rowStart[row]] < 0;
  }

  /** Returns a row of {@code Tx}. */
  public double shift(int row, double[] state) {
    double sum = 0;
    for (int entry = rowStart[row]; entry < rowStart[row + 1] && column[entry] < 0; entry++) {
      sum += value[entry] * state[~column[entry]];
    }
    return sum;
  }

  /** Adds {@code factor} times a row of T to {@code target}. */
  public void addStateRow(int row, double factor, double[] target) {
    for (int entry = rowStart[row]; entry < rowStart[row + 1] && column[entry] < 0; entry++) {
      target[~column[entry]] += factor * value[entry];
    }
  }

  /** Returns the block's own columns of a solution, with the integer ones rounded. */
  public double[] rounded(double[] primal) {
    double[] own = Arrays.copyOf(primal, columns());
    integers.stream().forEach(j -> own[j] = Math.rint(own[j]) + 0.0);
    return own;
  }

  /**
   * Returns {@code c'y} plus the constant. Rounding must not earn a penalty, so bounds are
   * enforced.
   */
  public double costOf(double[] primal) {
    double sum = constant;
    for (int j = 0; j < cost.length; j++) {
      double value = primal[j] > upper[j] ? upper[j] : primal[j];
      sum += cost[j] * (value < lower[j] ? lower[j] : value);
    }
    for (ScaledCurve curve : curves) {
      sum += Math.abs(cost[curve.value()]) * curve.shortfall(primal);
    }
    return sum;
  }

  /** Returns whether a point of a block without a state keeps every row, to within a tolerance. */
  public boolean holdsAt(double[] primal, double tolerance) {
    for (int row = 0; row < rows(); row++) {
      double activity = 0;
      double size = 0;
      for (int entry = rowStart[row]; entry < rowStart[row + 1]; entry++) {
        activity += value[entry] * primal[column[entry]];
        size += Math.abs(value[entry] * primal[column[entry]]);
      }
      double miss = Math.max(rowLower(row, 0) - activity, activity - rowUpper(row, 0));
      if (miss > tolerance + Rounding.wideMargin(size)) {
        return false;
      }
    }
    for (ScaledCurve curve : curves) {
      if (!curve.holdsAt(primal)) {
        return false;
      }
    }
    return true;
  }

  /** Starts the LP for an incoming state, with costs times {@code costFactor} and no constant. */
  public LinearProgram.Builder toLinearProgram(double[] state, double costFactor) {
    LinearProgram.Builder lp = LinearProgram.builder();
    for (int j = 0; j < columns(); j++) {
      lp.addColumn(costFactor * cost[j], lower[j], upper[j]);
    }
    markIntegers(lp);
    for (int row = 0; row < rows(); row++) {
      addEntries(row, lp);
      double shift = shift(row, state);
      lp.endRow(rowLower(row, shift), rowUpper(row, shift));
    }
    return lp;
  }

  public void markIntegers(LinearProgram.Builder lp) {
    for (int j = integers.nextSetBit(0); j >= 0; j = integers.nextSetBit(j + 1)) {
      lp.markInteger(j);
    }
  }

  /** Adds a row of W to the row that an LP is building. */
  public void addEntries(int row, LinearProgram.Builder lp) {
    for (int entry = rowStart[row]; entry < rowStart[row + 1]; entry++) {
      if (column[entry] >= 0) {
        lp.addEntry(column[entry], value[entry]);
      }
    }
  }

  /**
   * Returns the least cost that the columns' bounds allow, whatever the rows say.
   *
   * @param loose a bound beyond this counts as none
   */
  public double leastCost(double loose) {
    double least = constant;
    for (int j = 0; j < columns(); j++) {
      double cheapest = cost[j] > 0 ? lower[j] : upper[j];
      if (cost[j] != 0) {
        least += Math.abs(cheapest) > loose ? Double.NEGATIVE_INFINITY : cost[j] * cheapest;
      }
    }
    return least;
  }
}
