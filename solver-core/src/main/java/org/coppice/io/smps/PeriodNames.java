package org.coppice.io.smps;

import com.google.common.base.CharMatcher;
import java.util.HashMap;
import java.util.Map;
import org.coppice.io.InputException;
import org.coppice.io.smps.Stoch.Scenario;
import org.jspecify.annotations.Nullable;

/**
 * Finds the periods that a stoch file names. PySP gives them other names than in the time file.
 * Such foreign names are accepted if all are foreign; one among known ones is a typing error.
 */
final class PeriodNames {
  private final Cards cards;
  private final Periods periods;

  /** For each period that scenarios reach by a foreign name, what to say if that proves wrong. */
  private final Map<Integer, InputException> guesses = new HashMap<>();

  private @Nullable InputException firstForeign;
  private boolean anyKnown;

  PeriodNames(Cards cards, Periods periods) {
    this.cards = cards;
    this.periods = periods;
  }

  /** Returns the period of a distribution, or none if its values have to tell. */
  int ofDistribution(int field) {
    if (isKnown(field)) {
      return periods.find(cards, field);
    }
    warn(field, "the period of its rows and columns");
    return Periods.NONE;
  }

  /** Returns the period in which a scenario branches. A foreign name goes by its number. */
  int ofScenario(int field) {
    if (isKnown(field)) {
      return periods.find(cards, field);
    }
    if (periods.names.size() == 2) {
      warn(field, periods.names.get(1));
      return 0;
    }
    String number = numberIn(cards.unquoted(field));
    var matches = periods.names.stream().filter(name -> numberIn(name).equals(number)).toList();
    if (number.isEmpty() || matches.size() != 1) {
      throw Periods.unknown(cards, field);
    }
    int period = periods.names.indexOf(matches.get(0));
    warn(field, matches.get(0));
    guesses.computeIfAbsent(period, unused -> Periods.unknown(cards, field));
    return period;
  }

  /** The two files may count from different starts, so a guess needs data in its own period. */
  void confirmGuesses(Iterable<Scenario> scenarios) {
    for (Scenario scenario : scenarios) {
      int period = scenario.period();
      if ((period == 0 && scenario.isFromCore())
          || scenario.realization().changes().stream().anyMatch(c -> c.stage() == period)) {
        guesses.remove(period);
      }
    }
    if (!guesses.isEmpty()) {
      throw guesses.values().iterator().next();
    }
  }

  private boolean isKnown(int field) {
    boolean known = periods.has(cards.unquoted(field));
    if (!known && cards.isNumber(field)) {
      throw Periods.unknown(cards, field);
    }
    anyKnown |= known;
    if (!known && firstForeign == null) {
      firstForeign = Periods.unknown(cards, field);
    }
    if (anyKnown && firstForeign != null) {
      throw firstForeign;
    }
    return known;
  }

  private void warn(int field, String meaning) {
    cards.warn(
        "foreign period",
        "the time file has no period " + cards.field(field) + "; it is taken as " + meaning);
  }

  /** Returns the digits that end a name, without leading zeros. */
  private static String numberIn(String name) {
    String digits = name.substring(CharMatcher.inRange('0', '9').trimTrailingFrom(name).length());
    return digits.isEmpty() ? "" : "0" + CharMatcher.is('0').trimLeadingFrom(digits);
  }
}
