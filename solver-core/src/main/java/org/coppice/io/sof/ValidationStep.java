package org.coppice.io.sof;

import java.util.Map;
import org.coppice.model.Constraint;
import org.coppice.model.Node;
import org.coppice.model.Outcome;
import org.coppice.model.Variable;

/**
 * One stage of a validation scenario.
 *
 * @param listed whether the file has this step, which was otherwise put in to fill a stage
 * @param variables the node's decisions, by their names in the file
 * @param constraints the node's constraints, likewise
 * @param support the node's random variables, by their names in the file
 */
public record ValidationStep(
    Node node,
    Outcome outcome,
    boolean listed,
    Map<String, Variable> variables,
    Map<String, Constraint> constraints,
    Map<String, Double> support) {}
