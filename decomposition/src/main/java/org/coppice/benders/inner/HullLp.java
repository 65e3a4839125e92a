package org.coppice.benders.inner;

import it.unimi.dsi.fastutil.doubles.DoubleArrayList;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.ints.IntOpenHashSet;
import java.util.Arrays;
import java.util.concurrent.CancellationException;
import java.util.function.BooleanSupplier;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.coppice.benders.cuts.AffineTable;
import org.coppice.benders.node.SolverPool;
import org.coppice.benders.tuning.HullTuning;
import org.coppice.lp.LinearProgram;
import org.coppice.lp.LpMethod;
import org.coppice.lp.LpSolver;
import org.coppice.lp.LpStatus;
import org.jspecify.annotations.Nullable;

/**
 * An LP to whose cost a {@link Hull} adds its value at some of the columns.
 *
 * <p>A vertex is a column. The LP has room for a few, and the others are priced here. Any feasible
 * solution gives an upper bound, so pricing may stop early.
 */
final class HullLp {

  private static final int MOST_ROUNDS = 1000;

  /** Weights below this are the LP's rounding errors. */
  private static final double NOISE = 1e-13;

  /**
   * The hull's part of a solution.
   *
   * @param fixed the cost of the rays and of rounding errors, if vertices are combined
   * @param positions of the vertices that are combined; or of the rays, if they alone are
   */
  record Mix(double fixed, int[] positions, double[] weights, double value) {}

  private final LpSolver solver;
  private final Supplier<LinearProgram.Builder> base;
  private final int[] outgoing;
  private final Hull hull;
  private final boolean raysOnly;
  private final BooleanSupplier stop;
  private final AffineTable.Scan scan = new AffineTable.Scan();
  private final IntOpenHashSet held = new IntOpenHashSet();
  private final double[] prices;

  /** The vertex in each column that holds one, and when it was last of use. */
  private int[] slots = {};

  private long[] used = {};
  private int firstRay;
  private int firstSlot;
  private int firstLink;

  /** Taken off all values, whose differences may be small beside them. */
  private double level;

  private int version;
  private long solves;
  private long backendCalls;

  /**
   * Loads the LP.
   *
   * @param base gives the LP without the hull, as it stands whenever it is called
   * @param outgoing the columns at which the hull is evaluated
   * @param raysOnly whether to leave the vertices out
   */
  HullLp(
      LpSolver solver,
      Supplier<LinearProgram.Builder> base,
      int[] outgoing,
      Hull hull,
      boolean raysOnly,
      BooleanSupplier stop) {
    this.solver = solver;
    this.base = base;
    this.outgoing = outgoing;
    this.hull = hull;
    this.raysOnly = raysOnly;
    this.stop = stop;
    prices = new double[outgoing.length];
    load();
  }

  private int room() {
    return hull.corners + HullTuning.ROOM_PER_DIMENSION * (1 + outgoing.length);
  }

  private void load() {
    load(raysOnly ? 0 : hull.vertices.size() < 2 * room() ? hull.vertices.size() : room());
  }

  /** Takes in the vertices that have been set since the last solve. */
  void refresh() {
    if (version == hull.version) {
      return;
    }
    version = hull.version;
    if (slots.length < Math.min(room(), hull.vertices.size()) || slots.length >= 2 * room()) {
      load();
      return;
    }
    int[] columns = IntStream.range(firstSlot, firstSlot + slots.length).toArray();
    solver.setCosts(
        slots.length,
        columns,
        Arrays.stream(slots).mapToDouble(j -> hull.vertices.get(j).value() - level).toArray());
  }

  /** Returns the number of calls to the back end so far. */
  long solves() {
    return backendCalls;
  }

  /** Gives every vertex a column. Without duals, or a feasible start, none can be priced. */
  void loadAll() {
    load(hull.vertices.size());
  }

  /** Solves until no vertex would gain more than a tolerance. Returns null without an optimum. */
  @Nullable Mix solve(double tolerance) {
    for (int round = 0; ; round++) {
      LpStatus status = run();
      boolean partial = !raysOnly && slots.length < hull.vertices.size();
      if (status != LpStatus.OPTIMAL && partial) {
        loadAll();
      } else if (status != LpStatus.OPTIMAL) {
        return null;
      } else if (!partial || round == MOST_ROUNDS || !price(tolerance)) {
        return mix();
      }
    }
  }

  private LpStatus run() {
    solves++;
    LpStatus status =
        stop.getAsBoolean() ? LpStatus.STOPPED : solver.solve(LpMethod.WARM_SIMPLEX, stop);
    if (status == LpStatus.STOPPED) {
      throw new CancellationException();
    }
    backendCalls += SolverPool.calledBackend(solver) ? 1 : 0;
    return status;
  }

