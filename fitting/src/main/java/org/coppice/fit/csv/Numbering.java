package org.coppice.fit.csv;

import java.util.List;
import java.util.stream.IntStream;

/** Names for paths, periods and nodes that have none. */
public final class Numbering {
  private Numbering() {}

  /** Returns the numbers from 1 to a count, as text. */
  public static List<String> upTo(int count) {
    return IntStream.rangeClosed(1, count).mapToObj(Integer::toString).toList();
  }
}
