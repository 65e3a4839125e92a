package org.coppice.io.sof;

import java.util.Map;
import java.util.Set;
import org.coppice.model.Node;

/**
 * What a file says about the nodes of its program.
 *
 * @param ends the nodes that were put in for the chance of stopping
 * @param startsEmpty whether the first stage was put in, and decides nothing
 */
public record NodeMeanings(
    Map<Node, RandomVariables> randomVariables, Set<Node> ends, boolean startsEmpty) {
  /** Returns the random variables of a node. */
  public RandomVariables at(Node node) {
    return randomVariables.getOrDefault(node, RandomVariables.NONE);
  }
}
