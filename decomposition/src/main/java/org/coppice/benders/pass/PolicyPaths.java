package org.coppice.benders.pass;

import java.util.List;

/** Follows the current policy along sample paths. */
public interface PolicyPaths {
  /** Returns the paths, or copies of them, followed to their ends. */
  List<SamplePath> follow(RootSolution root, List<SamplePath> paths);

  /** Does the same, and makes cuts at their states on the way back. */
  List<SamplePath> train(RootSolution root, List<SamplePath> paths);
}
