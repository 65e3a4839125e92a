package org.coppice.benders.inner;

import com.google.common.collect.Lists;
import it.unimi.dsi.fastutil.longs.LongOpenHashSet;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.coppice.benders.method.Run;
import org.coppice.benders.method.Widths;
import org.coppice.benders.node.Scope;
import org.coppice.benders.pass.GiveUp;
import org.coppice.benders.pass.NodeFailure;
import org.coppice.benders.pass.PassResult;
import org.coppice.benders.pass.Passes;
import org.coppice.benders.pass.RootSolution;
import org.coppice.benders.pass.Subproblems;
import org.coppice.benders.pass.Trial;
import org.coppice.benders.tuning.HullTuning;
import org.coppice.internal.Tolerances;
import org.jspecify.annotations.Nullable;

/**
 * Passes that make cuts where the two bounds differ most. Now and then a <em>sweep</em> makes their
 * states vertices, and solves every vertex again from the last stage to the first.
 */
final class HullPasses implements Passes {

  private final Run run;
  private final InnerApproximation hulls;
  private final HullRoot root;
  private final Forks forks;
  private final Vertices vertices;
  private final Subproblems below;
  private final Explorer explorer;
  private final Widths widths;
  private final SweepSchedule schedule;

  /** The states that have been visited since the last sweep, and are no vertices yet. */
  private final Map<Long, Vertex> fresh = new LinkedHashMap<>();

  private int passes;
  private long solvesAtSweep;

  HullPasses(Run run, InnerApproximation hulls, HullRoot root) {
    this.run = run;
    this.hulls = hulls;
    this.root = root;
    forks = hulls.forks;
    vertices = hulls.vertices;
    below = run.engine().subproblems();
    explorer = new Explorer(run.engine(), hulls.oracle, hulls.horizon.longest());
    widths = new Widths(run.engine().settings().trialPoints(), 0);
    schedule = new SweepSchedule(forks.isCyclic());
  }

  @Override
  public PassResult run(RootSolution proposal) {
    double allowance = run.bounds().allowance();
    double steps = hulls.horizon.longest();
    hulls.oracle.tolerance =
        HullTuning.PRICING_SHARE * Math.max(allowance, Double.isFinite(gap()) ? gap() : 0) / steps;
    double most =
        forks.isCyclic()
            ? Math.min(HullTuning.MOST_HULL_PATHS, HullTuning.MOST_VISITS / steps)
            : HullTuning.MOST_HULL_PATHS;
    int count = widths.paths(run, (int) Math.max(1, Math.min(most, Math.sqrt(++passes))));
    run.engine().pools().select();
    PassResult pass = PassResult.sampled(proposal);
    try {
      int states =
          goBack(
              explorer.paths(
                  proposal.state(), run.nextPass(count), Tolerances.GAP_SHARE * allowance),
              pass);
      if (schedule.isDueAfter(states, allowance)) {
        sweep();
      }
    } catch (NodeFailure e) {
      throw forks.isCyclic() ? e : new GiveUp("an LP at a vertex could not be solved");
    }
    widths.endPass(count, pass.usefulShare());
    return pass;
  }

  private double gap() {
    return run.bounds().upper() - run.bounds().lower();
  }

  /** Makes cuts at the sites of some paths, and returns how many were distinct. */
  private int goBack(List<List<Site>> steps, PassResult pass) {
    LongOpenHashSet done = new LongOpenHashSet();
    for (List<Site> step : Lists.reverse(steps)) {
      List<Vertex> batch =
          step.stream()
              .flatMap(this::withSiblings)
              .filter(site -> done.add(site.key()))
              .map(site -> vertices.at(site.fork(), site.state()))
              .toList();
      List<List<Trial>> trials =
          below.solveAt(Lists.transform(batch, Vertex::trialPoint), Scope.CUT);
      for (int k = 0; k < batch.size(); k++) {
        Vertex vertex = batch.get(k);
        pass.cut(trials.get(k), below.cutMaker());
        if (!vertices.contains(vertex) && trials.get(k).stream().allMatch(Trial::isFeasible)) {
          fresh.put(Vertices.key(vertex.fork, vertex.state), vertex);
        }
      }
    }
    return done.size();
  }

  /**
   * In a lattice a few more solves give every fork of a stage its cut and its vertex at a state.
   */
  private Stream<Site> withSiblings(Site site) {
    return run.engine().stageGroups().isLattice(site.fork().future())
        ? forks.siblingsOf(site.fork()).stream().map(fork -> new Site(fork, site.state()))
        : Stream.of(site);
  }

  /** Solves every vertex, and drops those that nothing rests on. */
  private void sweep() {
    Map<Long, Vertex> waiting = hulls.waiting;
    fresh.putAll(waiting);
    Map<Integer, List<Vertex>> candidates =
        fresh.values().stream().collect(Collectors.groupingBy(vertex -> vertex.fork.id()));
    CutLift lift = forks.isCyclic() ? new CutLift(run.engine(), forks, hulls.exits) : null;
    forks.backward.forEach(stage -> sweep(stage, candidates, lift));
    List<Vertex> needed = new ArrayList<>();
    long solves = run.progress().effort().nodeSolves();
    if (lift != null) {
      admitTogether();
      double effort = HullTuning.EFFORT_PER_SOLVE * (solves - solvesAtSweep);
      Vertices.descend(
          vertices.backward(false), effort, run.engine().precision().accuracy().cutTolerance());
      vertices.publishAll();
      run.engine().master().solve(null);
      needed.addAll(lift.finish(run.engine().master().multipliers(), effort));
    }
    // Until the first stage reaches the hull, there is no telling which vertices it needs.
    HullRoot.Opening opening = root.open();
    needed.addAll(opening != null ? opening.targets() : vertices.backward(false));
    needed.addAll(fresh.values());
    vertices.prune(needed);
    fresh.clear();
    solvesAtSweep = solves;
    root.solve();
    schedule.swept(vertices.backward(false).size() + waiting.size(), gap());
  }

  private void sweep(
      List<Fork> stage, Map<Integer, List<Vertex>> candidates, @Nullable CutLift lift) {
    List<Vertex> batch = new ArrayList<>();
    for (Fork fork : stage) {
      // Where nothing follows a fork, its vertices' values are exact.
      batch.addAll(lift != null || fork.leadsOn() ? vertices.of(fork.id()) : List.of());
      batch.addAll(candidates.getOrDefault(fork.id(), List.of()));
    }
    batch.sort(
        Comparator.<Vertex>comparingInt(one -> one.fork.id())
            .thenComparing(one -> one.state, Arrays::compare));
    List<List<Trial>> trials =
        below.solveAt(
            Lists.transform(batch, Vertex::trialPoint),
            lift != null ? Scope.CUT.withMultipliers() : Scope.CUT);
    List<InnerLp.@Nullable Move[]> moves = vertices.solve(batch);
    for (int k = 0; k < batch.size(); k++) {
      vertices.improve(batch.get(k), moves.get(k));
      if (lift != null) {
        lift.add(batch.get(k), trials.get(k).get(0));
      } else {
        below.cutMaker().addCuts(trials.get(k));
      }
    }
  }

  /** States on a cycle that cannot reach the hulls alone may reach each other. The rest wait. */
  private void admitTogether() {
    Map<Long, Vertex> waiting = hulls.waiting;
    waiting.putAll(fresh);
    hulls.first.admit(List.copyOf(waiting.values()));
    waiting.values().removeIf(vertices::contains);
    while (waiting.size() > HullTuning.MOST_WAITING) {
      waiting.remove(waiting.keySet().iterator().next());
    }
  }
}
