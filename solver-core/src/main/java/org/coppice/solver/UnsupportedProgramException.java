package org.coppice.solver;

/** A valid program that a solver cannot take on. */
public final class UnsupportedProgramException extends IllegalArgumentException {
  /** Why a program is refused, so that a front end can offer its own remedy. */
  public enum Reason {
    /** Integer variables after the first stage. The solvers of this release take them. */
    INTEGER_RECOURSE,
    /** More outcomes in one stage than can be enumerated. */
    TOO_MANY_OUTCOMES,
    /** A scenario tree too large to be written out. */
    TREE_TOO_LARGE
  }

  private final Reason reason;

  /** Creates a refusal whose message gives the cause and what to do instead. */
  public UnsupportedProgramException(Reason reason, String message) {
    super(message);
    this.reason = reason;
  }

  /** Returns why the program is refused. */
  public Reason reason() {
    return reason;
  }
}
