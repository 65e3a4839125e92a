package org.coppice.benders.tuning;

/** The numbers by which a method, and the groups of its cuts, are chosen. */
public final class ChoiceTuning {
  /** Beyond this many components of a state, hulls close in too slowly to be the first choice. */
  public static final int MOST_HULL_COMPONENTS = Tuning.count("MOST_HULL_COMPONENTS", 8);

  /** Each hull costs dozens of solves to start, which more unshared ones than this never repay. */
  public static final int MOST_UNSHARED_HULLS = Tuning.count("MOST_UNSHARED_HULLS", 1000);

  /** A vertex costs a solve of every outcome. With more of them, partitions are preferred. */
  public static final int MOST_HULL_OUTCOMES = Tuning.count("MOST_HULL_OUTCOMES", 1000);

  /** A tree with more nodes will be sampled, so that it gets few groups of cuts. */
  public static final double LARGE_TREE = Tuning.amount("LARGE_TREE", 500_000);

  /** Each group costs every solve a scan of its pool and some pivots. This many cost little. */
  public static final int FEW_GROUPS = Tuning.count("FEW_GROUPS", 4);

  /**
   * With up to this many tree nodes for each branch, a sample teaches the other nodes too little.
   */
  public static final double LITTLE_SHARING = Tuning.amount("LITTLE_SHARING", 4);

  /** A node with more rows takes long enough to be worth an LP that only chooses its state. */
  public static final int LARGE_NODE = Tuning.count("LARGE_NODE", 700);

  /** A block with fewer rows and columns costs more to visit than to solve, so it joins others. */
  public static final int LEAST_BLOCK = Tuning.count("LEAST_BLOCK", 30);

  /** So does one below this share of the largest, whose cuts would decide the pace all the same. */
  public static final double BLOCK_SHARE = Tuning.share("BLOCK_SHARE", 0.2);

  /** The groups of all blocks together. More make the first stage's LP the slower part. */
  public static final int MOST_BLOCK_GROUPS = Tuning.count("MOST_BLOCK_GROUPS", 256);

  /** Rows, columns and entries beyond which a search of the whole has no prospect. */
  public static final double LARGEST_EQUIVALENT = Tuning.amount("LARGEST_EQUIVALENT", 1e6);

  /** The same for a search over tenders, which holds every outcome's problem in memory. */
  public static final double LARGEST_SPLIT = Tuning.amount("LARGEST_SPLIT", 1e7);

  /** Up to this size the back end's presolve and cutting planes outdo Benders cuts at the root. */
  public static final double SMALL_EQUIVALENT = Tuning.amount("SMALL_EQUIVALENT", 10_000);

  /** From this many binary digits on, a state has too many values to be told apart by cuts. */
  public static final double MANY_DIGITS = Tuning.amount("MANY_DIGITS", 40);

  private ChoiceTuning() {}
}
