package org.coppice.benders.node;

import java.io.Serializable;
import java.util.List;

/** A change that every worker takes in, in order, before its next task. */
public interface Update extends Serializable {
  void applyTo(NodeWorker worker);

  /** Several changes in one message. */
  record Batch(List<Update> updates) implements Update {
    @Override
    public void applyTo(NodeWorker worker) {
      updates.forEach(update -> update.applyTo(worker));
    }
  }

  /** Makes the workers forget a part, so that a solve can start it afresh. */
  record Discard(Class<? extends NodeWorker.Part> part) implements Update {
    @Override
    public void applyTo(NodeWorker worker) {
      worker.discard(part);
    }
  }
}
