package org.coppice.support;

/** A crew that runs on this machine's cores, and can leave one of them to other work. */
public interface CoreSharing {
  /** Sets whether to use one thread less from the next round on. The caller's own always works. */
  void leaveCore(boolean left);
}
