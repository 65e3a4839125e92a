package org.coppice.benders.node;

import java.io.Serializable;
import org.coppice.benders.layout.Branch;

/**
 * Which of a branch's outcomes are to be solved at a state, and what is wanted of them.
 *
 * @param only the position of the one outcome to solve, or -1 for all
 * @param exits whether the states that the outcomes lead to are wanted
 * @param bunch how many similar outcomes may be solved as one, at their mean. By Jensen's
 *     inequality that gives a valid cut, but not the true value.
 * @param multipliers whether the duals that prove each outcome's value are wanted
 */
public record Scope(int only, boolean exits, int bunch, boolean multipliers)
    implements Serializable {
  /** Every outcome, and where each leads. */
  public static final Scope ALL = new Scope(-1, true, 1, false);

  /** Every outcome, for a cut alone. */
  public static final Scope CUT = new Scope(-1, false, 1, false);

  /** A cut that need not reach the true value, however the oracle comes by it. */
  public static final Scope BOUND = aggregated(Integer.MAX_VALUE);

  /** Returns the scope of one step on a forward path. */
  public static Scope step(int outcome) {
    return new Scope(outcome, true, 1, false);
  }

  /** Returns the scope of a cut from aggregated outcomes. */
  public static Scope aggregated(int bunch) {
    return new Scope(-1, false, bunch, false);
  }

  public Scope withMultipliers() {
    return new Scope(only, exits, 1, true);
  }

  /** Returns how many outcomes of a branch this covers. */
  public int solves(Branch branch) {
    return only >= 0 ? 1 : branch.size();
  }
}
