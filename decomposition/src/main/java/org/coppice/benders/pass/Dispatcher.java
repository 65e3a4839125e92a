package org.coppice.benders.pass;

import it.unimi.dsi.fastutil.ints.Int2ObjectLinkedOpenHashMap;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.ArrayList;
import java.util.List;
import org.coppice.benders.cuts.AffineTable;
import org.coppice.benders.cuts.CutStore;
import org.coppice.benders.layout.Hosts;
import org.coppice.benders.node.Effort;
import org.coppice.benders.node.Evaluation;
import org.coppice.benders.node.NewCuts;
import org.coppice.benders.node.Reply;
import org.coppice.benders.node.Request;
import org.coppice.benders.node.Requests;
import org.coppice.benders.node.Scope;
import org.coppice.benders.tuning.WorkTuning;
import org.coppice.lp.LpStatus;

/**
 * The oracle of listed outcomes. It hands visits to the workers, in requests that do not depend on
 * how many workers there are.
 */
public final class Dispatcher implements Oracle {

  private final Workers workers;
  private final Hosts hosts;
  private final CutStore cuts;
  private final Precision precision;
  private final boolean skipping;
  private final boolean multipliers;
  private final AffineTable.Scan scan = new AffineTable.Scan();

  /** For each host, what one outcome took last time; 0 if unknown or left to the back end. */
  private final double[] workPerSolve;

  /** For each host, over how many lanes its last trials were spread. */
  private final int[] lastLanes;

  private int published;
  private int publishedDrops;

  /**
   * Prepares the oracle.
   *
   * @param skipping whether a visit that no new cut cuts off is spared another solve
   * @param multipliers whether every visit is to come with them
   */
  public Dispatcher(
      Workers workers,
      Hosts hosts,
      CutStore cuts,
      Precision precision,
      boolean skipping,
      boolean multipliers) {
    this.multipliers = multipliers;
    this.skipping = skipping;
    this.workers = workers;
    this.cuts = cuts;
    this.precision = precision;
    this.hosts = hosts;
    workPerSolve = new double[hosts.size()];
    lastLanes = new int[hosts.size()];
  }

  @Override
  public boolean isStale(Visit visit) {
    return visit.isOutdated(cuts.version())
        && (!skipping || visit.isCutOff(cuts, precision.accuracy(), scan));
  }

  @Override
  public void solve(List<Visit> visits) {
    if (visits.isEmpty()) {
      return;
    }
    if (published < cuts.version() || publishedDrops < cuts.dropCount()) {
      workers.tell(new NewCuts(cuts.since(published), cuts.dropsSince(publishedDrops)));
      published = cuts.version();
      publishedDrops = cuts.dropCount();
    }
    Int2ObjectLinkedOpenHashMap<List<Visit>> byBranch = new Int2ObjectLinkedOpenHashMap<>(4);
    for (Visit visit : visits) {
      byBranch.computeIfAbsent(hostOf(visit), unused -> new ArrayList<>(2)).add(visit);
    }
    List<Requests> tasks = new ArrayList<>();
    List<Visit> asked = new ArrayList<>(visits.size());
    double lastTask = Double.POSITIVE_INFINITY;
    for (List<Visit> same : byBranch.values()) {
      double work = expectedWork(same);
      IntArrayList starts = startsOfStates(same);
      int states = starts.size() - 1;
      int lanes = lanes(same.get(0), states, work, byBranch.size());
      for (int lane = 0; lane < lanes; lane++) {
        if (lastTask >= WorkTuning.LEAST_WORK_PER_TASK) {
          tasks.add(new Requests(new ArrayList<>(2)));
          lastTask = 0;
        }
        List<Visit> some =
            same.subList(
                starts.getInt((int) ((long) lane * states / lanes)),
                starts.getInt((int) ((lane + 1L) * states / lanes)));
        tasks.get(tasks.size() - 1).requests().add(request(some, lane));
        lastTask += work > 0 ? work : WorkTuning.LEAST_WORK_PER_TASK;
      }
      asked.addAll(same);
    }
    collect(workers.run(tasks), asked);
  }

  private double expectedWork(List<Visit> same) {
    double solves = 0;
    for (Visit visit : same) {
      solves += visit.scope.solves(visit.branch);
    }
    return solves * workPerSolve[hostOf(same.get(0))];
  }

  private int hostOf(Visit visit) {
    return hosts.of(visit.branch.id()).all().id();
  }

  /** Returns where the visits at each state start, and then their end. Those share a lane. */
  private static IntArrayList startsOfStates(List<Visit> visits) {
    IntArrayList starts = IntArrayList.of(0);
    for (int k = 1; k < visits.size(); k++) {
      if (visits.get(k).state != visits.get(k - 1).state || visits.get(k).scope.only() >= 0) {
        starts.add(k);
      }
    }
    starts.add(visits.size());
    return starts;
  }

  /** A step forward takes the lane that the way back will, and leaves it a basis at that state. */
  private int lanes(Visit first, int states, double work, int branches) {
    double worthwhile = work / WorkTuning.LEAST_WORK_PER_LANE;
    boolean forward = first.scope.only() >= 0;
    int wanted = Math.max((int) worthwhile, forward ? lastLanes[hostOf(first)] : 0);
    int most =
        Math.min(
            Math.max(Math.min(2, states), states / WorkTuning.STATES_PER_FURTHER_LANE),
            WorkTuning.ENOUGH_REQUESTS / branches);
    int lanes = Integer.highestOneBit(Math.max(1, Math.min(wanted, most)));
    if (!forward) {
      lastLanes[hostOf(first)] = lanes;
    }
    return lanes;
  }

  private Request request(List<Visit> visits, int lane) {
    int[] branches = new int[visits.size()];
    Scope[] scopes = new Scope[visits.size()];
    double[][] states = new double[visits.size()][];
    for (int k = 0; k < states.length; k++) {
      Visit visit = visits.get(k);
      branches[k] = visit.branch.id();
      states[k] = visit.state;
      scopes[k] = multipliers ? visit.scope.withMultipliers() : visit.scope;
    }
    return new Request(hostOf(visits.get(0)), lane, branches, states, scopes, precision.accuracy());
  }

  private void collect(List<List<Reply>> results, List<Visit> asked) {
    int position = 0;
    for (List<Reply> replies : results) {
      for (Reply reply : replies) {
        Effort spent = reply.effort();
        workPerSolve[hostOf(asked.get(position))] =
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
}
