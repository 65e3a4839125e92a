package org.coppice.io.files;

import java.util.Collection;
import java.util.stream.Collectors;

/** Lists things in a message. */
public final class Listing {
  private static final int MOST = 12;

  private Listing() {}

  /** Returns the first few, with commas between them. */
  public static String some(Collection<?> items) {
    return some(items, MOST);
  }

  /** Returns at most so many, with commas between them. */
  public static String some(Collection<?> items, int most) {
    String first =
        items.stream().limit(most).map(String::valueOf).collect(Collectors.joining(", "));
    return items.size() > most ? first + ", ..." : first;
  }
}
