package org.coppice.benders.tuning;

/** The numbers that steer an inner approximation. */
public final class HullTuning {
  /** The multiplications that may go into passing values round a cycle, for each LP solved. */
  public static final double EFFORT_PER_SOLVE = Tuning.amount("EFFORT_PER_SOLVE", 2000);

  /** A pass has at most this many paths. Each steers by the cuts of the passes before it. */
  public static final int MOST_HULL_PATHS = Tuning.count("MOST_HULL_PATHS", 16);

  /** A pass round a cycle has fewer paths if it would visit more states than this. */
  public static final double MOST_VISITS = Tuning.amount("MOST_VISITS", 2000);

  /** So many states on a cycle may wait until they can reach the hulls. */
  public static final int MOST_WAITING = Tuning.count("MOST_WAITING", 2000);

  /** The share of the present gap that vertices left out of their LPs may account for. */
  public static final double PRICING_SHARE = Tuning.share("PRICING_SHARE", 0.05);

  /** The new states for each old one at which a sweep is due. */
  public static final double SWEEP_GROWTH = Tuning.amount("SWEEP_GROWTH", 1.25);

  /** The same on a cycle, where only sweeps carry values round. */
  public static final double SWEEP_GROWTH_ON_CYCLES = Tuning.amount("SWEEP_GROWTH_ON_CYCLES", 0.5);

  /** The same for a sweep that is expected to be the last. */
  public static final double LAST_SWEEP_GROWTH = Tuning.amount("LAST_SWEEP_GROWTH", 0.25);

  /**
   * An LP has room for this many vertices beside the corners, for each one that a solution mixes.
   */
  public static final int ROOM_PER_DIMENSION = Tuning.count("ROOM_PER_DIMENSION", 8);

  /** Of a fork with more than twice as many children, a path usually compares this many. */
  public static final int COMPARED = Tuning.count("COMPARED", 8);

  /**
   * Every so many passes all children are compared, whatever the path sampling says of them, so
   * that a rare one is not missed for long.
   */
  public static final int THOROUGH_INTERVAL = Tuning.count("THOROUGH_INTERVAL", 16);

  /**
   * The multiplications that may go into lowering the values of new vertices or rays on a cycle.
   */
  public static final double FIRST_EFFORT = Tuning.amount("FIRST_EFFORT", 1e8);

  /**
   * The most components without rays whose two ends are combined in every way. Each doubles the
   * corners.
   */
  public static final int MOST_NEEDED_CORNERS = Tuning.count("MOST_NEEDED_CORNERS", 8);

  /** The same where rays would cover the rest. */
  public static final int MOST_WANTED_CORNERS = Tuning.count("MOST_WANTED_CORNERS", 5);

  /** A finite program without both bounds after this many passes is left to other passes. */
  public static final int PASSES_TO_BOUND = Tuning.count("PASSES_TO_BOUND", 30);

  /** The solve has stalled after this many passes, and as many as before them, without progress. */
  public static final int IDLE_HULL_PASSES = Tuning.count("IDLE_HULL_PASSES", 300);

  /**
   * Unless a proof is insisted on, the statistical gap will do after this share of the exact
   * budget.
   */
  public static final double EFFORT_TO_CONVERGE = Tuning.amount("EFFORT_TO_CONVERGE", 0.5);

  /** After this share, the solve also ends if its lower bound is flat. */
  public static final double EFFORT_TO_STALL = Tuning.amount("EFFORT_TO_STALL", 4);

  private HullTuning() {}
}
