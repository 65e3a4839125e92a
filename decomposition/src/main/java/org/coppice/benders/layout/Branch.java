package org.coppice.benders.layout;

import org.coppice.model.Node;
import org.coppice.model.Outcome;

/**
 * Outcomes with the same future, which one LP solves one after another: the unit of parallel work.
 *
 * @param id the position in {@link Layout#branches}
 * @param nodes the node of each outcome, or another that is equivalent to it
 * @param numbers the number of each outcome within its node
 * @param weights the outcomes' probabilities within the branch, which add up to 1
 * @param whole whether the LP of the one outcome is its whole subtree
 * @param block the number of its LP among the {@link Shape#blocks}, or {@link #UNSPLIT}
 */
public record Branch(
    int id,
    Node[] nodes,
    int[] numbers,
    double[] weights,
    Future future,
    boolean whole,
    int block) {
  /** Stands for all of a stage. */
  public static final int UNSPLIT = -1;

  /** Makes a branch of all of a stage. */
  public Branch(
      int id, Node[] nodes, int[] numbers, double[] weights, Future future, boolean whole) {
    this(id, nodes, numbers, weights, future, whole, UNSPLIT);
  }

  public int stage() {
    return nodes[0].stage();
  }

  public int size() {
    return nodes.length;
  }

  public Outcome outcome(int position) {
    return nodes[position].outcome(numbers[position]);
  }
}
