package org.coppice.flowcontrol;

import java.util.Collection;
import java.util.stream.Collectors;

/** Words for a name that is not known. */
final class Names {
  private static final int MOST_LISTED = 20;

  private Names() {}

  static String unknown(String kind, String name, Collection<String> known) {
    String listed = known.stream().limit(MOST_LISTED).collect(Collectors.joining(", "));
    String more = known.size() > MOST_LISTED ? ", ..." : "";
    return "unknown " + kind + " \"" + name + "\" (expected one of: " + listed + more + ")";
  }
}
