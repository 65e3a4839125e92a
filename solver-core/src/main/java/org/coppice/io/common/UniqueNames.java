package org.coppice.io.common;

import java.util.HashMap;
import java.util.Map;

/** Hands out names, each once. */
public final class UniqueNames {
  /** For each name that is taken, the last suffix that was tried on it. */
  private final Map<String, Integer> taken = new HashMap<>();

  /** Marks names as taken. */
  public UniqueNames reserve(Iterable<String> names) {
    names.forEach(name -> taken.putIfAbsent(name, 1));
    return this;
  }

  /** Returns the wanted name if it is free, and otherwise that name with _2, _3 and so on. */
  public String claim(String wanted) {
    String name = wanted;
    while (taken.putIfAbsent(name, 1) != null) {
      name = wanted + "_" + taken.merge(wanted, 1, Integer::sum);
    }
    return name;
  }
}
