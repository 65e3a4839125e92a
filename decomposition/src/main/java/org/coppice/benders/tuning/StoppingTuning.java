package org.coppice.benders.tuning;

/** The numbers that say when a policy is tested, on how many paths, and when a solve settles. */
public final class StoppingTuning {
  /** The share of a time limit that is held back for judging the final policy. */
  public static final double RESERVE = Tuning.share("RESERVE", 0.15);

  /** This share of the exact budget goes into training before an exact pass is tried. */
  public static final double EFFORT_BEFORE_PROOF = Tuning.amount("EFFORT_BEFORE_PROOF", 0.1);

  /**
   * The work for each unit of the exact budget after which a solve settles though its bound still
   * rises.
   */
  public static final double AMPLE_WORK = Tuning.amount("AMPLE_WORK", 3000);

  /** The bound has stalled if half of the work has raised it by less than this share of the gap. */
  public static final double STALL = Tuning.share("STALL", 0.03);

  /** Training gets this many times the work of the last test, before the next one. */
  public static final int TRAINING_PER_TEST = Tuning.count("TRAINING_PER_TEST", 10);

  /** A test must pass with room to spare, so that the reported paths seldom overturn it. */
  public static final double MARGIN = Tuning.share("MARGIN", 0.9);

  /** Under risk, nothing confirms the estimate afterwards, so it must be this much smaller. */
  public static final double RISK_MARGIN = Tuning.share("RISK_MARGIN", 0.1);

  /** A path of a kind that was not drawn is taken to fall short by this many statistical gaps. */
  public static final double UNSEEN_SHORTFALL = Tuning.amount("UNSEEN_SHORTFALL", 5);

  /** A test starts with this many paths, which is enough to reject a poor policy. */
  public static final int FIRST_PATHS = Tuning.count("FIRST_PATHS", 8);

  /** No policy converges on fewer paths, since they may all miss an event and so agree. */
  public static final int FEWEST_TEST_PATHS = Tuning.count("FEWEST_TEST_PATHS", 64);

  /** The reported interval has up to this many paths, and a test half as many. */
  public static final int FINAL_PATHS = Tuning.count("FINAL_PATHS", 2000);

  /** What is left of a time limit may go into this many paths, while they still narrow the gap. */
  public static final int MOST_FINAL_PATHS = Tuning.count("MOST_FINAL_PATHS", 20_000);

  /** A simulation of this much work, some seconds, is affordable however short the training was. */
  public static final double CHEAP_SIMULATION = Tuning.amount("CHEAP_SIMULATION", 5e9);

  /** So is a test of this much, a fraction of a second. */
  public static final double CHEAP_TEST = Tuning.amount("CHEAP_TEST", 3e8);

  /** The most paths that go abreast. More would only take memory, and be lost at a time limit. */
  public static final int LARGEST_BATCH = Tuning.count("LARGEST_BATCH", 400);

  /** A stress path goes with every so many others. */
  public static final int PATHS_PER_STRESS_PATH = Tuning.count("PATHS_PER_STRESS_PATH", 8);

  /** The rare outcomes that are forced on a path, at most. Each widens the likelihood ratios. */
  public static final double FORCED_PER_PATH = Tuning.amount("FORCED_PER_PATH", 2);

  /**
   * A round of cuts along rare paths follows this many of the worst so far, and as many fresh ones.
   */
  public static final int RARE_PATHS = Tuning.count("RARE_PATHS", 4);

  private StoppingTuning() {}
}
