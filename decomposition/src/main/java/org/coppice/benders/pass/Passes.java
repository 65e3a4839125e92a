package org.coppice.benders.pass;

/**
 * The body of an iteration: chooses trial states below a first-stage decision, solves the nodes
 * there, and makes cuts. Variants wrap or choose between each other.
 */
@FunctionalInterface
public interface Passes {
  /** Runs one pass. */
  PassResult run(RootSolution root);
}
