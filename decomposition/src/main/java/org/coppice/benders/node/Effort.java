package org.coppice.benders.node;

import java.io.Serializable;

/**
 * What some solves took.
 *
 * @param lpSolves calls to the LP back end
 * @param nodeSolves outcomes solved at a state, by whatever means
 * @param reusedBases those of them that an earlier basis answered as it stood
 */
public record Effort(long lpSolves, long nodeSolves, long reusedBases) implements Serializable {
  public static final Effort NONE = new Effort(0, 0, 0);

  public Effort plus(Effort other) {
    return new Effort(
        lpSolves + other.lpSolves, nodeSolves + other.nodeSolves, reusedBases + other.reusedBases);
  }

  public Effort minus(Effort other) {
    return new Effort(
        lpSolves - other.lpSolves, nodeSolves - other.nodeSolves, reusedBases - other.reusedBases);
  }
}
