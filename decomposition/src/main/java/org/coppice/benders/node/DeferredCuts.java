package org.coppice.benders.node;

import java.util.ArrayList;
import java.util.List;
import org.coppice.benders.cuts.CutStore;

/** Brings a worker's Java copy of the cuts up to date only when an LP outside a sweep needs it. */
final class DeferredCuts {
  private final CutStore store;
  private final List<NewCuts> waiting = new ArrayList<>();
  private volatile boolean current = true;

  DeferredCuts(CutStore store) {
    this.store = store;
  }

  /** Notes an update. No task runs meanwhile. */
  synchronized void add(NewCuts update) {
    waiting.add(update);
    current = false;
    if (!update.drops().isEmpty()) {
      // The waiting updates would keep the dropped cuts in memory.
      catchUp();
    }
  }

  /** Applies the updates. Whoever is about to read the store calls this first. */
  void catchUp() {
    if (!current) {
      synchronized (this) {
        for (NewCuts update : waiting) {
          update.entries().forEach(store::add);
          update.drops().forEach(store::discard);
        }
        waiting.clear();
        current = true;
      }
    }
  }
}
