package org.coppice.io.common;

import java.util.LinkedHashMap;
import java.util.Map;
import java.util.function.Consumer;

/** Collects warnings. A habit that runs through a file is reported once, with a count. */
public final class Warnings {
  private record Tally(String first, int more) {
    Tally plus(Tally later) {
      return new Tally(first, more + 1 + later.more);
    }
  }

  private final Map<String, Tally> byKind = new LinkedHashMap<>();

  /** Adds a warning. Those with the same {@code kind} are reported together. */
  public void add(String kind, Place place, String text) {
    byKind.merge(kind, new Tally(place + ": " + text, 0), Tally::plus);
  }

  /** Adds the warnings of another collection. */
  public void addAll(Warnings other) {
    other.byKind.forEach((kind, tally) -> byKind.merge(kind, tally, Tally::plus));
  }

  /** Reports the first warning of each kind. */
  public void reportTo(Consumer<String> listener) {
    for (Tally tally : byKind.values()) {
      listener.accept(
          tally.first + (tally.more > 0 ? " (and " + tally.more + " more like it)" : ""));
    }
  }
}
