package org.coppice.benders.node;

import java.io.Serializable;
import org.coppice.internal.Block;

/**
 * What some solves took.
 *
 * @param lpSolves calls to the LP back end
 * @param nodeSolves outcomes solved at a state, by whatever means
 * @param reusedBases those of them that an earlier basis answered as it stood
 * @param work a count that is about the nanoseconds taken, and the same in every run
 */
public record Effort(long lpSolves, long nodeSolves, long reusedBases, long work)
    implements Serializable {
  public static final Effort NONE = new Effort(0, 0, 0);

  private static final long WORK_PER_CALL = 30_000;
  private static final long WORK_PER_NODE = 3_000;
  private static final long WORK_PER_VISIT = 500;

  /** For solves of small LPs whose work was not counted. */
  public Effort(long lpSolves, long nodeSolves, long reusedBases) {
    this(lpSolves, nodeSolves, reusedBases, lpSolves * WORK_PER_CALL + nodeSolves * WORK_PER_NODE);
  }

  /** Returns the effort of solving one outcome outside a sweep. */
  public static Effort ofNode(Block block, long calls, boolean reused) {
    long size = (long) block.rows() + block.columns();
    return new Effort(
        calls, 1, reused ? 1 : 0, WORK_PER_NODE + 20 * size + calls * workPerCall(size));
  }

  /** Returns what some visits cost besides their LPs. */
  static Effort ofVisits(int count) {
    return new Effort(0, 0, 0, WORK_PER_VISIT * count);
  }

  /** Returns what the back end takes for a warm solve of this many rows and columns together. */
  static long workPerCall(long size) {
    return WORK_PER_CALL + 200 * size;
  }

  public Effort plus(Effort other) {
    return new Effort(
        lpSolves + other.lpSolves,
        nodeSolves + other.nodeSolves,
        reusedBases + other.reusedBases,
        work + other.work);
  }

  public Effort minus(Effort other) {
    return new Effort(
        lpSolves - other.lpSolves,
        nodeSolves - other.nodeSolves,
        reusedBases - other.reusedBases,
        work - other.work);
  }
}
