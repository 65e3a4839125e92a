package org.coppice.simplex;

import java.util.Arrays;
import java.util.Objects;
import org.coppice.highs.NativeLibraries;

/**
 * Many affine functions in native memory, among which the high ones at a point are found quickly. A
 * search works in single precision, so it may prefer a function that is lower by that rounding.
 * Several threads may search while none changes the screen.
 */
public final class Screen implements AutoCloseable {
  /** Each function is filed on one of this many shelves. A search names its shelves by bits. */
  public static final int SHELVES = Long.SIZE;

  public static final long ALL_SHELVES = -1;

  private static final int FINALISTS = 32;

  final int dimension;
  private long handle;
  private int size;
  private boolean onFirstShelf = true;

  /** Starts an empty screen. A search costs nothing for coordinates that are as in the origin. */
  public Screen(double[] origin) {
    dimension = origin.length;
    NativeLibraries.loadLayer();
    handle = Jni.allocated(Jni.createScreen(origin));
  }

  public int size() {
    return size;
  }

  /** Adds a function to a shelf. It is the member whose number is the size before. */
  public void add(int shelf, double intercept, double[] slope) {
    write(size, Objects.checkIndex(shelf, SHELVES), 0, intercept, slope);
    onFirstShelf &= shelf == 0;
    size++;
  }

  /**
   * Replaces a member, or adds one to shelf 0 if {@code member} is the size.
   *
   * @param tag that of the {@link Cells} in which the function is likely to be high
   */
  public void set(int member, int tag, double intercept, double[] slope) {
    write(Objects.checkIndex(member, size + 1), 0, tag, intercept, slope);
    size = Math.max(size, member + 1);
  }

  private void write(int member, int shelf, int tag, double intercept, double[] slope) {
    requireDimension(slope);
    Jni.allocated(Jni.setFunction(handle(), member, shelf, tag, intercept, slope));
  }

  /** Writes a member's slope, and returns its intercept. */
  public double read(int member, double[] slope) {
    requireDimension(slope);
    return Jni.readFunction(handle(), Objects.checkIndex(member, size), slope);
  }

  /** Keeps only these members, which are ascending, and numbers them from zero. */
  public void retain(int[] members) {
    for (int k = 0; k < members.length; k++) {
      Objects.checkIndex(members[k], size);
      Jni.require(k == 0 || members[k - 1] < members[k], "the members must ascend");
    }
    Jni.allocated(Jni.retainFunctions(handle(), members));
    size = members.length;
  }

  /** Returns a few members, among them the highest on these shelves at a point. */
  public int[] finalists(long shelves, double[] point) {
    requireDimension(point);
    int[] found = new int[FINALISTS];
    Jni.allocated(Jni.searchScreen(handle(), shelves, point, found));
    return Arrays.stream(found).filter(member -> member >= 0).toArray();
  }

  /** Returns a high member for each of the cells around a point. All must be on shelf 0. */
  public int[] assign(double[] point, Cells cells) {
    requireDimension(point);
    Jni.require(size > 0 && onFirstShelf, "there must be members, and all on the first shelf");
    Jni.require(cells.dimension <= dimension, "a cell has too many coordinates");
    int[] chosen = new int[cells.count];
    Jni.allocated(
        Jni.assignFunctions(
            handle(),
            point,
            cells.first,
            cells.open,
            cells.start,
            cells.coordinates,
            cells.amounts,
            cells.tags,
            chosen));
    return chosen;
  }

  /** Returns the sum of some members, each times a weight: its slopes and then its intercept. */
  public double[] blend(int[] members, double[] weights) {
    Jni.require(members.length == weights.length, "each member needs a weight");
    for (int member : members) {
      Objects.checkIndex(member, size);
    }
    double[] sum = new double[dimension + 1];
    Jni.allocated(Jni.blendFunctions(handle(), members, weights, sum));
    return sum;
  }

  private void requireDimension(double[] numbers) {
    Jni.require(numbers.length == dimension, "the screen has another dimension");
  }

  long handle() {
    return Jni.open(handle);
  }

  @Override
  public void close() {
    Jni.destroyScreen(handle);
    handle = 0;
  }
}
