package org.coppice.benders.node;

import java.io.Serializable;
import java.util.List;

/** Requests that one thread answers in turn, because each alone is not worth a hand-over. */
public record Task(List<Request> requests) implements Serializable {
  /** The replies, in the same order. */
  public record Done(List<Reply> replies) implements Serializable {}
}