  /** Starts with the corners and the newest vertices. */
  private void load(int count) {
    version = hull.version;
    slots = new int[count];
    used = new long[count];
    Arrays.setAll(slots, s -> s < hull.corners ? s : hull.vertices.size() - count + s);
    held.clear();
    Arrays.stream(slots).forEach(held::add);
    level = Arrays.stream(slots).mapToDouble(j -> hull.vertices.get(j).value()).min().orElse(0);
    LinearProgram.Builder lp = base.get();
    firstRay = lp.columnCount();
    hull.rays.forEach(ray -> lp.addColumn(ray.value(), 0, Double.POSITIVE_INFINITY));
    firstSlot = lp.columnCount();
    for (int vertex : slots) {
      lp.addColumn(hull.vertices.get(vertex).value() - level, 0, Double.POSITIVE_INFINITY);
    }
    firstLink = lp.rowCount();
    for (int k = 0; k < outgoing.length; k++) {
      lp.addEntry(outgoing[k], -1);
      for (int r = 0; r < hull.rays.size(); r++) {
        lp.addEntry(firstRay + r, hull.rays.get(r).state()[k]);
      }
      for (int s = 0; s < count; s++) {
        lp.addEntry(firstSlot + s, hull.vertices.get(slots[s]).state()[k]);
      }
      lp.endRow(0, 0);
    }
    if (!raysOnly) {
      for (int s = 0; s < count; s++) {
        lp.addEntry(firstSlot + s, 1);
      }
      lp.endRow(1, 1);
    }
    solver.load(lp.build());
  }

  /** Takes in the vertex that would gain most, and returns whether there was one. */
  private boolean price(double tolerance) {
    double[] duals = solver.duals();
    System.arraycopy(duals, firstLink, prices, 0, prices.length);
    double breakEven = -level - duals[firstLink + prices.length];
    double least = breakEven + tolerance + 1e-12 * Math.abs(breakEven) + 1e-10;
    hull.profits.evaluate(prices, 0, scan);
    double[] primal = solver.primal();
    for (int s = 0; s < slots.length; s++) {
      // A basic column breaks even, although its weight may be zero.
      boolean tight = primal[firstSlot + s] > 0 || scan.values[slots[s]] >= 2 * breakEven - least;
      used[s] = tight ? solves : used[s];
    }
    if (scan.bestValue <= least || held.contains(scan.best)) {
      return false;
    }
    int slot = idlest();
    if (slot >= 0) {
      replace(slot, scan.best);
    } else {
      loadAll();
    }
    return true;
  }

  /** Returns the slot that has gone unused for longest, or -1 if all are in use. */
  private int idlest() {
    int idlest = -1;
    for (int s = hull.corners; s < slots.length; s++) {
      if (used[s] < (idlest < 0 ? solves : used[idlest])) {
        idlest = s;
      }
    }
    return idlest;
  }

  private void replace(int slot, int vertex) {
    Hull.Point old = hull.vertices.get(slots[slot]);
    Hull.Point point = hull.vertices.get(vertex);
    held.remove(slots[slot]);
    held.add(vertex);
    slots[slot] = vertex;
    used[slot] = solves;
    for (int k = 0; k < outgoing.length; k++) {
      if (point.state()[k] != old.state()[k]) {
        solver.setCoefficient(firstLink + k, firstSlot + slot, point.state()[k]);
      }
    }
    solver.setCosts(1, new int[] {firstSlot + slot}, new double[] {point.value() - level});
  }

  /** The weights of vertices add up to 1 exactly, or a cycle would multiply the error. */
  private Mix mix() {
    double[] primal = solver.primal();
    IntArrayList positions = new IntArrayList(outgoing.length + 1);
    DoubleArrayList weights = new DoubleArrayList(outgoing.length + 1);
    double alongRays = 0;
    for (int r = 0; r < hull.rays.size(); r++) {
      if (primal[firstRay + r] > NOISE) {
        alongRays += primal[firstRay + r] * hull.rays.get(r).value();
        if (raysOnly) {
          positions.add(r);
          weights.add(primal[firstRay + r]);
        }
      }
    }
    double total = 0;
    for (int s = 0; s < slots.length; s++) {
      total += primal[firstSlot + s] > NOISE ? primal[firstSlot + s] : 0;
    }
    double value = alongRays;
    for (int s = 0; s < slots.length; s++) {
      if (primal[firstSlot + s] > NOISE) {
        positions.add(slots[s]);
        weights.add(primal[firstSlot + s] / total);
        value += weights.topDouble() * hull.vertices.get(slots[s]).value();
      }
    }
    double missed = raysOnly ? 0 : priceOfMiss(positions, weights);
    return new Mix(
        raysOnly ? 0 : alongRays + missed,
        positions.toIntArray(),
        weights.toDoubleArray(),
        value + missed);
  }

  /**
   * Returns what it costs that a mix does not quite give the outgoing state. An error in the weight
   * of a far corner is within the LP's tolerance, and still moves the state visibly.
   */
  private double priceOfMiss(IntArrayList positions, DoubleArrayList weights) {
    double[] primal = solver.primal();
    double[] duals = solver.duals();
    double price = 0;
    for (int k = 0; k < outgoing.length; k++) {
      double miss = -primal[outgoing[k]];
      for (int r = 0; r < hull.rays.size(); r++) {
        miss += primal[firstRay + r] * hull.rays.get(r).state()[k];
      }
      for (int m = 0; m < positions.size(); m++) {
        miss += weights.getDouble(m) * hull.vertices.get(positions.getInt(m)).state()[k];
      }
      price += Math.abs(miss * duals[firstLink + k]);
    }
    return price;
  }
}
