/** Solving nodes: what a worker does with a state, and what it keeps for the next one. */
package org.coppice.benders.node;
