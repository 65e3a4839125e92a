package org.coppice.benders.node;

import org.coppice.benders.tuning.WorkTuning;

/**
 * Chooses between our own simplex method and the back end for one LP, by counted work.
 *
 * <p>A pivot costs about the same in both. So each answer of ours saves what the back end spends on
 * a call, and each attempt that it must finish wastes our work and its warm start.
 */
final class PivotLedger {

  /** Loading an LP into the back end costs this many calls. */
  private static final int CALLS_PER_LOAD = 2;

  /** A pivot on a large LP costs about this much for each row. */
  private static final int WORK_PER_PIVOT_AND_ROW = 10;

  private final long rows;
  private final long workPerCall;
  private long balance;

  PivotLedger(long rows, long columns) {
    this.rows = rows;
    workPerCall = Effort.workPerCall(rows + columns);
    balance = WorkTuning.FIRST_CREDIT * workPerCall;
  }

  /** Returns whether pivoting has saved more than it has wasted. */
  boolean pays() {
    return balance >= 0;
  }

  /**
   * Returns whether the balance covers a pivot for each row, which the back end's presolve saves.
   */
  boolean coversColdStart() {
    return WORK_PER_PIVOT_AND_ROW * rows * rows <= balance;
  }

  /** Counts calls that pivoting has saved, or would have if it had been tried and had worked. */
  void credit(long calls) {
    balance += calls * workPerCall;
  }

  /** Counts an attempt that took this much work, and gave no answer. */
  void charge(long work) {
    balance -= work + CALLS_PER_LOAD * workPerCall;
  }
}
