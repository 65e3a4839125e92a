package org.coppice.benders.inner;

import static java.util.Objects.requireNonNull;

import it.unimi.dsi.fastutil.ints.Int2ObjectLinkedOpenHashMap;
import it.unimi.dsi.fastutil.objects.Object2DoubleLinkedOpenHashMap;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Deque;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.coppice.benders.cuts.AffineTable;
import org.coppice.benders.cuts.Cut;
import org.coppice.benders.cuts.CutList;
import org.coppice.benders.cuts.CutStore;
import org.coppice.benders.layout.Future;
import org.coppice.benders.layout.Group;
import org.coppice.benders.method.Engine;
import org.coppice.benders.node.Effort;
import org.coppice.benders.node.Multipliers;
import org.coppice.benders.node.NodeContext;
import org.coppice.benders.pass.CutMaker;
import org.coppice.benders.pass.Trial;
import org.coppice.benders.pass.Visit;
import org.coppice.internal.Rounding;
import org.coppice.lp.LinearProgram;
import org.coppice.lp.LpSolver;
import org.jspecify.annotations.Nullable;

/**
 * Raises the cuts of one sweep round a cycle as far as endless sweeps with their slopes would.
 * Without it, each sweep would close only the discount's share of the gap.
 *
 * <p>A new cut rests on older ones, through its LPs' duals, and stays valid if it rises as they do.
 * An older cut may rise to any convex combination of the new ones that has its slope. Each step of
 * passing those rises round is valid, and needs no LP.
 */
final class CutLift {
  /** A cut that may rise by {@code start} plus the weighted rises of others. */
  private static final class Lifted {
    final Cut cut;

    /** Where it was made in this sweep; null for an older cut. */
    final @Nullable Vertex origin;

    Lifted[] supports = {};
    double[] weights = {};
    double start;
    double rise;
    boolean needed;

    Lifted(Cut cut, @Nullable Vertex origin) {
      this.cut = cut;
      this.origin = origin;
    }

    double possibleRise() {
      double sum = start;
      for (int k = 0; k < supports.length; k++) {
        sum += weights[k] * supports[k].rise;
      }
      return sum;
    }
  }

  /** One group's cuts of this sweep, and those of its store that any of them rests on. */
  private record Pool(
      Group group,
      List<Fork> forks,
      List<Lifted> fresh,
      Int2ObjectLinkedOpenHashMap<Lifted> stored) {}

  private final Engine engine;
  private final CutStore cuts;
  private final CutMaker cutMaker;
  private final Forks forks;
  private final Box[] exits;
  private final Map<Integer, Pool> pools = new LinkedHashMap<>();

  /** Prepares for one sweep. The boxes hold all states at which a child's LP can use a cut. */
  CutLift(Engine engine, Forks forks, Box[] exits) {
    this.engine = engine;
    this.forks = forks;
    cuts = engine.cuts();
    cutMaker = engine.subproblems().cutMaker();
    this.exits = exits;
    forks.backward.forEach(stage -> stage.forEach(fork -> poolOf(fork).forks.add(fork)));
  }

  /** Makes and stores the cut at a vertex, and notes what it rests on. */
  void add(Vertex vertex, Trial trial) {
    CutList list = cuts.optimality(trial.group);
    int first = list.size();
    cutMaker.addCuts(trial);
    Cut cut = cutMaker.bendersCut(trial);
    if (cut == null) {
      return;
    }
    Object2DoubleLinkedOpenHashMap<Lifted> supports = new Object2DoubleLinkedOpenHashMap<>();
    double[] weights = trial.weights(engine.subproblems().risk()).weights();
    for (int b = 0; b < weights.length; b++) {
      Visit visit = trial.visits().get(b);
      for (int k = 0; k < visit.branch.size(); k++) {
        addSupports(
            visit.result().multipliers().get(k),
            visit.branch.future(),
            weights[b] * visit.branch.weights()[k],
            supports);
      }
    }
    Lifted lifted = new Lifted(cut, vertex);
    lifted.supports = supports.keySet().toArray(new Lifted[0]);
    lifted.weights = supports.values().toDoubleArray();
    Pool pool = poolOf(vertex.fork);
    pool.fresh.add(lifted);
    for (int position = first; position < list.size(); position++) {
      if (list.get(position).isSameAs(cut)) {
        pool.stored.put(position, lifted);
      }
    }
  }

