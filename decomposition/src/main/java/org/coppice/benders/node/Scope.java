package org.coppice.benders.node;

import java.io.Serializable;
import org.coppice.benders.layout.Branch;

/**
 * Which of a branch's outcomes are to be solved at a state, and what is wanted of them.
 *
 * @param only the position of the one outcome to solve, or -1 for all
 * @param exits whether the states that the outcomes lead to are wanted
 */
public record Scope(int only, boolean exits) implements Serializable {
  /** Every outcome, and where each leads. */
  public static final Scope ALL = new Scope(-1, true);

  /** Every outcome, for a cut alone. */
  public static final Scope CUT = new Scope(-1, false);

  /** Returns the scope of one step on a forward path. */
  public static Scope step(int outcome) {
    return new Scope(outcome, true);
  }

  /** Returns how many solves this takes in a branch. */
  public int solves(Branch branch) {
    return only >= 0 ? 1 : branch.size();
  }
}
