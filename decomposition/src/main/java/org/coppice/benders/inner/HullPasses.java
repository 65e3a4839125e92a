package org.coppice.benders.inner;

import com.google.common.collect.Lists;
import it.unimi.dsi.fastutil.longs.LongOpenHashSet;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.Comparator;
import java.util.List;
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
import org.jspecify.annotations.Nullable;

/**
 * Passes that give each trial state a cut and a vertex. Now and then a <em>sweep</em> solves every
 * vertex again, from the last stage to the first.
 */
final class HullPasses implements Passes {
  /**
   * A sweep is due once passes have visited so many states for each vertex. On a cycle only sweeps
   * carry values round, so they come at the earliest.
   */
  private static final double EARLIEST_SWEEP = 0.5;

  private static final double LATEST_SWEEP = 1.5;

  /** The multiplications that may go into passing values round a cycle, for each LP solved. */
  private static final double EFFORT_PER_SOLVE = 2000;

  private static final int MOST_PATHS = 16;

  /** A pass round a cycle has fewer paths if it would visit more states than this. */
  private static final double MOST_VISITS = 2000;

  private static final int MOST_WAITING = 2000;

  private final Run run;
  private final InnerApproximation hulls;
  private final HullRoot root;
  private final Forks forks;
  private final Vertices vertices;
  private final Subproblems below;
  private final Explorer explorer;
  private final Widths widths;
  private int passes;
  private long visits;
  private int swept;

 /** The gap after the last sweep, over that before it. */
 private double shrinkage = 1;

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
  }

  @Override
  public PassResult run(RootSolution proposal) {
    try {
      return explore(proposal);
    } catch (NodeFailure e) {
      throw forks.isCyclic() ? e : new GiveUp("an LP at a vertex could not be solved");
    }
  }

  private PassResult explore(RootSolution proposal) {
    PassResult pass = PassResult.sampled(proposal);
    double allowance = run.bounds().allowance();
    double gap = gap();
 double steps = hulls.horizon.longest();
    hulls.oracle.tolerance =
        Math.max(0.05 * allowance, Double.isFinite(gap) ? 0.1 * gap : 0) / steps;
    double most = forks.isCyclic() ? Math.min(MOST_PATHS, MOST_VISITS / steps) : MOST_PATHS;
    int count = widths.paths(run, (int) Math.max(1, Math.min(most, Math.sqrt(++passes))));
    run.engine().pools().select();
    LongOpenHashSet done = new LongOpenHashSet();
    for (List<Site> step :
        Lists.reverse(explorer.paths(proposal.state(), count, 0.25 * allowance))) {
      visit(
          step.stream()
              .flatMap(this::withSiblings).filter(site -> done.add(site.key()))
              .map(site -> vertices.at(site.fork(), site.state()))
              .toList(),
          pass);
    }
    widths.endPass(count, pass.usefulShare());
    visits += done.size();
    if (isSweepDue()) {
 sweep();
 root.solve();
 shrinkage = gap() / gap;
 }
    return pass;
  }

  /** A sweep is also due if it would end the solve, by closing as much of the gap as the last. */
  private boolean isSweepDue() {
    boolean mayClose = shrinkage * gap() <= run.bounds().allowance();
    return visits >= (forks.isCyclic() || mayClose ? EARLIEST_SWEEP : LATEST_SWEEP) * swept;
  }

  private double gap() {
    return run.bounds().upper() - run.bounds().lower();
  }

  /** In a lattice a few more solves give every fork of a stage its cut and its vertex at a state. */
  private Stream<Site> withSiblings(Site site) {
    return run.engine().stageGroups().isLattice(site.fork().future())
        ? forks.siblingsOf(site.fork()).stream().map(fork -> new Site(fork, site.state()))
        : Stream.of(site);
  }

  private void visit(List<Vertex> batch, PassResult pass) {
    List<List<Trial>> trials = below.solveAt(Lists.transform(batch, Vertex::trialPoint), Scope.CUT);
    List<InnerLp.@Nullable Move[]> moves = vertices.solve(batch);
    for (int k = 0; k < batch.size(); k++) {
      Vertex vertex = batch.get(k);
      pass.cut(trials.get(k), below.cutMaker());
      if (!vertices.improve(vertex, moves.get(k))
          && forks.isCyclic()
          && trials.get(k).stream().allMatch(Trial::isFeasible)) {
        hulls.waiting.put(vertex.site().key(), vertex);
        if (hulls.waiting.size() > MOST_WAITING) {
          hulls.waiting.remove(hulls.waiting.keySet().iterator().next());
        }
      }
    }
  }

  /** Solves every vertex again, and drops those that nothing rests on. */
  private void sweep() {
    Collection<Vertex> waiting = hulls.waiting.values();
    if (!waiting.isEmpty()) {
      hulls.first.admit(waiting.stream().map(one -> vertices.at(one.fork, one.state)).toList());
      waiting.removeIf(one -> vertices.contains(vertices.at(one.fork, one.state)));
    }
    CutLift lift = forks.isCyclic() ? new CutLift(run.engine(), forks, hulls.exits) : null;
    forks.backward.forEach(stage -> sweep(stage, lift));
    List<Vertex> needed = new ArrayList<>();
    long solves = run.progress().effort().nodeSolves();
    if (lift != null) {
      double effort = EFFORT_PER_SOLVE * (solves - solvesAtSweep);
      Vertices.descend(
          vertices.backward(false), effort, run.engine().precision().accuracy().cutTolerance());
      vertices.publishAll();
      run.engine().master().solve(null);
      needed.addAll(lift.finish(run.engine().master().multipliers(), effort));
    }
    // Until the first stage reaches the hull, there is no telling which vertices it needs.
    HullRoot.Opening opening = root.open();
    needed.addAll(opening != null ? opening.targets() : vertices.backward(false));
    vertices.prune(needed);
    visits = 0;
    swept = vertices.backward(false).size() + waiting.size();
    solvesAtSweep = solves;
  }

  private void sweep(List<Fork> stage, @Nullable CutLift lift) {
    List<Vertex> batch = new ArrayList<>();
    for (Fork fork : stage) {
      batch.addAll(vertices.of(fork.id()));
      hulls.waiting.values().stream().filter(one -> one.fork.id() == fork.id()).forEach(batch::add);
    }
    // Where nothing follows a fork, its vertices' values are exact.
    batch.removeIf(vertex -> lift == null && !vertex.fork.leadsOn());
    batch.sort(
        Comparator.<Vertex>comparingInt(one -> one.fork.id())
            .thenComparing(one -> one.state, Arrays::compare));
    List<List<Trial>> trials =
        below.solveAt(
            Lists.transform(batch, Vertex::trialPoint),
            lift != null ? Scope.CUT.withMultipliers() : Scope.CUT);
    List<InnerLp.@Nullable Move[]> moves = vertices.solve(batch);
    for (int k = 0; k < batch.size(); k++) {
      Vertex vertex = batch.get(k);
      if (vertices.contains(vertex)) {
        vertices.improve(vertex, moves.get(k));
      }
      if (lift != null) {
        lift.add(vertex, trials.get(k).get(0));
      } else {
        below.cutMaker().addCuts(trials.get(k));
      }
    }
  }
}
