package org.coppice.benders.tuning;

/** The numbers that steer a race with the deterministic equivalent. Work is about nanoseconds. */
public final class RaceTuning {
  /** The work that decomposition does alone, for each row, column and entry of the equivalent. */
  public static final double HEAD_START = Tuning.amount("HEAD_START", 2000);

  /** The work between two looks at the equivalent's news. */
  public static final int QUANTUM = Tuning.count("QUANTUM", 5_000_000);

  /** A decomposition with the narrower gap does up to this many times the equivalent's work. */
  public static final double LEAD = Tuning.amount("LEAD", 4);

  /** With the wider gap it does as little as the work over this, for busy cores slow each other. */
  public static final double LAG = Tuning.amount("LAG", 12);

  /** A wider gap may be a poor solution's fault: bounds are compared as if it were this wide. */
  public static final double WIDEST_GAP = Tuning.share("WIDEST_GAP", 0.05);

  /** An iteration is reported once the equivalent has brought the gap down to this share. */
  public static final double REPORTED_SHARE = Tuning.share("REPORTED_SHARE", 0.9);

  /**
   * The heap that a race asks for, for each row, column and entry: three times the equivalent's
   * own.
   */
  public static final double BYTES_PER_ITEM = Tuning.amount("BYTES_PER_ITEM", 240);

  /** The work of a solve before its first small equivalent. Most need none by then. */
  public static final double FIRST_SAMPLE = Tuning.amount("FIRST_SAMPLE", 5e8);

  /** The share of the solve's work so far that a small equivalent gets. */
  public static final double SAMPLE_WORK = Tuning.share("SAMPLE_WORK", 0.5);

  /** A sample of more than this share of the scenarios is hardly easier than all of them. */
  public static final double SAMPLED_SHARE = Tuning.share("SAMPLED_SHARE", 0.1);

  private RaceTuning() {}
}
