package org.coppice.benders.node;

import java.io.Serializable;

/**
 * Asks for branches with the same host to be evaluated, each at a state and with a scope.
 *
 * @param host the id of the host
 * @param lane which of the host's solvers answers, when it has too many states for one
 */
public record Request(
    int host, int lane, int[] branches, double[][] states, Scope[] scopes, Accuracy accuracy)
    implements Serializable {}
