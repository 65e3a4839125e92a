package org.coppice.benders.node;

import java.io.Serializable;

/**
 * Asks for one branch to be evaluated at some states.
 *
 * @param lane which of the branch's solvers answers, when it has too many states for one
 * @param scopes one for each state
 */
public record Request(int branch, int lane, double[][] states, Scope[] scopes, Accuracy accuracy)
    implements Serializable {}
