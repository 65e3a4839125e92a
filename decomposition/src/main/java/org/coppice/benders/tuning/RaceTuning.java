package org.coppice.benders.tuning;

/** The numbers that steer a race with the deterministic equivalent. Work is about nanoseconds. */
public final class RaceTuning {
  /** The work that decomposition does alone, for each row, column and entry of the equivalent. */
  public static final double HEAD_START = Tuning.amount("HEAD_START", 2000);

  /** The work between two looks at the equivalent's news. */
  public static final int QUANTUM = Tuning.count("QUANTUM", 5_000_000);

  /** The most by which the work of the side with the wider gap counts for more than the other's. */
  public static final double FAVOUR = Tuning.amount("FAVOUR", 4);

  /** An iteration is reported once the equivalent has brought the gap down to this share. */
  public static final double REPORTED_SHARE = Tuning.share("REPORTED_SHARE", 0.9);

  /** The heap that a race asks for, for each row, column and entry: twice the equivalent's own. */
  public static final double BYTES_PER_ITEM = Tuning.amount("BYTES_PER_ITEM", 160);

  private RaceTuning() {}
}