  /** Adds the cuts on a future that an LP rests on, each with how much its value rises with it. */
  private void addSupports(
      Multipliers duals,
      Future future,
      double weight,
      Object2DoubleLinkedOpenHashMap<Lifted> supports) {
    duals.forEachCut(
        (position, dual) ->
            supports.addTo(
                stored(future.groups()[0], position), weight * dual * future.weights()[0]));
  }

  /**
   * Replaces the pools by the raised cuts.
   *
   * @param rootDuals the multipliers of the first stage
   * @param effort limits the multiplications
   * @return the vertices whose cuts the lower bound rests on
   */
  List<Vertex> finish(Multipliers rootDuals, double effort) {
    Deque<Lifted> open = new ArrayDeque<>();
    rootDuals.forEachCut(
        (position, dual) -> open.add(stored(forks.get(0).future().groups()[0], position)));
    List<Lifted> all = new ArrayList<>();
    for (Pool pool : pools.values()) {
      List<Lifted> older = pool.stored.values().stream().filter(one -> one.origin == null).toList();
      combine(pool, older);
      all.addAll(pool.fresh);
      all.addAll(older);
    }
    raise(all, effort);
    List<Vertex> needed = new ArrayList<>();
    while (!open.isEmpty()) {
      Lifted lifted = open.remove();
      if (!lifted.needed) {
        lifted.needed = true;
        open.addAll(Arrays.asList(lifted.supports));
        if (lifted.origin != null) {
          needed.add(lifted.origin);
        }
      }
    }
    pools.values().forEach(this::replace);
    return needed;
  }

  private Pool poolOf(Fork fork) {
    Group group = fork.future().groups()[0];
    return pools.computeIfAbsent(
        group.id(),
        unused ->
            new Pool(
                group, new ArrayList<>(), new ArrayList<>(), new Int2ObjectLinkedOpenHashMap<>()));
  }

  private Lifted stored(Group group, int position) {
    Pool pool = requireNonNull(pools.get(group.id()));
    return pool.stored.computeIfAbsent(
        position, unused -> new Lifted(cuts.optimality(pool.group).get(position), null));
  }

  /**
   * Writes older cuts as combinations of the fresh ones. With slopes for states and negated
   * intercepts for values, that is to evaluate a hull. A bound on the state is one of its rays.
   */
  private void combine(Pool pool, List<Lifted> older) {
    older.forEach(lifted -> lifted.start = Double.NEGATIVE_INFINITY);
    if (older.isEmpty() || pool.fresh.isEmpty()) {
      return;
    }
    int dimension = pool.forks.get(0).dimension();
    Hull hull =
        new Hull(
            pool.fresh.stream()
                .map(one -> new Hull.Point(one.cut.slope(), -one.cut.intercept()))
                .toList(),
            boundsAsRays(pool, dimension),
            0);
    int[] columns = IntStream.range(0, dimension).toArray();
    double[] slope = new double[dimension];
    NodeContext context = engine.context();
    LpSolver solver = context.solvers().borrow();
    try {
      HullLp lp = new HullLp(solver, () -> fixedAt(slope), columns, hull, false, context.stop());
      for (Lifted lifted : older) {
        System.arraycopy(lifted.cut.slope(), 0, slope, 0, dimension);
        solver.setColumnBounds(dimension, columns, slope, slope);
        HullLp.Mix mix = lp.solve(0);
        if (mix != null && matches(mix, hull, slope)) {
          lifted.start = -mix.value() - lifted.cut.intercept();
          lifted.supports =
              Arrays.stream(mix.positions()).mapToObj(pool.fresh::get).toArray(Lifted[]::new);
          lifted.weights = mix.weights();
        }
      }
      engine.workers().count(new Effort(lp.solves(), 0, 0));
    } finally {
      context.solvers().giveBack(solver);
    }
  }

