package org.coppice.solver;

import java.util.List;
import org.coppice.model.Constraint;
import org.coppice.model.Node;
import org.coppice.model.Outcome;
import org.coppice.model.Variable;

/** The decisions at one node of the scenario tree. Children are worked out when asked for. */
public interface NodeSolution {
  /** Returns the node of the program's graph. */
  Node node();

  /** Returns the node's data together with what was drawn there. */
  Outcome outcome();

  /** Returns the probability of reaching this point of the tree. */
  double probability();

  /** Returns this stage's part of the objective, not weighted by the probability. */
  double cost();

  /** Returns the value of a variable of this stage or, on the way here, of an earlier one. */
  double value(Variable variable);

  /**
   * Returns the rate at which the objective from this node on changes with the right-hand side of a
   * constraint of this stage, given that the node is reached and the earlier decisions stand.
   */
  double dual(Constraint constraint);

  /** Returns one child for every outcome of every node that can follow, in the program's order. */
  List<NodeSolution> children();
}
