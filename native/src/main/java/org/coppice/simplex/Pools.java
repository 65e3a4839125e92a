package org.coppice.simplex;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import org.coppice.highs.NativeLibraries;

/**
 * Pools of cuts in native memory, for {@link Sweep}s to scan. Sweeps may run on several threads at
 * once, but not while a pool changes. Closing the pools closes their sweeps.
 */
public final class Pools implements AutoCloseable {
  /** Each pool's dimension; -1 until a cut or a sweep has fixed it. */
  private final int[] dimensions;

  private final List<Sweep> sweeps = new ArrayList<>();
  private long handle;

  public Pools(int count) {
    dimensions = new int[count];
    Arrays.fill(dimensions, -1);
    NativeLibraries.loadLayer();
    handle = Jni.allocated(Jni.createPools(count));
  }

  /** Adds a cut. Ids must ascend within a pool. */
  public synchronized void add(int pool, int id, double intercept, double[] slope) {
    fixDimension(pool, slope.length);
    Jni.allocated(Jni.addCut(Jni.open(handle), pool, id, intercept, slope));
  }

  /** Drops the cuts with these ids, which are ascending. */
  public synchronized void drop(int pool, int[] ids) {
    Jni.dropCuts(Jni.open(handle), Objects.checkIndex(pool, dimensions.length), ids);
  }

  /** Returns the handle for a sweep that will scan some of the pools. */
  synchronized long lend(Sweep sweep, int[] pools, int dimension) {
    for (int pool : pools) {
      fixDimension(pool, dimension);
    }
    sweeps.add(sweep);
    return Jni.open(handle);
  }

  private void fixDimension(int pool, int dimension) {
    Jni.require(
        dimensions[pool] < 0 || dimensions[pool] == dimension, "the pool has another dimension");
    dimensions[pool] = dimension;
  }

  @Override
  public void close() {
    List<Sweep> open;
    long closing;
    synchronized (this) {
      open = List.copyOf(sweeps);
      closing = handle;
      handle = 0;
    }
    open.forEach(Sweep::close);
    if (closing != 0) {
      Jni.destroyPools(closing, dimensions.length);
    }
  }
}
