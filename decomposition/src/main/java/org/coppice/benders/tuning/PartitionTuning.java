package org.coppice.benders.tuning;

/** The numbers that steer cuts from partitions. */
public final class PartitionTuning {
  /** Enough for every pair of twenty rare events. */
  public static final int MOST_CELLS = Tuning.count("MOST_CELLS", 256);

  /** In a cell this likely, every dual is tried. */
  public static final double LIKELY_CELL = Tuning.share("LIKELY_CELL", 0.03);

  /** The duals that a stage keeps. Every likely cell searches them all. */
  public static final int DUALS = Tuning.count("DUALS", 3000);

  /**
   * The share of the way to the core point by which a state moves: enough to break ties between
   * duals.
   */
  public static final double NUDGE = Tuning.share("NUDGE", 0.005);

  /** The paths that find out where the switches mostly stand. */
  public static final int SCOUT_PATHS = Tuning.count("SCOUT_PATHS", 32);

  /** The share of draws in which a rare event is forced. */
  public static final double SHOCK = Tuning.share("SHOCK", 0.1);

  /** States are of one kind if as many switches are thrown. The last kind takes all the rest. */
  public static final int KINDS = Tuning.count("KINDS", 4);

  /** The weight of the newest cut in the running mean of what cuts gain. */
  public static final double GAIN_UPDATE = Tuning.share("GAIN_UPDATE", 0.02);

  /**
   * The pass after which pools are first thinned. Later the passes between grow by one for so many.
   */
  public static final int FIRST_THINNING = Tuning.count("FIRST_THINNING", 16);

  /** The most passes between two thinnings, so that memory holds. */
  public static final int MOST_PASSES_UNTHINNED = Tuning.count("MOST_PASSES_UNTHINNED", 32);

  /** A cut goes once it has been idle for this share of all passes. */
  public static final double IDLE_SHARE = Tuning.share("IDLE_SHARE", 0.25);

  /**
   * The width is the most branches that a stage gets. Early passes are narrow, as they are wrong.
   */
  public static final int FIRST_WIDTH = Tuning.count("FIRST_WIDTH", 10);

  /** The branches that each pass has more than the one before. */
  public static final int WIDENING = Tuning.count("WIDENING", 2);

  /** Beyond this width, more passes teach more than wider ones. */
  public static final int MOST_WIDTH = Tuning.count("MOST_WIDTH", 512);

  /** A stage at which little is left to learn gets at least this share of the width. */
  public static final double LEAST_STAGE_SHARE = Tuning.share("LEAST_STAGE_SHARE", 0.1);

  /** Every stage gets this many draws, or one rare event would decide all later ones. */
  public static final int FEWEST_DRAWS = Tuning.count("FEWEST_DRAWS", 4);

  /** A state counts as short by at least this share of the mean, so that none is given up. */
  public static final double LEAST_SHORTFALL = Tuning.share("LEAST_SHORTFALL", 0.05);

  private PartitionTuning() {}
}
