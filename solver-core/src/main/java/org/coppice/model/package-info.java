/**
 * Stochastic programs: stage templates, and a graph of nodes that change them. Start at {@link
 * org.coppice.model.StochasticProgram}.
 */
package org.coppice.model;
