package org.coppice.benders.strategy;

/**
 * A way of going faster. All but one are on by default; switching one off changes only the effort.
 */
public enum Technique {
  /** Nodes with identical futures share their cuts. Without it, every tree node has its own. */
  CUT_SHARING,
  /** A node that is reached twice with the same state is solved once. */
  STATE_MERGING,
  /** An optimal basis answers every right-hand side that it stays feasible for. */
  BUNCHING,
  /** An LP starts from its last basis. */
  WARM_STARTS,
  /** Nodes that no new cut affects, and states whose value is proved, are not solved again. */
  SKIPPING,
  /** The trial points of a two-stage program stay near the earlier ones. */
  STABILIZATION,
  /** A two-stage pass ends as soon as some of the scenarios refute the first-stage decision. */
  BATCHING,
  /**
   * Always off, since it slowed large solves down. A policy in which small subtrees are solved as
   * one LP each still works.
   */
  SUBTREE_MERGING,
  /** An LP is solved by a few pivots from its last basis, without the back end. */
  PIVOTING,
  /** A program starts on the means of similar outcomes, or on a few scenarios if they are large. */
  SCENARIO_AGGREGATION,
  /**
   * An integer program goes to its deterministic equivalent where that is the better tool. Without
   * it, a program with continuous states may end with a gap that its cuts cannot close. A small
   * linear program goes there if rounding errors have stopped its decomposition.
   */
  EXTENSIVE_HANDOVER,
  /**
   * What no decision affects is computed outside a node's LP, and a row with one decision becomes a
   * bound.
   */
  PRESOLVE
}
