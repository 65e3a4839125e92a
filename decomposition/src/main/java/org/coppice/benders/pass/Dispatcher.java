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
import org.coppice.benders.node.Task;
import org.coppice.lp.LpStatus;
import org.coppice.parallel.Crew;

/** Hands visits to the workers, in requests that do not depend on how many workers there are. */
public final class Dispatcher implements AutoCloseable {
  /** A branch is split over several lanes only to reach this many requests in a round. */
  private static final int ENOUGH_REQUESTS = 8;

  /** Lanes do not share their bases, so each needs many states, or much work, to pay for itself. */
  private static final int LEAST_STATES_PER_LANE = 4096;

  private static final double LEAST_WORK_PER_LANE = 300e3;

  /** Handing less than this to another thread takes longer than doing it. */
  private static final double LEAST_WORK_PER_TASK = 15e3;

  /** What a visit costs besides its LPs. */
  private static final double WORK_PER_VISIT = 500;

  private final Crew<NewCuts, Task, Task.Done> crew;
  private final CutStore cuts;
  private final Precision precision;

  /** For each branch, what one outcome took last time; 0 if unknown or left to the back end. */
  private final double[] workPerSolve;

  private int published;
  private int publishedDrops;
  private Effort effort = Effort.NONE;

  public Dispatcher(
      Crew<NewCuts, Task, Task.Done> crew, int branches, CutStore cuts, Precision precision) {
    this.crew = crew;
    this.cuts = cuts;
    this.precision = precision;
    workPerSolve = new double[branches];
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
    Int2ObjectLinkedOpenHashMap<List<Visit>> byBranch = new Int2ObjectLinkedOpenHashMap<>(4);
    for (Visit visit : visits) {
      byBranch.computeIfAbsent(visit.branch.id(), unused -> new ArrayList<>(2)).add(visit);
    }
    List<Task> tasks = new ArrayList<>();
    List<Visit> asked = new ArrayList<>(visits.size());
    double lastTask = Double.POSITIVE_INFINITY;
    for (List<Visit> same : byBranch.values()) {
      double work = expectedWork(same);
      int lanes = lanes(same.size(), work, byBranch.size());
      for (int lane = 0; lane < lanes; lane++) {
        if (lastTask >= LEAST_WORK_PER_TASK) {
          tasks.add(new Task(new ArrayList<>(2)));
          lastTask = 0;
        }
        List<Visit> some =
            same.subList(lane * same.size() / lanes, (lane + 1) * same.size() / lanes);
        tasks.get(tasks.size() - 1).requests().add(request(some, lane));
        lastTask += work > 0 ? work : LEAST_WORK_PER_TASK;
      }
      asked.addAll(same);
    }
    collect(crew.run(tasks), asked);
  }

  private double expectedWork(List<Visit> same) {
    double solves = 0;
    for (Visit visit : same) {
      solves += visit.scope.solves(visit.branch);
    }
    return solves * workPerSolve[same.get(0).branch.id()];
  }

  private static int lanes(int states, double work, int branches) {
    double worthwhile =
        Math.max(
            (double) states / LEAST_STATES_PER_LANE, Math.min(states, work / LEAST_WORK_PER_LANE));
    int lanes = Math.min((int) worthwhile, ENOUGH_REQUESTS / branches);
    return Integer.highestOneBit(Math.max(1, lanes));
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

  private void collect(List<Task.Done> results, List<Visit> asked) {
    int position = 0;
    for (Task.Done done : results) {
      for (Reply reply : done.replies()) {
        Effort spent =
            reply
                .effort()
                .plus(new Effort(0, 0, 0, (long) (WORK_PER_VISIT * reply.evaluations().length)));
        effort = effort.plus(spent);
        workPerSolve[asked.get(position).branch.id()] =
            spent.lpSolves() > 0 ? 0 : (double) spent.work() / Math.max(1, spent.nodeSolves());
        for (Evaluation evaluation : reply.evaluations()) {
          Visit visit = asked.get(position++);
          visit.setResult(evaluation, published);
          if (evaluation.status() == LpStatus.FAILED) {
            throw new NodeFailure(visit);
          }
        }
      }
    }
  }

  @Override
  public void close() {
    crew.close();
  }
}
