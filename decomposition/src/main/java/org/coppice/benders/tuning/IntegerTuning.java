package org.coppice.benders.tuning;

/** The numbers that steer the methods for integer variables. */
public final class IntegerTuning {
  /** The relaxation only supplies first cuts to an integer recourse, so it need not be exact. */
  public static final double RELAXED_GAP = Tuning.share("RELAXED_GAP", 1e-3);

  /** The multistage passes without progress after which the relaxation has given its cuts. */
  public static final int IDLE_RELAXED_PASSES = Tuning.count("IDLE_RELAXED_PASSES", 3);

  /** The same for two-stage passes, which solve only some scenarios. */
  public static final int IDLE_RELAXED_BATCHES = Tuning.count("IDLE_RELAXED_BATCHES", 20);

  /** The passes without progress after which cuts on a continuous state are given up. */
  public static final int IDLE_INTEGER_PASSES = Tuning.count("IDLE_INTEGER_PASSES", 40);

  /** The same for the points of branch-and-cut. */
  public static final int IDLE_POINTS = Tuning.count("IDLE_POINTS", 300);

  /** The same for the rounds of pricing in a search over tenders. */
  public static final int IDLE_PRICINGS = Tuning.count("IDLE_PRICINGS", 5000);

  /** The passes that give a policy some cuts, where the equivalent is going to do the solving. */
  public static final int WARM_UP_PASSES = Tuning.count("WARM_UP_PASSES", 10);

  /**
   * The LP solves that decomposition may spend for each row, column and entry of the equivalent.
   */
  public static final double WORK_PER_ITEM = Tuning.amount("WORK_PER_ITEM", 200);

  /** It may spend this many in any case. */
  public static final double LEAST_WORK = Tuning.amount("LEAST_WORK", 200_000);

  /** After how many nodes a dive for a new point is due, if the recourse is linear. */
  public static final int LINEAR_DIVE_INTERVAL = Tuning.count("LINEAR_DIVE_INTERVAL", 50);

  /** The same for an integer recourse. */
  public static final int INTEGER_DIVE_INTERVAL = Tuning.count("INTEGER_DIVE_INTERVAL", 20_000);

  /** Dives wait while examining points has taken more than this share of a search's work. */
  public static final double EXAMINING_SHARE = Tuning.share("EXAMINING_SHARE", 0.2);

  /** The share of a search's work that may go into cutting off fractional points. */
  public static final double SEPARATION_SHARE = Tuning.share("SEPARATION_SHARE", 0.3);

  /** Rounded cuts that gain less than this share of the allowed gap only slow the LP down. */
  public static final double NOTABLE_ROUNDING = Tuning.share("NOTABLE_ROUNDING", 0.2);

  /** The branchings on either side of a column after which its gains are taken as known. */
  public static final int RELIABLE = Tuning.count("RELIABLE", 4);

  /** The other columns whose branchings are tried out in one part. */
  public static final int PROBES = Tuning.count("PROBES", 10);

  /** How much more of the exact budget an integer node takes than a linear one. */
  public static final int WEIGHT_OF_A_NODE = Tuning.count("WEIGHT_OF_A_NODE", 10);

  /** On a cycle with continuous states, passes widen only while each is this share of the work. */
  public static final double OPEN_PASS_SHARE = Tuning.share("OPEN_PASS_SHARE", 0.25);

  /** The share of the work on a cycle that may go into sweeps of all its states. */
  public static final double SWEEP_SHARE = Tuning.share("SWEEP_SHARE", 0.75);

  /** Passes are exact from the start on a tree of no more nodes than this. */
  public static final int SMALL_INTEGER_TREE = Tuning.count("SMALL_INTEGER_TREE", 5000);

  /** The share of the gap that must close within a window. */
  public static final double LEAST_PROGRESS = Tuning.share("LEAST_PROGRESS", 0.02);

  /** Without an upper bound, the relative rise of the lower one that counts as progress. */
  public static final double LEAST_RISE = Tuning.share("LEAST_RISE", 1e-4);

  /** A cut that closes a state's gap lifts its neighbours too, so it is worth this many solves. */
  public static final double WORTH_OF_A_CUT = Tuning.amount("WORTH_OF_A_CUT", 12);

  /** A domain with no more states is covered by point cuts alone. */
  public static final int FEW_STATES = Tuning.count("FEW_STATES", 64);

  /** An integer component with more values than this is split, as a continuous one is. */
  public static final int WIDE_COMPONENT = Tuning.count("WIDE_COMPONENT", 32);

  /** Smaller gaps, relative to the bound, are mostly near-ties, and closing one counts for less. */
  public static final double NOTABLE_GAP = Tuning.share("NOTABLE_GAP", 1e-3);

  /** The share of the statistical gap that may be left, while only an estimate is aimed at. */
  public static final double NEGLIGIBLE_SHARE = Tuning.share("NEGLIGIBLE_SHARE", 0.05);

