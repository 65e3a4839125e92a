package org.coppice.benders.presolve;

import com.google.common.primitives.Ints;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import org.coppice.benders.tuning.ChoiceTuning;
import org.coppice.internal.Block;

/**
 * Splits a last stage into LPs whose values add up to its own. Each has some {@link Subblock}s and
 * a copy of the determined columns that they need, and the first to have a column bears its cost.
 */
public final class Separation {
  private final Block block;
  private final Reduction reduction;

  /** By column: the row that determines it, or -1. */
  private final int[] definition;

  private Separation(Block block, Reduction reduction) {
    this.block = block;
    this.reduction = reduction;
    definition = new int[block.columns()];
    Arrays.fill(definition, -1);
    for (Reduction.Pivot pivot : reduction.determined()) {
      definition[pivot.column()] = pivot.row();
    }
  }

  /**
   * Returns the LPs of a stage; none unless there are two at least.
   *
   * @param most the most LPs. Small subblocks share one in any case.
   */
  public static List<Subblock> of(Presolve presolve, int stage, int most) {
    List<Subblock> found = new ArrayList<>(presolve.subblocks(stage));
    found.sort(Comparator.comparingInt(Separation::size).reversed());
    List<List<Subblock>> bins = new ArrayList<>();
    for (int count = Math.min(most, found.size()); count > 1 && bins.isEmpty(); count--) {
      bins = pack(found, count);
    }
    Separation separation =
        new Separation(presolve.scaled().template(stage), presolve.ofStage(stage));
    return separation.complete(bins.stream().map(Subblock::union).toList());
  }

  private static int size(Subblock part) {
    return part.columns().length + part.rows().length;
  }

  /** Gives each subblock to the emptiest bin. Returns none if some bin stays too small to pay. */
  private static List<List<Subblock>> pack(List<Subblock> largestFirst, int count) {
    List<List<Subblock>> bins = new ArrayList<>();
    IntStream.range(0, count).forEach(unused -> bins.add(new ArrayList<>()));
    int[] sizes = new int[count];
    for (Subblock part : largestFirst) {
      int emptiest = Ints.indexOf(sizes, Ints.min(sizes));
      bins.get(emptiest).add(part);
      sizes[emptiest] += size(part);
    }
    double least = Math.max(ChoiceTuning.LEAST_BLOCK, ChoiceTuning.BLOCK_SHARE * Ints.max(sizes));
    return Ints.min(sizes) >= least ? bins : List.of();
  }

  /**
   * Adds the determined columns. What no part needs, such as a row of those alone, joins the last.
   */
  private List<Subblock> complete(List<Subblock> parts) {
    BitSet columnsLeft = new BitSet();
    BitSet rowsLeft = new BitSet();
    columnsLeft.set(0, block.columns());
    rowsLeft.set(0, block.rows());
    Arrays.stream(reduction.free()).forEach(rowsLeft::clear);
    List<Subblock> whole = new ArrayList<>();
    for (Subblock part : parts) {
      Subblock own =
          closure(
              whole.size() + 1 < parts.size()
                  ? part
                  : new Subblock(columnsLeft.stream().toArray(), rowsLeft.stream().toArray()));
      Arrays.stream(own.columns()).forEach(columnsLeft::clear);
      Arrays.stream(own.rows()).forEach(rowsLeft::clear);
      whole.add(own);
    }
    return whole;
  }

  private Subblock closure(Subblock part) {
    int[] places = reduction.places();
    BitSet columns = new BitSet();
    BitSet rows = new BitSet();
    Arrays.stream(part.columns()).forEach(columns::set);
    IntArrayList open = new IntArrayList(part.rows());
    Arrays.stream(part.columns()).map(j -> definition[j]).forEach(open::add);
    while (!open.isEmpty()) {
      int row = open.popInt();
      if (row < 0 || rows.get(row)) {
        continue;
      }
      rows.set(row);
      for (int entry = block.rowStart[row]; entry < block.rowStart[row + 1]; entry++) {
        int j = block.column[entry];
        if (j >= 0 && places[j] < 0) {
          columns.set(j);
          open.add(definition[j]);
        }
      }
    }
    return new Subblock(columns.stream().toArray(), rows.stream().toArray());
  }
}