  /** Slopes that miss by the LP's tolerance would be wrong by far more at a far state. */
  private static boolean matches(HullLp.Mix mix, Hull hull, double[] slope) {
    double[] miss = slope.clone();
    double[] size = Arrays.stream(slope).map(Math::abs).toArray();
    for (int e = 0; e < mix.positions().length; e++) {
      double[] part = hull.vertices.get(mix.positions()[e]).state();
      for (int k = 0; k < miss.length; k++) {
        miss[k] -= mix.weights()[e] * part[k];
        size[k] += Math.abs(mix.weights()[e] * part[k]);
      }
    }
    for (int k = 0; k < miss.length; k++) {
      int component = k;
      if (Math.abs(miss[k]) > 1e-11 * (1 + size[k])
          && hull.rays.stream().noneMatch(ray -> ray.state()[component] * miss[component] > 0)) {
        return false;
      }
    }
    return true;
  }

  private List<Hull.Point> boundsAsRays(Pool pool, int dimension) {
    List<Hull.Point> rays = new ArrayList<>();
    for (int k = 0; k < dimension; k++) {
      for (int sign = -1; sign <= 1; sign += 2) {
        double reach = Double.NEGATIVE_INFINITY;
        for (Fork fork : pool.forks) {
          reach =
              Math.max(
                  reach, sign > 0 ? exits[fork.id()].upper()[k] : -exits[fork.id()].lower()[k]);
        }
        if (Box.isNear(reach)) {
          double[] direction = new double[dimension];
          direction[k] = sign;
          rays.add(new Hull.Point(direction, reach));
        }
      }
    }
    return rays;
  }

  private static LinearProgram.Builder fixedAt(double[] point) {
    LinearProgram.Builder lp = LinearProgram.builder();
    Arrays.stream(point).forEach(value -> lp.addColumn(0, value, value));
    return lp;
  }

  private void raise(List<Lifted> all, double effort) {
    double each = 1 + all.stream().mapToDouble(one -> 2 + one.supports.length).sum();
    double gain = Double.POSITIVE_INFINITY;
    for (double spent = 0;
        spent < effort && gain > engine.precision().accuracy().cutTolerance();
        spent += each) {
      gain = 0;
      for (Lifted lifted : all) {
        double rise = Math.max(lifted.rise, lifted.possibleRise());
        gain = Math.max(gain, rise - lifted.rise - 1e-15 * Math.abs(lifted.cut.intercept()));
        lifted.rise = rise;
      }
    }
  }

  /** The first cut stays, to keep LPs bounded, and so does an older one in use that none covers. */
  private void replace(Pool pool) {
    CutList list = cuts.optimality(pool.group);
    AffineTable.Scan scan = new AffineTable.Scan();
    int[] dropped =
        IntStream.range(1, list.poolSize())
            .map(list::positionOf)
            .filter(
                position -> {
                  Lifted lifted = pool.stored.get(position);
                  return lifted == null || lifted.origin != null || lifted.possibleRise() >= 0;
                })
            .toArray();
    cuts.drop(new CutStore.Drop(pool.group.id(), dropped));
    for (boolean needed : new boolean[] {true, false}) {
      for (Lifted lifted : pool.fresh) {
        if (lifted.needed == needed && lifted.origin != null) {
          double rise = lifted.rise - Rounding.wideMargin(lifted.rise);
          Cut raised = new Cut(lifted.cut.intercept() + rise, lifted.cut.slope(), false);
          double[] state = lifted.origin.state;
          if (needed || cutMaker.gains(raised, state, list.valueAt(state, scan))) {
            engine.pools().add(pool.group, raised, state);
          }
        }
      }
    }
  }
}
