package org.coppice.simplex;

import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * One node's LP with all its outcomes and the cuts on its future, solved in native code for outcome
 * after outcome. The outcomes are visited along a tour on which neighbours are alike.
 */
public final class Sweep {
  /** What a random number stands for. */
  public enum Kind {
    LOWER_BOUND,
    UPPER_BOUND,
    COST,
    OWN_ENTRY,
    STATE_ENTRY,
    CONSTANT
  }

  /**
   * Where a random number goes.
   *
   * @param index a column or row. For a bound, row i is number {@code columns + i}, where the
   *     groups' columns do not count.
   * @param entry the column of an own entry, or the position of an entry of the state's matrix
   */
  public record Slot(Kind kind, int index, int entry) {}

  /**
   * The node's LP. Each row's left side also has the state's matrix times the state.
   *
   * @param lp ends with one free column of cost 1 for each group of the future
   * @param outgoing the columns of the state that the cuts are on
   */
  public record Node(
      Simplex.Model lp, double constant, Matrix state, int incoming, int[] outgoing) {}

  /**
   * The future.
   *
   * @param pools for each group, the pool of its optimality cuts and that of its feasibility cuts
   */
  public record Groups(Pools store, int[] pools, double[] weights) {}

  /**
   * The outcomes. Each has one of {@code numbers} for every slot.
   *
   * @param spareBytes the memory in which outcomes may keep their own bases
   */
  public record Outcomes(
      List<Slot> slots, double[] numbers, double[] probabilities, long spareBytes) {}

  /**
   * How to treat cuts and bounds.
   *
   * @param mostIdleSolves for how many solves a cut may stay a row while it is slack
   * @param loose the size from which a bound is left out of the LP, and checked afterwards
   */
  public record Limits(
      int mostIdleSolves,
      int mostRows,
      double loose,
      double relativeCutTolerance,
      double feasibilityTolerance) {}

  private final int outcomes;
  private final int exitWidth;
  private final double[] sums = new double[5];
  private final double[] slope;
  private long handle;

  /** Creates a sweep, which lasts until its pools are closed. */
  public Sweep(Node node, Groups groups, Outcomes random, Limits limits) {
    outcomes = random.probabilities.length;
    exitWidth = node.outgoing.length + groups.weights.length;
    slope = new double[node.incoming];
    int columns = node.lp.cost().length - groups.weights.length;
    node.state.check(node.incoming);
    Jni.require(
        columns >= 0
            && outcomes > 0
            && node.state.rows() == node.lp.matrix().rows()
            && groups.pools.length == 2 * groups.weights.length
            && random.numbers.length == (long) outcomes * random.slots.size(),
        "the parts of the sweep do not fit together");
    Jni.require(node.outgoing.length <= columns, "the state cannot have a column twice");
    for (int column : node.outgoing) {
      Objects.checkIndex(column, columns);
    }
    int[] slots = encode(random.slots, columns, node.state);
    long pools = groups.store.lend(this, groups.pools, node.outgoing.length);
    handle =
        Jni.allocated(
            Jni.createSweep(
                Simplex.create(node.lp),
                pools,
                groups.pools,
                groups.weights,
                node.outgoing,
                node.incoming,
                node.state.start(),
                node.state.column(),
                node.state.value(),
                node.constant,
                slots,
                random.numbers,
                random.probabilities,
                limits.mostIdleSolves,
                limits.mostRows,
                Math.max(0, random.spareBytes),
                limits.loose,
                limits.relativeCutTolerance,
                limits.feasibilityTolerance));
  }

  @SuppressWarnings("EnumOrdinal") // The kinds are in the order of their twins in sweep.h.
  private static int[] encode(List<Slot> slots, int columns, Matrix state) {
    int[] encoded = new int[3 * slots.size()];
    int at = 0;
    for (Slot slot : slots) {
      encoded[at++] = slot.kind.ordinal();
      encoded[at++] =
          switch (slot.kind) {
            case LOWER_BOUND, UPPER_BOUND -> Objects.checkIndex(slot.index, columns + state.rows());
            case COST -> Objects.checkIndex(slot.index, columns);
            case OWN_ENTRY, STATE_ENTRY -> Objects.checkIndex(slot.index, state.rows());
            case CONSTANT -> 0;
          };
      encoded[at++] =
          switch (slot.kind) {
            case OWN_ENTRY -> Objects.checkIndex(slot.entry, columns);
            case STATE_ENTRY -> Objects.checkIndex(slot.entry, state.value().length);
            default -> 0;
          };
    }
    return encoded;
  }

  /** Returns the outcome at each place of the tour. */
  public synchronized int[] tour() {
    int[] tour = new int[outcomes];
    Jni.readTour(Jni.open(handle), tour);
    return tour;
  }

  /** Returns the length of an exit: the outgoing state, and then each group's value there. */
  public int exitWidth() {
    return exitWidth;
  }

  /**
   * Solves outcomes along the tour, for a while, and sums their results by their probabilities.
   * Places lie between outcomes, so the whole tour is from 0 to the number of outcomes, or back.
   *
   * @param to an end of the tour
   * @param bunch how many outcomes are solved as one, at their mean
   * @param exits receives each outcome's exit, unless it is null
   * @return the place reached; or its complement, if the next outcome was declined
   */
  public synchronized int run(
      double[] state, double cutTolerance, int from, int to, int bunch, double @Nullable [] exits) {
    Objects.checkIndex(from, outcomes + 1);
    Jni.require((to == 0 || to == outcomes) && bunch >= 1, "a run must head for an end");
    check(state, exits, outcomes);
    return Jni.runSweep(handle, state, cutTolerance, -1, from, to, bunch, sums, slope, exits);
  }

  /** Solves one outcome with weight 1, and returns false if it was declined. */
  public synchronized boolean solve(
      double[] state, double cutTolerance, int outcome, double @Nullable [] exit) {
    Objects.checkIndex(outcome, outcomes);
    check(state, exit, 1);
    return Jni.runSweep(handle, state, cutTolerance, outcome, 0, 1, 1, sums, slope, exit) == 1;
  }

  private void check(double[] state, double @Nullable [] exits, long count) {
    Jni.open(handle);
    Jni.require(
        state.length == slope.length && (exits == null || exits.length >= count * exitWidth),
        "the state or the exits have the wrong length");
  }

  /** Returns the last call's sum of objectives. */
  public double value() {
    return sums[0];
  }

  /** Returns its sum of the node's own costs. */
  public double cost() {
    return sums[1];
  }

  /** Returns the slope of its value in the state, in a buffer that the next call overwrites. */
  public double[] slope() {
    return slope;
  }

  /** Returns how many LPs it solved. */
  public int solves() {
    return (int) sums[2];
  }

  /** Returns how many of them needed no pivot. */
  public int solvesWithoutPivots() {
    return (int) sums[3];
  }

  /** Returns about how many multiplications it made. */
  public long work() {
    return (long) sums[4];
  }

  synchronized void close() {
    if (handle != 0) {
      Jni.destroySweep(handle);
      handle = 0;
    }
  }
}
