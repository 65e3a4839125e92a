package org.coppice.io.files;

import java.util.Collection;
import java.util.stream.Collectors;

/** Lists things in a message. */
public final class Listing {
  private static final int MOST = 12;

  private Listing() {}

  /** Returns the first few, with commas between them. */
  public static String some(Collection<?> items) {
    String first =
        items.stream().limit(MOST).map(String::valueOf).collect(Collectors.joining(", "));
    return items.size() > MOST ? first + ", ..." : first;
  }
}
