package org.coppice.benders.integer.tree;

import java.util.Comparator;
import java.util.PriorityQueue;
import org.jspecify.annotations.Nullable;

/** The parts of a branch-and-bound search that are still open, and the bound that they give. */
public final class Frontier<P extends Frontier.Part> {
  /** A part of the search: its parent's, with one column's bounds tightened. */
  public static class Part {
    public final int column;

    /** The least that a point in the part can cost. */
    public double bound;

    private final @Nullable Part parent;
    private final double lower;
    private final double upper;
    private final long number;

    /** Makes the whole. */
    protected Part() {
      this(null, -1, 0, 0, 0);
    }

    /** Makes a part with its parent's bound. Of equal bounds, the highest number goes first. */
    protected Part(@Nullable Part parent, int column, double lower, double upper, long number) {
      this.parent = parent;
      this.column = column;
      this.lower = lower;
      this.upper = upper;
      this.number = number;
      bound = parent == null ? Double.NEGATIVE_INFINITY : parent.bound;
    }

    /** Narrows the columns' bounds from those of the whole to those of this part. */
    public final void narrow(double[] low, double[] high) {
      for (Part above = this; above.parent != null; above = above.parent) {
        low[above.column] = Math.max(low[above.column], above.lower);
        high[above.column] = Math.min(high[above.column], above.upper);
      }
    }
  }

  private final PriorityQueue<P> open =
      new PriorityQueue<>(
          Comparator.<Part>comparingDouble(part -> part.bound)
              .thenComparingLong(part -> -part.number));

  private @Nullable P current;

  /** The least bound of the closed parts. Before a search, nothing is known. */
  private double closed = Double.NEGATIVE_INFINITY;

  /** Forgets any earlier search, and makes the whole the part at hand. */
  public void restart(P whole) {
    open.clear();
    closed = Double.POSITIVE_INFINITY;
    current = whole;
  }

  /** Returns the part at hand; null once the search is over. */
  public @Nullable P current() {
    return current;
  }

  /** Drops the part at hand for another; if that is null, for the open one of the best bound. */
  public void moveTo(@Nullable P next) {
    current = next != null ? next : open.poll();
  }

  public void add(P part) {
    open.add(part);
  }

  /** Keeps the bound of a part that is not split any further. */
  public void close(P part) {
    closed = Math.min(closed, part.bound);
  }

  /** Returns the least bound of the parts that wait; infinity if none does. */
  double bestWaiting() {
    return open.isEmpty() ? Double.POSITIVE_INFINITY : open.element().bound;
  }

  /** Returns the least that the optimum can be, at any time; infinity if there is no point. */
  public double bound() {
    return Math.min(Math.min(closed, bestWaiting()), current == null ? closed : current.bound);
  }
}