  /** The outcomes that are examined at a time, after which the tree hears of a cut. */
  public static final int LEAST_BATCH = Tuning.count("LEAST_BATCH", 96);

  /** The LPs beyond which the first stage counts as hard, and goes to the back end. */
  public static final int ROOT_PATIENCE = Tuning.count("ROOT_PATIENCE", 100_000);

  /** The work of the first stage's tree, about in nanoseconds, before the back end is tried. */
  public static final double FIRST_TRIAL = Tuning.amount("FIRST_TRIAL", 1e9);

  /**
   * The share of the tree's work with which the back end must prove more, in order to take over.
   */
  public static final double TRIAL_SHARE = Tuning.share("TRIAL_SHARE", 0.25);

  /** Its patience grows by this many LPs for each point that it has examined. */
  public static final int PATIENCE_PER_POINT = Tuning.count("PATIENCE_PER_POINT", 2000);

  /** The LPs after which the back end's presolve, cuts and heuristics are worth their start-up. */
  public static final int NODE_PATIENCE = Tuning.count("NODE_PATIENCE", 2000);

  /** A small LP is so cheap that more are worth it: this many, over its rows and columns. */
  public static final int SMALL_NODE_PATIENCE = Tuning.count("SMALL_NODE_PATIENCE", 10_000_000);

  /** The levels beyond one for each integer column, from which a tree is left to the back end. */
  public static final int SPARE_DEPTH = Tuning.count("SPARE_DEPTH", 1000);

  /** The LPs between looks for columns that the best point has ruled out. The rounds double. */
  public static final int FIRST_ROUND = Tuning.count("FIRST_ROUND", 16);

  /** Starting a search again pays only if this share of the columns is gone. */
  public static final double LEAST_REDUCTION = Tuning.share("LEAST_REDUCTION", 0.3);

  /** Rows beyond those that a basis can use, from which the slack ones are dropped. */
  public static final int SPARE_ROWS = Tuning.count("SPARE_ROWS", 24);

  /** The LPs of a search whose bound is of use even if it is not the optimum. */
  public static final int BRIEF_LPS = Tuning.count("BRIEF_LPS", 100);

  /** The steps of Kelley's method for a Lagrangian cut. */
  public static final int LAGRANGIAN_STEPS = Tuning.count("LAGRANGIAN_STEPS", 20);

  /** A cut that is the last resort gets this many more for each component of the state. */
  public static final int STEPS_PER_COMPONENT = Tuning.count("STEPS_PER_COMPONENT", 4);

  /** A block that sees more tenders has too many boxes of them to be priced as a whole. */
  public static final int LISTED_TENDERS = Tuning.count("LISTED_TENDERS", 4);

  /** The rows times the columns of a block beyond which listing it is not even tried. */
  public static final int LISTED_SIZE = Tuning.count("LISTED_SIZE", 10_000);

  /** The partial points that listing may try in one outcome: about what a few searches take. */
  public static final int LISTING_STEPS = Tuning.count("LISTING_STEPS", 50_000);

  /** The points that a block may have in all outcomes together. Each takes about 100 bytes. */
  public static final int LISTED_POINTS = Tuning.count("LISTED_POINTS", 2_000_000);

  /** The references to points, of four bytes each, from which a block forgets its boxes. */
  public static final int HELD_POINTS = Tuning.count("HELD_POINTS", 30_000_000);

  /**
   * In a box, a point is held against this many of the next cheaper ones, to see if it is needed.
   */
  public static final int RIVAL_POINTS = Tuning.count("RIVAL_POINTS", 8);

  /** A box itself takes as much memory as this many of them. */
  public static final int POINTS_PER_REGION = Tuning.count("POINTS_PER_REGION", 20);

  /** The rows for copies of tenders beyond which their master takes seconds for each step. */
  public static final int MOST_LINKS = Tuning.count("MOST_LINKS", 20_000);

  /** An ascent ends once it can gain only this share of what a part lacks to be ruled out. */
  public static final double UNCLIMBED_SHARE = Tuning.share("UNCLIMBED_SHARE", 0.2);

  /** Its subproblems may together be off by this share of the same. */
  public static final double PRICING_SHARE = Tuning.share("PRICING_SHARE", 0.1);

  /** A part counts as lacking no more than this share of its bound, however poor the best point. */
  public static final double WIDEST_ROOM = Tuning.share("WIDEST_ROOM", 0.01);

  /**
   * After how many fractional parts the master is rounded for a new point. At first it is sooner.
   */
  public static final int TENDER_DIVE_INTERVAL = Tuning.count("TENDER_DIVE_INTERVAL", 8);

  /** The unused points that a part hands down, for each link of a term. */
  public static final int SPARE_POINTS = Tuning.count("SPARE_POINTS", 2);

  /** A split of a tender leaves this share of its range on either side, so that ranges shrink. */
  public static final double LEAST_SPLIT = Tuning.share("LEAST_SPLIT", 0.05);

  private IntegerTuning() {}
}
