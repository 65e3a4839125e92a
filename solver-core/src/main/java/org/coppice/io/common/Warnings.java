package org.coppice.io.common;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;

/** Collects warnings. A habit that runs through a file is reported once, with a count. */
public final class Warnings {
  private final Map<String, List<String>> byKind = new LinkedHashMap<>();

  /** Adds a warning. Those with the same {@code kind} are reported together. */
  public void add(String kind, Place place, String text) {
    byKind.computeIfAbsent(kind, unused -> new ArrayList<>()).add(place + ": " + text);
  }

  /** Adds the warnings of another collection. */
  public void addAll(Warnings other) {
    other.byKind.forEach(
        (kind, texts) -> byKind.computeIfAbsent(kind, unused -> new ArrayList<>()).addAll(texts));
  }

  /** Reports the first warning of each kind. */
  public void reportTo(Consumer<String> listener) {
    for (List<String> texts : byKind.values()) {
      int more = texts.size() - 1;
      listener.accept(texts.get(0) + (more > 0 ? " (and " + more + " more like it)" : ""));
    }
  }
}
