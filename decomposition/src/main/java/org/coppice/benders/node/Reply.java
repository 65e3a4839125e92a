package org.coppice.benders.node;

import java.io.Serializable;

/** The answer to a {@link Request}, state by state, and what it took. */
public record Reply(Evaluation[] evaluations, Effort effort) implements Serializable {}
