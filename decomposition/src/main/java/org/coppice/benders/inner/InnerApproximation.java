package org.coppice.benders.inner;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.coppice.benders.layout.Branch;
import org.coppice.benders.layout.Layout;
import org.coppice.benders.method.Bounds;
import org.coppice.benders.method.Engine;
import org.coppice.benders.method.FutureBounds;
import org.coppice.benders.method.Run;
import org.coppice.benders.method.Variant;
import org.coppice.benders.node.NodeContext;
import org.coppice.lp.LpSolver;
import org.jspecify.annotations.Nullable;

/**
 * The hulls above all value functions of an engine. Like its cuts they outlast a solve, so the next
 * starts warm.
 */
public final class InnerApproximation {
  final HullOracle oracle;
  final Forks forks;
  final Horizon horizon;
  final Vertices vertices;
  final FirstHulls first;
  final Box[] exits;

  /** States on a cycle that could not reach the hulls when they were visited, the oldest first. */
  final Map<Long, Vertex> waiting = new LinkedHashMap<>();

  private final Engine engine;
  private final Admission admission;
  private @Nullable InnerPolicy stored;
  private @Nullable HullRoot root;
  private boolean hasFloors;

  /**
   * Prepares the hulls.
   *
   * @param stored those of an earlier solve. Their states are taken over, and priced afresh.
   */
  public InnerApproximation(Engine engine, @Nullable InnerPolicy stored) {
    this.engine = engine;
    this.stored = stored;
    forks = new Forks(engine.job().scaled(), engine.job().layout());
    horizon = new Horizon(forks);
    oracle = new HullOracle(forks, engine.workers());
    vertices = new Vertices(oracle);
    admission = new Admission(oracle, vertices, horizon.longest());
    first = new FirstHulls(oracle, vertices, engine, admission, horizon.longest());
    exits = forks.isCyclic() ? Box.ofExits(forks) : new Box[0];
  }

  /** Returns whether a layout gives each future one value function, as hulls need. */
  public static boolean suits(Layout layout) {
    return !layout.root().isEnd()
        && layout.groups().stream().allMatch(group -> group.id() == group.origin())
        && layout.branches().stream().noneMatch(Branch::whole);
  }

  /** Returns the parts of a solve with two true bounds. */
  public Variant variant(Run run) {
    HullRoot own = new HullRoot(run, this);
    root = own;
    HullStopping stopping = new HullStopping(run, this);
    return new Variant(
        () -> begin(run),
        own,
        Variant.fromMeans(run, engine.subproblems().cutMaker(), new HullPasses(run, this, own)),
        stopping,
        stopping);
  }

  /** Returns the hulls as a section of a policy, if they attain a solve's upper bound. */
  public byte @Nullable [] section(Bounds bounds) {
    return root != null && root.attains(bounds) ? InnerPolicy.write(forks, vertices) : null;
  }

  private void begin(Run run) {
    engine.precision().stopAwaitingCuts();
    engine.precision().aimAt(0);
    oracle.tolerance = 0;
    if (!forks.isCyclic()) {
      FutureBounds.add(run);
    } else if (!hasFloors) {
      addFloors();
    }
    if (stored != null) {
      // Stored values may rest on rays, and are lower than those of fresh corners.
      first.addRays();
      restore(stored);
      stored = null;
    }
    first.span(run.program().root().outcome(0));
  }

  private void addFloors() {
    NodeContext context = engine.context();
    LpSolver solver = context.solvers().borrow();
    try {
      new Floors(forks, solver, context.stop())
          .cuts(horizon, exits, engine.statedBound())
          .forEach(engine.cuts()::add);
      hasFloors = true;
    } finally {
      context.solvers().giveBack(solver);
    }
  }

  private void restore(InnerPolicy policy) {
    List<Vertex> candidates = new ArrayList<>();
    for (Fork fork : forks.all) {
      for (Hull.Point point : policy.verticesAfter(forks.parentOf(fork))) {
        Vertex vertex = vertices.at(fork, point.state());
        vertex.value = point.value();
        candidates.add(vertex);
      }
    }
    admission.admit(candidates);
  }
}
