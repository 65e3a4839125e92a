package org.coppice.fit;

import static com.google.common.base.Preconditions.checkArgument;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.IntStream;

/** Matches a history's periods with those of a fit, so that January is not taken for July. */
final class Alignment {
  private Alignment() {}

  /** Returns the history's period that is the first of those wanted. */
  static int find(List<String> wanted, History history, Consumer<String> warnings) {
    List<String> own = history.periods();
    List<String> rotated = new ArrayList<>(own);
    int start = Math.max(0, own.indexOf(wanted.get(0)));
    Collections.rotate(rotated, -start);
    if (wanted.size() == 1 || rotated.equals(wanted)) {
      return wanted.size() == 1 ? 0 : start;
    }
    boolean prefix = own.size() > wanted.size() && own.subList(0, wanted.size()).equals(wanted);
    checkArgument(
        own.size() == wanted.size() || (prefix && !history.isConsecutive()),
        "the fit has %s periods from %s, and the history's paths have %s from %s; read both with"
            + " the same path length",
        wanted.size(),
        wanted.get(0),
        own.size(),
        own.get(0));
    if (!prefix && !(counts(own) && counts(wanted))) {
      warnings.accept(
          "the history's period "
              + own.get(0)
              + " is taken for the fit's "
              + wanted.get(0)
              + ", and so on");
    }
    return 0;
  }

  private static boolean counts(List<String> names) {
    return IntStream.of(0, 1)
        .anyMatch(
            first ->
                IntStream.range(0, names.size())
                    .allMatch(k -> names.get(k).equals(Integer.toString(first + k))));
  }
}
