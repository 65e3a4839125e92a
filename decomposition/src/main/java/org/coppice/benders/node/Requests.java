package org.coppice.benders.node;

import java.util.ArrayList;
import java.util.List;

/** Requests that one thread answers in turn, because each alone is not worth a hand-over. */
public record Requests(List<Request> requests) implements Task<List<Reply>> {
  @Override
  public Done<List<Reply>> runOn(NodeWorker worker) {
    List<Reply> replies = new ArrayList<>(requests.size());
    Effort effort = Effort.NONE;
    for (Request request : requests) {
      Reply reply = worker.answer(request);
      replies.add(reply);
      effort = effort.plus(reply.effort());
    }
    return new Done<>(replies, effort);
  }

  @Override
  public int affinity(int position) {
    return requests.get(0).host() + requests.get(0).lane();
  }
}
