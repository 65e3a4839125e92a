package org.coppice.model;

import java.io.Serializable;

/**
 * An arc to a node of the next stage.
 *
 * @param target where it leads
 * @param probability positive, and conditional on the node that it leaves
 */
public record Transition(Node target, double probability) implements Serializable {}
