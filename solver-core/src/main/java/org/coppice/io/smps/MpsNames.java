package org.coppice.io.smps;

import com.google.common.base.Ascii;
import com.google.common.base.CharMatcher;
import java.util.Set;
import org.coppice.io.common.UniqueNames;

/** Hands out names that are unique, and that no MPS reader will split or take for a keyword. */
final class MpsNames {
  static final String RHS = "RHS";
  static final String RANGES = "RNG";
  static final String BOUNDS = "BND";

  /** Most readers stop at 255 characters, and a suffix may have to follow. */
  private static final int MAX_LENGTH = 240;

  private static final Set<String> KEYWORDS =
      Set.of(RANGES, BOUNDS, "ROOT", "MARKER", "BL", "SC", "UP", "LO", "FX");
  private static final CharMatcher UNSAFE =
      CharMatcher.inRange('!', '~').negate().or(CharMatcher.anyOf("'\"")).precomputed();

  private final UniqueNames names = new UniqueNames();

  String claim(String wanted) {
    return names.claim(safe(wanted));
  }

  static String safe(String wanted) {
    String name = UNSAFE.replaceFrom(Ascii.truncate(wanted, MAX_LENGTH, ""), '_');
    String word = Ascii.toUpperCase(name);
    boolean misleading =
        name.isEmpty()
            || name.startsWith("*")
            || name.startsWith("$")
            || KEYWORDS.contains(word)
            || Cards.isSection(word);
    return misleading ? "_" + name : name;
  }
}
