package org.coppice.benders.inner;

import static java.util.Objects.requireNonNull;

import com.google.common.collect.Lists;
import it.unimi.dsi.fastutil.HashCommon;
import it.unimi.dsi.fastutil.longs.LongOpenHashSet;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.apache.commons.rng.core.source64.XoRoShiRo128PlusPlus;
import org.coppice.benders.method.Engine;
import org.coppice.benders.node.NodeContext;
import org.coppice.benders.node.NodeLp;
import org.coppice.lp.LpSolver;
import org.coppice.model.Outcome;
import org.jspecify.annotations.Nullable;

/** Improves both approximations of every value function, by passes along paths and by sweeps. */
final class Prover implements AutoCloseable {
  /** A sweep is due once passes have visited this share of the number of vertices. */
  private static final double VISITS_PER_SWEEP = 0.5;

  /** The multiplications that may go into passing values round a cycle, for each LP solved. */
  private static final double EFFORT_PER_SOLVE = 4000;

  private static final int MOST_PATHS = 16;

  /** A pass round a cycle has fewer paths if it would visit more states than this. */
  private static final double MOST_VISITS = 2000;

  private static final int MOST_WAITING = 2000;

  final Survey survey;
  final Vertices vertices;
  final Start start;
  final Horizon horizon;
  private final OuterCuts outer;
  private final Admission admission;
  private final Explorer explorer;
  private final Box[] exits;

  /** States on a cycle that could not reach the hulls when they were visited, the oldest first. */
  private final Map<Long, Vertex> waiting = new LinkedHashMap<>();

  private Outcome firstStage = Outcome.none();

  /** The best first stage so far: its columns, its own cost, and the vertices that it leads to. */
  record Opening(double[] primal, double cost, List<Vertex> targets, double[] weights) {
    double value() {
      double value = cost;
      for (int k = 0; k < weights.length; k++) {
        value += weights[k] * targets.get(k).value;
      }
      return value;
    }
  }

  private @Nullable Opening opening;
  private boolean hasFloors;
  private int passes;
  private long visits;
  private int swept;
  private long workAtSweep;

  Prover(Engine engine) {
    survey = new Survey(engine);
    try {
      horizon = new Horizon(survey.forks);
    } catch (RuntimeException e) {
      survey.close();
      throw e;
    }
    vertices = new Vertices(survey);
    outer = new OuterCuts(survey);
    admission = new Admission(survey, vertices, horizon.longest());
    start = new Start(survey, vertices, outer, admission, horizon.longest());
    exits = survey.forks.isCyclic() ? Box.ofExits(survey.forks) : new Box[0];
    long seed = engine.settings().options().seed();
    explorer =
        new Explorer(
            survey,
            new XoRoShiRo128PlusPlus(HashCommon.murmurHash3(~seed), HashCommon.murmurHash3(seed)),
            horizon.longest());
  }

  /**
   * Prepares for a solve.
   *
   * @param stored hulls of an earlier solve. Their states are taken over, and priced afresh.
   */
  void begin(Outcome first, @Nullable InnerPolicy stored) {
    firstStage = first;
    opening = null;
    survey.tolerances = new Probe.Tolerances(0, 0);
    if (survey.forks.isCyclic() && !hasFloors) {
      addFloors();
    }
    start.addRays();
    if (stored != null && vertices.backward(false).isEmpty()) {
      restore(stored);
    }
    start.addCorners(first);
  }

  /** Returns whether some state that was visited could not be made a vertex. */
  boolean hasUncoveredStates() {
    return !waiting.isEmpty();
  }

  /** Solves the first stage with the hull, and returns the best so far; null if there is none. */
  @Nullable Opening open() {
    NodeContext context = survey.local.context;
    LpSolver solver = context.solvers().borrow();
    try {
      InnerLp lp =
          new InnerLp(
              survey.forks.scaled,
              0,
              survey.local.approximations.hull(0),
              false,
              solver,
              context.stop());
      InnerLp.Move move = lp.solve(firstStage, new double[0], 0);
      survey.lpSolves += lp.solves();
      if (move != null && (opening == null || move.value() < opening.value())) {
        opening =
            new Opening(
                lp.primal(),
                move.cost(),
                Arrays.stream(move.positions()).mapToObj(vertices.of(0)::get).toList(),
                move.weights());
      }
      return opening;
    } finally {
      context.solvers().giveBack(solver);
    }
  }

