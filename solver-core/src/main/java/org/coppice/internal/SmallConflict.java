package org.coppice.internal;

import java.util.BitSet;
import java.util.Optional;
import java.util.function.BooleanSupplier;
import org.coppice.lp.LinearProgram;
import org.coppice.lp.LpMethod;
import org.coppice.lp.LpSolver;
import org.coppice.lp.LpStatus;

/**
 * Finds few rows of an infeasible LP that cannot hold together, given the columns' bounds.
 *
 * <p>The duals of the {@link Elastic} form mark all conflicts at once. If one slack stretches all
 * rows instead, a basic dual solution is a vertex of the alternative system, and so marks a single
 * conflict (Gleeson and Ryan, 1990). A deletion filter then drops the rows that a bound can
 * replace.
 */
public final class SmallConflict {
  /** The filter takes an LP a row. */
  private static final int MOST_FILTERED = 200;

  private static final int FIRST_NEIGHBOURHOOD = 16;
  private static final int LAST_NEIGHBOURHOOD = 1024;
  private static final int STARTS = 16;

  private final LinearProgram lp;
  private final LpSolver solver;
  private final BooleanSupplier stop;

  public SmallConflict(LinearProgram lp, LpSolver solver, BooleanSupplier stop) {
    this.lp = lp;
    this.solver = solver;
    this.stop = stop;
  }

  /** Returns the rows that the duals of an elastic form mark. */
  public static BitSet marked(double[] duals, int rows) {
    BitSet marked = new BitSet();
    for (int row = 0; row < rows; row++) {
      marked.set(row, Math.abs(duals[row]) > Elastic.INVOLVED);
    }
    return marked;
  }

  /** Returns a small conflict, or no rows if the LP is not clearly infeasible. */
  public BitSet find() {
    return isViolated(Elastic.of(lp))
        ? within(marked(solver.duals(), lp.rowCount()))
        : new BitSet();
  }

  /** Returns a small conflict among rows that are known to be one, or else all of them. */
  public BitSet within(BitSet rows) {
    BitSet vertex = atVertex(rows);
    BitSet conflict =
        nearby(vertex)
            .map(this::atVertex)
            .filter(near -> near.cardinality() < vertex.cardinality())
            .orElse(vertex);
    if (conflict.cardinality() <= MOST_FILTERED) {
      for (int row : conflict.stream().toArray()) {
        conflict.clear(row);
        conflict.set(row, !conflicts(conflict));
      }
    }
    return conflict;
  }

  /**
   * The vertex is the conflict that is violated most, which may span many hours or sites. This
   * looks for one among ever more rows around each of some of its rows.
   */
  private Optional<BitSet> nearby(BitSet conflict) {
    int[] members = conflict.stream().toArray();
    if (members.length <= FIRST_NEIGHBOURHOOD) {
      return Optional.empty();
    }
    RowNeighbours neighbours = new RowNeighbours(lp);
    int limit = Math.min(members.length, 2 * LAST_NEIGHBOURHOOD);
    for (int size = FIRST_NEIGHBOURHOOD; size < limit; size *= 2) {
      for (int start = 0; start < STARTS; start++) {
        BitSet around =
            neighbours.around(members[(2 * start + 1) * members.length / (2 * STARTS)], size);
        if (conflicts(around)) {
          return Optional.of(around);
        }
      }
    }
    return Optional.empty();
  }

  /** Returns the conflict at a vertex, or all the rows if rounding errors hide it. */
  private BitSet atVertex(BitSet rows) {
    LinearProgram.Builder stretched = LinearProgram.builder();
    int[] columns = addColumns(rows, stretched);
    int slack = stretched.addColumn(1, 0, Double.POSITIVE_INFINITY);
    int[] order = rows.stream().toArray();
    for (int row : order) {
      addEntries(row, columns, stretched).addEntry(slack, 1);
      stretched.endRow(lp.rowLowerBound(row), Double.POSITIVE_INFINITY);
      addEntries(row, columns, stretched).addEntry(slack, -1);
      stretched.endRow(Double.NEGATIVE_INFINITY, lp.rowUpperBound(row));
    }
    BitSet found = new BitSet();
    if (solves(stretched.build())) {
      marked(solver.duals(), 2 * order.length).stream().forEach(side -> found.set(order[side / 2]));
    }
    return conflicts(found) ? found : (BitSet) rows.clone();
  }

  private boolean conflicts(BitSet rows) {
    LinearProgram.Builder part = LinearProgram.builder();
    int[] columns = addColumns(rows, part);
    rows.stream()
        .forEach(
            row ->
                addEntries(row, columns, part)
                    .endRow(lp.rowLowerBound(row), lp.rowUpperBound(row)));
    return !rows.isEmpty() && isViolated(Elastic.of(part.build()));
  }

  /** Adds the columns that some rows use, and returns where each has gone. */
  private int[] addColumns(BitSet rows, LinearProgram.Builder target) {
    BitSet used = new BitSet();
    for (int row : rows.stream().toArray()) {
      for (int entry = lp.rowStart(row); entry < lp.rowStart(row + 1); entry++) {
        used.set(lp.entryColumn(entry));
      }
    }
    // A solver that enforces curves knows their columns by position.
    if (solver instanceof TangentSolver) {
      used.set(0, lp.columnCount());
    }
    int[] columns = new int[lp.columnCount()];
    used.stream()
        .forEach(j -> columns[j] = target.addColumn(0, lp.lowerBound(j), lp.upperBound(j)));
    return columns;
  }

  private LinearProgram.Builder addEntries(int row, int[] columns, LinearProgram.Builder target) {
    for (int entry = lp.rowStart(row); entry < lp.rowStart(row + 1); entry++) {
      target.addEntry(columns[lp.entryColumn(entry)], lp.entryValue(entry));
    }
    return target;
  }

  private boolean isViolated(LinearProgram elastic) {
    return solves(elastic) && solver.bound() > Tolerances.LARGEST_STRETCH;
  }

  private boolean solves(LinearProgram program) {
    return !stop.getAsBoolean()
        && LooseLimits.solve(program, solver, () -> solver.solve(LpMethod.SIMPLEX, stop))
            == LpStatus.OPTIMAL;
  }
}
