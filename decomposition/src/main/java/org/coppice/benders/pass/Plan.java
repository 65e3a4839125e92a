package org.coppice.benders.pass;

/**
 * Feasible decisions for everything below one group at one state. Plans are immutable and share
 * their parts, so the best policy so far is a single reference.
 *
 * @param value the exact cost of following the plan
 * @param next for each branch, each of its outcomes and each group of its future, in that order
 */
public record Plan(double value, double[] state, Plan[] next) {
  public static final Plan[] NONE = {};
}
