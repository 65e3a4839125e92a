package org.coppice.io.smps;

import java.util.ArrayList;
import java.util.List;

/**
 * One way to split lines into fields. Files do not say which they use, and each of these habits
 * would damage a file that lacks it, so the plainest reading is tried first.
 *
 * @param fixed whether fields stand in fixed columns, so that names may hold spaces
 * @param dollarWords whether a word that starts with $ opens a comment, instead of being a name
 * @param numbered whether columns 73 to 80 hold the sequence numbers of punched cards
 */
record Dialect(boolean fixed, boolean dollarWords, boolean numbered) {
  static final Dialect FREE = new Dialect(false, false, false);

  /** How many columns of a card come before its sequence number. */
  static final int DATA_COLUMNS = 72;

  private static final int CARD_COLUMNS = 80;

  /** Returns the dialects other than {@link #FREE} that a text could be in. */
  static List<Dialect> alternatives(String text, boolean dollarNames) {
    boolean numbered = looksNumbered(text);
    List<Dialect> dialects = new ArrayList<>(List.of(new Dialect(true, false, false)));
    if (numbered) {
      dialects.add(new Dialect(false, false, true));
      dialects.add(new Dialect(true, false, true));
    }
    if (!dollarNames && text.indexOf('$') >= 0) {
      dialects.add(new Dialect(false, true, numbered));
      dialects.add(new Dialect(true, true, numbered));
    }
    return dialects;
  }

  private static boolean looksNumbered(String text) {
    int majority = 0;
    for (String line : (Iterable<String>) text.lines()::iterator) {
      int length = line.stripTrailing().length();
      if (length > 0 && line.charAt(0) != '*') {
        if (length > CARD_COLUMNS) {
          return false;
        }
        majority += length > DATA_COLUMNS ? 1 : -1;
      }
    }
    return majority > 0;
  }
}
