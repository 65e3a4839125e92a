package org.coppice.benders.method;

/** A setting that some methods cannot honour. */
public enum Setting {
  SEQUENCING("sequencing (--sequencing)"),
  TRIAL_POINTS("trialPoints (--trial-points)"),
  PATH_SAMPLING("pathSampling"),
  CUT_GENERATION("cutGeneration"),
  CUT_AGGREGATION("cutAggregation (--cuts)"),
  CUT_SELECTION("cutSelection (--keep-cuts)"),
  POOL_SELECTION("poolSelection"),
  REGULARIZATION("regularization"),
  FUTURE_BOUND("futureBound (--future-bound)"),
  NO_CUT_SHARING("without (--without) cut-sharing");

  private final String names;

  Setting(String names) {
    this.names = names;
  }

  /** Returns the start of a sentence about it, with its names in Java and on the command line. */
  public String title() {
    return "the setting " + names;
  }
}
