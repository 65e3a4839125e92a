package org.coppice.benders.integer.tender;

import static java.util.Objects.requireNonNull;

import it.unimi.dsi.fastutil.doubles.DoubleArrayList;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.Arrays;
import java.util.Map;
import java.util.stream.IntStream;
import org.coppice.benders.presolve.Subblock;
import org.coppice.internal.Block;

/**
 * One block of the second stage in one outcome. It has no state, but a column for each tender that
 * it sees, after its own columns.
 *
 * @param tenders the positions of those tenders among all
 */
record Subproblem(Block block, int[] tenders, double probability) {

  /**
   * Cuts a block out of its stage.
   *
   * @param seen the tenders that the block sees in any outcome, with their order: either those of
   *     its rows, or single components
   */
  static Subproblem of(
      Substitution stage,
      Subblock part,
      Substitution.Sum[] sums,
      Map<Tender, Integer> seen,
      int[] tenders,
      double probability) {
    Block whole = stage.block;
    int own = part.columns().length;
    IntArrayList columns = new IntArrayList();
    DoubleArrayList values = new DoubleArrayList();
    int[] starts = new int[sums.length + 1];
    for (int i = 0; i < sums.length; i++) {
      int row = part.rows()[i];
      for (int entry = whole.rowStart[row]; entry < whole.rowStart[row + 1]; entry++) {
        int position = Arrays.binarySearch(part.columns(), whole.column[entry]);
        if (position >= 0 && whole.value[entry] != 0) {
          columns.add(position);
          values.add(whole.value[entry]);
        }
      }
      Tender tender = sums[i].tender();
      Integer position = tender == null ? null : seen.get(tender);
      if (position != null) {
        columns.add(own + position);
        values.add(sums[i].multiple());
      }
      for (int k = 0; tender != null && position == null && k < tender.weights().length; k++) {
        columns.add(own + requireNonNull(seen.get(Tender.of(tender.components()[k]))));
        values.add(sums[i].multiple() * tender.weights()[k]);
      }
      starts[i + 1] = columns.size();
    }
    Block block = new Block(own + tenders.length, sums.length, columns.size(), 0, new int[0]);
    columns.toArray(block.column);
    values.toArray(block.value);
    for (int k = 0; k < own; k++) {
      int j = part.columns()[k];
      block.cost[k] = probability > 0 ? whole.cost[j] : 0;
      block.lower[k] = whole.lower[j];
      block.upper[k] = whole.upper[j];
      block.integers.set(k, whole.integers.get(j));
    }
    for (int i = 0; i < sums.length; i++) {
      int row = part.rows()[i];
      block.relation[i] = whole.relation[row];
      block.rhs[i] = whole.rhs[row] - sums[i].constant();
      block.range[i] = whole.range[row];
      block.rowStart[i + 1] = starts[i + 1];
    }
    return new Subproblem(block, tenders, probability);
  }

  int ownColumns() {
    return block.columns() - tenders.length;
  }

  /**
   * Returns for each tender 1 if the rows show that more of it never costs, -1 if less of it never
   * does, and otherwise 0.
   */
  int[] directions() {
    boolean[] moreHurts = new boolean[tenders.length];
    boolean[] lessHurts = new boolean[tenders.length];
    for (int row = 0; row < block.rows(); row++) {
      boolean capped = Double.isFinite(block.rowUpper(row, 0));
      boolean floored = Double.isFinite(block.rowLower(row, 0));
      for (int entry = block.rowStart[row]; entry < block.rowStart[row + 1]; entry++) {
        int k = block.column[entry] - ownColumns();
        if (k >= 0) {
          moreHurts[k] |= block.value[entry] > 0 ? capped : floored;
          lessHurts[k] |= block.value[entry] > 0 ? floored : capped;
        }
      }
    }
    return IntStream.range(0, tenders.length)
        .map(k -> !moreHurts[k] ? 1 : !lessHurts[k] ? -1 : 0)
        .toArray();
  }
}
