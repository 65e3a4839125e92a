package org.coppice.benders.pass;

import it.unimi.dsi.fastutil.ints.Int2ObjectLinkedOpenHashMap;
import java.util.ArrayList;
import java.util.List;
import org.coppice.benders.cuts.CutStore;
import org.coppice.benders.node.Effort;
import org.coppice.benders.node.Evaluation;
import org.coppice.benders.node.NewCuts;
import org.coppice.benders.node.Reply;
import org.coppice.benders.node.Request;
import org.coppice.benders.node.Scope;
import org.coppice.lp.LpStatus;
import org.coppice.parallel.Crew;

/** Hands visits to the workers, in requests that do not depend on how many workers there are. */
public final class Dispatcher implements AutoCloseable {
  /** A branch is split over several lanes only to reach this many requests in a round. */
  private static final int ENOUGH_REQUESTS = 8;

  /** Lanes do not share their bases, so each needs many states to pay for itself. */
  private static final int LEAST_STATES_PER_LANE = 4096;

  private final Crew<NewCuts, Request, Reply> crew;
  private final CutStore cuts;
  private final Precision precision;
  private int published;
  private int publishedDrops;
  private Effort effort = Effort.NONE;

  public Dispatcher(Crew<NewCuts, Request, Reply> crew, CutStore cuts, Precision precision) {
    this.crew = crew;
    this.cuts = cuts;
    this.precision = precision;
  }

  /** Returns what all solves so far took. Unlike time, it is the same in every run. */
  public Effort effort() {
    return effort;
  }

  /** Solves visits with all cuts found so far. */
  public void solve(List<Visit> visits) {
    if (visits.isEmpty()) {
      return;
    }
    if (published < cuts.version() || publishedDrops < cuts.dropCount()) {
      crew.publish(new NewCuts(cuts.since(published), cuts.dropsSince(publishedDrops)));
      published = cuts.version();
      publishedDrops = cuts.dropCount();
    }
    Int2ObjectLinkedOpenHashMap<List<Visit>> byBranch = new Int2ObjectLinkedOpenHashMap<>();
    for (Visit visit : visits) {
      byBranch.computeIfAbsent(visit.branch.id(), unused -> new ArrayList<>()).add(visit);
    }
    List<Request> requests = new ArrayList<>();
    List<Visit> asked = new ArrayList<>(visits.size());
    for (List<Visit> same : byBranch.values()) {
      int lanes =
          Math.max(
              1, Math.min(same.size() / LEAST_STATES_PER_LANE, ENOUGH_REQUESTS / byBranch.size()));
      for (int lane = 0; lane < lanes; lane++) {
        requests.add(
            request(
                same.subList(lane * same.size() / lanes, (lane + 1) * same.size() / lanes), lane));
      }
      asked.addAll(same);
    }
    collect(crew.run(requests), asked);
  }

  private Request request(List<Visit> visits, int lane) {
    Scope[] scopes = new Scope[visits.size()];
    double[][] states = new double[visits.size()][];
    for (int k = 0; k < states.length; k++) {
      states[k] = visits.get(k).state;
      scopes[k] = visits.get(k).scope;
    }
    return new Request(visits.get(0).branch.id(), lane, states, scopes, precision.accuracy());
  }

  private void collect(List<Reply> replies, List<Visit> asked) {
    int position = 0;
    for (Reply reply : replies) {
      effort = effort.plus(reply.effort());
      for (Evaluation evaluation : reply.evaluations()) {
        Visit visit = asked.get(position++);
        visit.setResult(evaluation, published);
        if (evaluation.status() == LpStatus.FAILED) {
          throw new NodeFailure(visit);
        }
      }
    }
  }

  @Override
  public void close() {
    crew.close();
  }
}
