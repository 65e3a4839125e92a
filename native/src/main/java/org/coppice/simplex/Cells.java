package org.coppice.simplex;

import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;

/** Regions around a point, each of which is to get a high function of a {@link Screen}. */
public final class Cells {
  private static final double NEGLIGIBLE = 1e-12;

  /** A cell that shares its slot with a more important one is not found by its tag. */
  private static final int SLOTS_PER_CELL = 16;

  /**
   * One region, as offsets from the point.
   *
   * @param mean where its function should be high
   * @param typical a point in it with fewer offsets, at which the functions with its tag compete
   */
  public record Cell(double[] mean, double[] typical, int tag) {}

  final int count;
  final int first;
  final int open;
  final int dimension;

  /** The means' offsets and then the typical points', without the zeros. */
  final int[] start;

  final int[] coordinates;
  final float[] amounts;

  /** The cells' tags, and then by a tag's last bits the cell that has them. */
  final int[] tags;

  /**
   * Takes cells whose offsets are in the coordinates from {@code first} on.
   *
   * @param cells the most important first
   * @param open in how many of them every function is tried
   */
  public Cells(int first, List<Cell> cells, int open) {
    Jni.require(first >= 0 && open > 0 && open <= cells.size(), "some cell must be open");
    count = cells.size();
    this.first = first;
    this.open = open;
    List<double[]> offsets =
        Stream.concat(cells.stream().map(Cell::mean), cells.stream().map(Cell::typical)).toList();
    int width = offsets.stream().mapToInt(offset -> offset.length).max().orElse(0);
    dimension = first + width;
    start = new int[offsets.size() + 1];
    int[] moved = new int[offsets.size() * width];
    float[] by = new float[moved.length];
    int entries = 0;
    for (int point = 0; point < offsets.size(); point++) {
      double[] offset = offsets.get(point);
      for (int k = 0; k < offset.length; k++) {
        if (Math.abs(offset[k]) > NEGLIGIBLE) {
          moved[entries] = first + k;
          by[entries++] = (float) offset[k];
        }
      }
      start[point + 1] = entries;
    }
    coordinates = Arrays.copyOf(moved, entries);
    amounts = Arrays.copyOf(by, entries);
    tags = tagTable(cells);
  }

  private static int[] tagTable(List<Cell> cells) {
    int slots = Integer.highestOneBit(SLOTS_PER_CELL * cells.size());
    int[] table = new int[cells.size() + slots];
    Arrays.fill(table, -1);
    for (int cell = cells.size() - 1; cell >= 0; cell--) {
      table[cell] = cells.get(cell).tag;
      table[cells.size() + (table[cell] & (slots - 1))] = cell;
    }
    return table;
  }
}
