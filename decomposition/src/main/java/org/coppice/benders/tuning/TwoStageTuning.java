package org.coppice.benders.tuning;

/** The numbers that steer the passes over a two-stage program. */
public final class TwoStageTuning {
  /** Where the level lies, from the lower bound to the upper: about the authors' best value. */
  public static final double LEVEL = Tuning.share("LEVEL", 0.3);

  /**
   * A trial goes this share of the way to the interior point, since an LP's work follows its step.
   */
  public static final double LEVEL_STEP = Tuning.share("LEVEL_STEP", 0.5);

  /** A trial is given up once its cost is seen to lie this far up between the bounds. */
  public static final double REFUTED = Tuning.share("REFUTED", 0.6);

  /**
   * The factor by which cells of scenarios shrink. Each partition costs some passes, so there are
   * few.
   */
  public static final int REFINEMENT = Tuning.count("REFINEMENT", 8);

  /** A partition has done its work once its own relative gap is this small. */
  public static final double COARSE_GAP = Tuning.share("COARSE_GAP", 1e-3);

  /** This many groups go ahead of the rest, to find out whether a decision is feasible. */
  public static final int SCOUTS = Tuning.count("SCOUTS", 2);

  /** Once in this many rounds through the groups, a pass is completed for its upper bound. */
  public static final int ROUNDS_BETWEEN_BOUNDS = Tuning.count("ROUNDS_BETWEEN_BOUNDS", 12);

  /** The first LP keeps as many scenarios as have this many rows together, and at least one. */
  public static final int MOST_KEPT_ROWS = Tuning.count("MOST_KEPT_ROWS", 40_000);

  private TwoStageTuning() {}
}
