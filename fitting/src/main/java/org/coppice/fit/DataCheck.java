package org.coppice.fit;

import static com.google.common.base.Preconditions.checkArgument;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import org.coppice.io.files.Listing;

/** Refuses a history from which nothing can be learnt, and says what is doubtful in others. */
final class DataCheck {
  private DataCheck() {}

  /**
   * Returns the warnings of a fit that goes period by period.
   *
   * @param least how many complete observations each period needs
   * @param user what needs them, such as "a lattice of 5 nodes"
   */
  static List<String> byPeriod(History history, long least, String user) {
    int periods = history.periods().size();
    long missing = 0;
    for (int t = 0; t < periods; t++) {
      int count = history.completePaths(t, t).length;
      missing += history.paths().size() - count;
      checkArgument(
          count >= least,
          "too little data: %s needs %s observations of each period, and period %s has %s%s",
          user,
          least,
          history.periods().get(t),
          count
              + (count < history.paths().size()
                  ? " without a missing value" + scarcest(history, t)
                  : ""),
          advice(history));
    }
    List<String> warnings = constants(history);
    if (missing > 0) {
      warnings.add(
          missing
              + " of the history's "
              + (long) periods * history.paths().size()
              + " periods lack a value, and the fit leaves them out");
    }
    return warnings;
  }

  /** Returns the warnings of a fit that takes whole paths. */
  static List<String> byPath(History history, int least, String user) {
    int count = history.completePaths(0, history.periods().size() - 1).length;
    checkArgument(
        count >= Math.max(2, least),
        "too little data: %s needs %s paths without a missing value, and there are %s%s",
        user,
        Math.max(2, least),
        count,
        advice(history));
    List<String> warnings = constants(history);
    if (count < history.paths().size()) {
      warnings.add(
          (history.paths().size() - count)
              + " of the history's "
              + history.paths().size()
              + " paths lack a value, and the fit leaves them out");
    }
    return warnings;
  }

  private static String scarcest(History history, int period) {
    int series =
        IntStream.range(0, history.series().size())
            .boxed()
            .min(Comparator.comparingInt(k -> Spreads.known(history, period, k).length))
            .orElseThrow();
    return history.series().size() > 1 ? ", as " + history.series().get(series) + " has few" : "";
  }

  private static String advice(History history) {
    return history.isConsecutive() && history.periods().size() > 1
        ? "; shorter paths would give more of them"
        : "";
  }

  private static List<String> constants(History history) {
    double[] spreads = Spreads.pooled(history);
    List<String> constant =
        IntStream.range(0, spreads.length)
            .filter(k -> spreads[k] == 0)
            .mapToObj(history.series()::get)
            .toList();
    String fact = Listing.some(constant) + (constant.size() == 1 ? " is" : " are") + " constant";
    String scope = history.periods().size() > 1 ? " from path to path" : "";
    checkArgument(constant.size() < spreads.length, "%s%s, so nothing is random", fact, scope);
    List<String> warnings = new ArrayList<>();
    if (!constant.isEmpty()) {
      warnings.add(fact + scope + ", and will be taken as certain");
    }
    return warnings;
  }
}
