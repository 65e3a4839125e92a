package org.coppice.benders;

/** A policy has no feasible decision for the state that it was asked about. */
public final class PolicyException extends IllegalStateException {
  PolicyException(String message) {
    super(message);
  }
}
