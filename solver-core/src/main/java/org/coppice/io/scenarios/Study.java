package org.coppice.io.scenarios;

import com.google.common.primitives.ImmutableIntArray;
import java.util.List;
import org.coppice.io.smps.MpsFile;
import org.jspecify.annotations.Nullable;

/**
 * Files and their links. The objective is the master's, plus {@code costFactor} times the
 * expectation of the scenarios'.
 *
 * @param master holds the whole first stage; its columns are the positions of the root's link
 * @param scenarios those of positive probability, each with a link for every stage but the last
 */
record Study(
    List<String> stages, @Nullable MpsFile master, List<Scenario> scenarios, double costFactor) {

  record Scenario(String name, double probability, MpsFile mps, List<Link> links) {}

  /**
   * The columns that a scenario shares with the others that pass through a node. Those at the same
   * position are one variable.
   */
  record Link(String node, ImmutableIntArray columns) {
    /** Stands for a column that the scenario's file does not have. */
    static final int ABSENT = -1;
  }
}
