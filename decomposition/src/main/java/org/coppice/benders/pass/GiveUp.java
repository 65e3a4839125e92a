package org.coppice.benders.pass;

/**
 * A method cannot go on, for the reason in the message. Its bounds hold, and another may follow.
 */
public final class GiveUp extends RuntimeException {
  public GiveUp(String reason) {
    super(reason);
  }

  public String reason() {
    return String.valueOf(getMessage());
  }
}
