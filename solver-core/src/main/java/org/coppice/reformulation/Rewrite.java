package org.coppice.reformulation;

import java.io.Serializable;
import org.coppice.model.Node;
import org.coppice.model.RiskMeasure;
import org.coppice.model.StochasticProgram;

/**
 * One step from a program to an equivalent one. That has the same scenario tree, and its stages
 * begin with the same variables and constraints.
 */
interface Rewrite extends Serializable {
  StochasticProgram program();

  /** Returns the rule for the program before this step, given one for {@link #program}. */
  Rule translate(Rule rule);

  /** Says what was done, as the end of a sentence. */
  String describe();

  /** Returns a node's measure for a copy of it, whose children's outcomes say more than its own. */
  static RiskMeasure riskOfCopy(StochasticProgram program, Node parent) {
    if (!(program.risk(parent) instanceof RiskMeasure.OfOutcomes)) {
      return program.risk(parent);
    }
    RiskMeasure given = program.riskGivenOutcomes(parent);
    return (RiskMeasure.OfOutcomes) outcomes -> given;
  }
}
