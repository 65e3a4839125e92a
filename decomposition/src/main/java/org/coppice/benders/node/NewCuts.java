package org.coppice.benders.node;

import java.util.List;
import org.coppice.benders.cuts.CutStore;

/** The cuts found, and then those dropped, since the workers last heard. */
public record NewCuts(List<CutStore.Entry> entries, List<CutStore.Drop> drops) implements Update {
  @Override
  public void applyTo(NodeWorker worker) {
    worker.add(this);
  }
}