  /**
   * Follows paths from the first stage's outgoing state, and adds cuts and vertices on the way
   * back.
   *
   * @param allowance the gap that is aimed at
   * @param gap the gap that there is
   */
  void pass(double[] state, double allowance, double gap) {
    double steps = horizon.longest();
    survey.tolerances =
        new Probe.Tolerances(
            0.05 * allowance / steps,
            Math.max(0.05 * allowance, Double.isFinite(gap) ? 0.02 * gap : 0) / steps);
    double most = survey.forks.isCyclic() ? Math.max(1, MOST_VISITS / steps) : MOST_PATHS;
    int count = (int) Math.min(Math.min(MOST_PATHS, most), Math.sqrt(++passes));
    LongOpenHashSet done = new LongOpenHashSet();
    for (List<Survey.Site> step : Lists.reverse(explorer.paths(state, count, 0.25 * allowance))) {
      List<Vertex> batch =
          step.stream()
              .filter(site -> done.add(site.key()))
              .map(site -> vertices.at(site.fork(), site.state()))
              .toList();
      List<Probe.Finding> findings =
          survey.probe(batch.stream().map(Vertex::site).toList(), Probe.Kind.BOTH);
      for (int k = 0; k < batch.size(); k++) {
        visit(batch.get(k), findings.get(k));
      }
    }
    visits += done.size();
    if (visits >= VISITS_PER_SWEEP * swept) {
      sweep();
    }
  }

  private void visit(Vertex vertex, Probe.Finding finding) {
    boolean feasible = outer.add(vertex.fork, vertex.state, finding.below());
    if (!vertices.improve(vertex, finding) && feasible && survey.forks.isCyclic()) {
      waiting.put(vertex.site().key(), vertex);
      if (waiting.size() > MOST_WAITING) {
        waiting.remove(waiting.keySet().iterator().next());
      }
    }
  }

  /** Solves every vertex again, the last stage first, and drops those that nothing rests on. */
  private void sweep() {
    if (!waiting.isEmpty()) {
      start.admit(waiting.values().stream().map(one -> vertices.at(one.fork, one.state)).toList());
      waiting.values().removeIf(one -> vertices.contains(vertices.at(one.fork, one.state)));
    }
    CutLift lift = survey.forks.isCyclic() ? new CutLift(survey, outer, exits) : null;
    for (List<Fork> stage : survey.forks.backward) {
      List<Vertex> batch = new ArrayList<>();
      for (Fork fork : stage) {
        batch.addAll(vertices.of(fork.id()));
        waiting.values().stream().filter(one -> one.fork.id() == fork.id()).forEach(batch::add);
      }
      // Where nothing follows a fork, its vertices' values are exact.
      batch.removeIf(vertex -> lift == null && !vertex.fork.leadsOn());
      batch.sort(
          Comparator.<Vertex>comparingInt(one -> one.fork.id())
              .thenComparing(one -> one.state, Arrays::compare));
      List<Probe.Finding> findings =
          survey.probe(
              batch.stream().map(Vertex::site).toList(),
              lift != null ? Probe.Kind.EXPLAINED : Probe.Kind.BOTH);
      for (int k = 0; k < batch.size(); k++) {
        Vertex vertex = batch.get(k);
        if (vertices.contains(vertex)) {
          vertices.improve(vertex, findings.get(k));
        }
        if (lift != null) {
          lift.add(vertex, findings.get(k).below());
        } else {
          outer.add(vertex.fork, vertex.state, findings.get(k).below());
        }
      }
    }
    List<Vertex> needed = new ArrayList<>();
    if (lift != null) {
      double effort = EFFORT_PER_SOLVE * (survey.work - workAtSweep);
      Vertices.descend(vertices.backward(false), effort, survey.tolerances.cut());
      vertices.publishAll();
      needed.addAll(lift.finish(rootCuts(), effort));
    }
    // Until the first stage reaches the hull, there is no telling which vertices it needs.
    needed.addAll(open() != null ? requireNonNull(opening).targets : vertices.backward(false));
    vertices.prune(needed);
    visits = 0;
    swept = vertices.backward(false).size() + waiting.size();
    workAtSweep = survey.work;
  }

  private int[] rootCuts() {
    NodeLp lp = NodeLp.ofStage(survey.local.context, 0, firstStage, survey.forks.get(0).future());
    try {
      return Prober.below(lp, new double[0], survey.tolerances, true).cuts();
    } finally {
      survey.lpSolves += lp.solves();
      lp.release();
    }
  }

  private void addFloors() {
    NodeContext context = survey.local.context;
    LpSolver solver = context.solvers().borrow();
    try {
      new Floors(survey.forks, solver, context.stop())
          .cuts(horizon, exits)
          .forEach(survey.cuts()::add);
      hasFloors = true;
    } finally {
      context.solvers().giveBack(solver);
    }
  }

  private void restore(InnerPolicy stored) {
    List<Vertex> candidates = new ArrayList<>();
    for (Fork fork : survey.forks.all) {
      for (Hull.Point point : stored.verticesAfter(survey.forks.parentOf(fork))) {
        Vertex vertex = vertices.at(fork, point.state());
        vertex.value = point.value();
        candidates.add(vertex);
      }
    }
    admission.admit(candidates);
  }

  @Override
  public void close() {
    survey.close();
  }
}
