package org.coppice.simplex;

import static java.util.Objects.requireNonNull;

import java.util.List;
import java.util.Objects;
import java.util.concurrent.CancellationException;
import java.util.function.BooleanSupplier;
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
    PARAMETER_ENTRY
  }

  /**
   * Where a random number goes.
   *
   * @param index the {@link Stage}'s variable for a bound, and its row for an entry of a parameter.
   *     For a cost it is a column of the LP, and for an own entry a row of the LP.
   * @param entry the column of an own entry, or the position of an entry of a parameter
   */
  public record Slot(Kind kind, int index, int entry) {}

  /**
   * The cost {@code factor * price * quantity}.
   *
   * @param price a parameter
   * @param quantity an own column, or the complement of a parameter
   */
  public record Product(double factor, int price, int quantity) {}

  /** Keeps an own column, which is in no row, at least {@code curvature * argument^2}. */
  public record Square(int value, double curvature, int argument) {}

  /** Products or squares as the kernel takes them: two places and one number for each. */
  private static final class Pairs {
    final int[] places;
    final double[] numbers;
    private int count;

    Pairs(int size) {
      places = new int[2 * size];
      numbers = new double[size];
    }

    void add(int first, int second, double number) {
      places[2 * count] = first;
      places[2 * count + 1] = second;
      numbers[count++] = number;
    }
  }

  /**
   * A presolved stage. Its parameters are the incoming state and then the columns that no decision
   * affects. Its rows are in the order that {@code stage.h} gives, and its variables are the LP's
   * own columns and then those rows.
   *
   * @param lp ends with one free column of cost 1 for each group of the future. Its other bounds
   *     are replaced by the stage's.
   * @param lower by variable, for parameters of zero
   * @param matrix each row's entries in the parameters
   * @param pivot each row's entry in the column that it determines or bounds
   * @param boundStart for each own column, the first of the rows that bound it; and then their end
   * @param outgoing the state that the cuts are on: own columns, or complements of parameters
   */
  public record Stage(
      Simplex.Model lp,
      int incoming,
      int determined,
      double[] lower,
      double[] upper,
      Matrix matrix,
      double[] pivot,
      int[] boundStart,
      int[] outgoing,
      List<Product> products,
      List<Square> squares) {

    int columns() {
      return boundStart.length - 1;
    }

    void check(int groups) {
      matrix.check(incoming + determined);
      Jni.require(
          incoming >= 0
              && determined >= 0
              && columns() >= 0
              && columns() + groups == lp.cost().length
              && pivot.length == matrix.rows()
              && lower.length == columns() + pivot.length
              && upper.length == lower.length
              && boundStart[0] == determined + lp.matrix().rows()
              && boundStart[columns()] < pivot.length,
          "the parts of the stage do not fit together");
      for (int j = 0; j < columns(); j++) {
        Jni.require(boundStart[j] <= boundStart[j + 1], "the bound rows must be ascending");
      }
      for (int source : outgoing) {
        checkSource(source);
      }
      for (Product product : products) {
        Objects.checkIndex(product.price, incoming + determined);
        checkSource(product.quantity);
      }
      for (Square square : squares) {
        Objects.checkIndex(square.value, columns());
        Objects.checkIndex(square.argument, columns());
        Jni.require(square.value != square.argument, "a square needs two columns");
      }
    }

    private void checkSource(int source) {
      Objects.checkIndex(
          source >= 0 ? source : ~source, source >= 0 ? columns() : incoming + determined);
    }
  }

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
      int mostIdleSolves, double loose, double relativeCutTolerance, double feasibilityTolerance) {}

  private final int outcomes;
  private final int exitWidth;
  private final double[] sums = new double[5];
  private final double[] slope;
  private long handle;

  /** Creates a sweep, which lasts until its pools are closed. */
  public Sweep(Stage stage, Groups groups, Outcomes random, Limits limits) {
    stage.check(groups.weights.length);
    outcomes = random.probabilities.length;
    exitWidth = stage.outgoing.length + groups.weights.length;
    slope = new double[stage.incoming];
    Jni.require(
        outcomes > 0
            && groups.pools.length == 2 * groups.weights.length
            && random.numbers.length == (long) outcomes * random.slots.size(),
        "the parts of the sweep do not fit together");
    int[] slots = encode(random.slots, stage);
    Pairs products = new Pairs(stage.products.size());
    for (Product product : stage.products) {
      products.add(product.price, product.quantity, product.factor);
    }
    Pairs squares = new Pairs(stage.squares.size());
    for (Square square : stage.squares) {
      squares.add(square.value, square.argument, square.curvature);
    }
    long pools = groups.store.lend(this, groups.pools, stage.outgoing.length);
    long started =
        Jni.createSweep(
            Simplex.create(stage.lp),
            stage.incoming,
            stage.determined,
            stage.lower,
            stage.upper,
            stage.matrix.start(),
            stage.matrix.column(),
            stage.matrix.value(),
            stage.pivot,
            stage.boundStart,
            stage.outgoing,
            products.places,
            products.numbers,
            squares.places,
            squares.numbers,
            limits.loose);
    handle =
        Jni.allocated(
            Jni.completeSweep(
                Jni.allocated(started),
                pools,
                groups.pools,
                groups.weights,
                slots,
                random.numbers,
                random.probabilities,
                Math.max(0, random.spareBytes),
                limits.mostIdleSolves,
                limits.relativeCutTolerance,
                limits.feasibilityTolerance));
  }

  @SuppressWarnings("EnumOrdinal") // The kinds are in the order of their twins in sweep.h.
  private static int[] encode(List<Slot> slots, Stage stage) {
    int[] encoded = new int[3 * slots.size()];
    int at = 0;
    for (Slot slot : slots) {
      encoded[at++] = slot.kind.ordinal();
      encoded[at++] =
          Objects.checkIndex(
              slot.index,
              switch (slot.kind) {
                case LOWER_BOUND, UPPER_BOUND -> stage.lower.length;
                case COST -> stage.columns();
                case OWN_ENTRY -> stage.lp.matrix().rows();
                case PARAMETER_ENTRY -> stage.matrix.rows();
              });
      encoded[at++] =
          switch (slot.kind) {
            case OWN_ENTRY -> Objects.checkIndex(slot.entry, stage.columns());
            case PARAMETER_ENTRY -> Objects.checkIndex(slot.entry, stage.matrix.value().length);
            default -> 0;
          };
    }
    return encoded;
  }

  /** The outcomes from {@code first} up to {@code end}: all, or some with a tour of their own. */
  public record Leg(int first, int end) {}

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

  /** Gives a leg a tour of its own, so that its places hold just its outcomes. */
  public synchronized void planTour(Leg leg) {
    Objects.checkIndex(leg.first, leg.end);
    Objects.checkFromToIndex(leg.first, leg.end, outcomes);
    Jni.planTour(Jni.open(handle), leg.first, leg.end);
  }

  /**
   * Solves outcomes along a leg's tour, and sums their results by their probabilities. Places lie
   * between outcomes, so a whole leg is from its {@code first} to its {@code end}, or back.
   *
   * @param bunch how many outcomes are solved as one, at their mean
   * @param exits receives the exit of each of the leg's outcomes, unless it is null
   * @return the leg's end, or its start on the way back; or the complement of the place reached, if
   *     the next outcome was declined
   * @throws CancellationException once {@code stop} says true
   */
  public synchronized int run(
      double[] state,
      double cutTolerance,
      Leg leg,
      int from,
      boolean back,
      int bunch,
      double @Nullable [] exits,
      BooleanSupplier stop) {
    Objects.checkFromToIndex(leg.first, leg.end, outcomes);
    Jni.require(leg.first <= from && from <= leg.end && bunch >= 1, "a run must start on its leg");
    check(state, exits, leg.end - leg.first);
    int to = back ? leg.first : leg.end;
    return unlessStopped(
        Jni.runSweep(
            handle,
            requireNonNull(stop),
            state,
            cutTolerance,
            -1,
            leg.first,
            from,
            to,
            bunch,
            sums,
            slope,
            exits));
  }

  /** Solves one outcome with weight 1, and returns false if it was declined. */
  public synchronized boolean solve(
      double[] state,
      double cutTolerance,
      int outcome,
      double @Nullable [] exit,
      BooleanSupplier stop) {
    Objects.checkIndex(outcome, outcomes);
    check(state, exit, 1);
    return unlessStopped(
            Jni.runSweep(
                handle,
                requireNonNull(stop),
                state,
                cutTolerance,
                outcome,
                outcome,
                0,
                1,
                1,
                sums,
                slope,
                exit))
        == 1;
  }

  private static int unlessStopped(int place) {
    if (place == Integer.MIN_VALUE) {
      throw new CancellationException();
    }
    return place;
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
