package org.coppice.benders.node;

import it.unimi.dsi.fastutil.ints.IntArrays;
import java.util.Arrays;
import java.util.function.BooleanSupplier;
import java.util.function.IntPredicate;
import org.coppice.benders.layout.Branch;
import org.coppice.benders.layout.Hosts;
import org.coppice.simplex.Sweep;
import org.jspecify.annotations.Nullable;

/** Solves a branch's outcomes by pivoting, and passes those that are declined on. */
final class BranchSweep {
  private final Sweep sweep;
  private final Branch branch;
  private final double costFactor;

  /** Whether the value is convex in the random numbers, so that a mean outcome gives a bound. */
  private final boolean convex;

  private final PivotLedger ledger;
  private int @Nullable [] tour;

  /** The tour is taken there and back, so that each sweep starts from a basis that is near. */
  private boolean atEnd;

  BranchSweep(Sweep sweep, Hosts.Host host, double costFactor, boolean convex, PivotLedger ledger) {
    this.ledger = ledger;
    this.sweep = sweep;
    branch = host.all();
    this.costFactor = costFactor;
    this.convex = convex;
    // Single outcomes are put in order as they are asked for, along the tour of them all.
    if (host.guests().size() > 1 && host.guests().size() < branch.size()) {
      int first = 0;
      for (Branch guest : host.guests()) {
        sweep.planTour(new Sweep.Leg(first, first + guest.size()));
        first += guest.size();
      }
    }
  }

  private int[] tour() {
    if (tour == null) {
      tour = sweep.tour();
    }
    return tour;
  }

  /** Returns the order in which to answer: single outcomes at one state go along the tour. */
  int[] order(OutcomeSum[] sums) {
    int[] order = new int[sums.length];
    Arrays.setAll(order, s -> s);
    int from = 0;
    for (int to = 1; to <= order.length; to++) {
      if (to == order.length
          || sums[from].count() > 1
          || sums[to].count() > 1
          || !Arrays.equals(sums[from].state, sums[to].state)) {
        if (to - from > 2 && branch.size() > 1) {
          int[] places = new int[branch.size()];
          for (int place = 0; place < places.length; place++) {
            places[tour()[place]] = atEnd ? -place : place;
          }
          IntArrays.mergeSort(
              order, from, to, (a, b) -> places[sums[a].first()] - places[sums[b].first()]);
          atEnd = !atEnd;
        }
        from = to;
      }
    }
    return order;
  }

  /**
   * Returns whether to sweep these solves. While sweeping does not pay, the solves that pass it by
   * earn it another try.
   */
  boolean takes(int solves) {
    if (ledger.pays()) {
      return true;
    }
    ledger.credit(solves);
    return false;
  }

  /**
   * Adds the outcomes of the sum's scope to it.
   *
   * @param declined solves and adds one outcome, and returns whether to go on
   */
  void addTo(OutcomeSum sum, double cutTolerance, BooleanSupplier stop, IntPredicate declined) {
    int width = sweep.exitWidth();
    double[] exits = sum.exits.length == 0 ? null : new double[sum.exits.length * width];
    int only = sum.first();
    if (sum.count() > 1) {
      takeTour(sum, cutTolerance, exits, stop, declined);
    } else if (sweep.solve(sum.state, cutTolerance, only, exits, stop)) {
      sum.add(sweep, costFactor);
      ledger.credit(1);
    } else {
      ledger.charge(sweep.work());
      if (!declined.test(only)) {
        return;
      }
    }
    int dimension = width - branch.future().groups().length;
    for (int k = 0; exits != null && k < sum.exits.length; k++) {
      if (!sum.hasExit(k)) {
        double[] state = Arrays.copyOfRange(exits, k * width, k * width + dimension);
        sum.exits[k] =
            new Evaluation.Exit(
                state,
                StateKeys.of(state),
                Arrays.copyOfRange(exits, k * width + dimension, (k + 1) * width));
      }
    }
  }

  private void takeTour(
      OutcomeSum sum,
      double cutTolerance,
      double @Nullable [] exits,
      BooleanSupplier stop,
      IntPredicate declined) {
    int bunch = convex ? sum.scope.bunch() : 1;
    Sweep.Leg leg = new Sweep.Leg(sum.first(), sum.first() + sum.count());
    boolean back = atEnd;
    atEnd = !atEnd;
    for (int place = back ? leg.end() : leg.first(); place != (back ? leg.first() : leg.end()); ) {
      int reached = sweep.run(sum.state, cutTolerance, leg, place, back, bunch, exits, stop);
      sum.add(sweep, costFactor);
      ledger.credit(sweep.solves());
      if (reached < 0) {
        ledger.charge(sweep.work() / (1 + sweep.solves()));
      }
      place = reached < 0 ? ~reached : reached;
      if (reached < 0 && bunch > 1) {
        // Only a true outcome can give a feasibility cut.
        bunch = 1;
      } else if (reached < 0) {
        if (!declined.test(tour()[back ? --place : place++])) {
          return;
        }
      }
    }
  }
}
