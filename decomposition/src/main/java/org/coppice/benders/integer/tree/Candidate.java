package org.coppice.benders.integer.tree;

import org.coppice.benders.integer.space.Cell;

/**
 * Integer-feasible decisions at a node.
 *
 * @param primal the block's columns, the incoming state, and then the groups' columns
 * @param state the outgoing state
 * @param cell the unsplit cell whose cuts priced that state
 * @param cost the cost of the node's own stage
 * @param value the search's objective, with the future at what the cuts say; infinity if a point
 *     cut forbids the state
 */
public record Candidate(double[] primal, double[] state, Cell cell, double cost, double value) {}
