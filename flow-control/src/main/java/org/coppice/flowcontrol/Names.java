package org.coppice.flowcontrol;

import java.util.Collection;
import org.coppice.io.files.Listing;

/** Words for a name that is not known. */
final class Names {
  private static final int MOST_LISTED = 20;

  private Names() {}

  static String unknown(String kind, String name, Collection<String> known) {
    String listed = Listing.some(known, MOST_LISTED);
    return "unknown " + kind + " \"" + name + "\" (expected one of: " + listed + ")";
  }
}
