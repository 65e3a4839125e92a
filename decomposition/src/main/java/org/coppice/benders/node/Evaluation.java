package org.coppice.benders.node;

import java.io.Serializable;
import java.util.List;
import org.coppice.benders.cuts.CutStore;
import org.coppice.lp.LpStatus;

/**
 * What a branch is worth at one state, already averaged over its outcomes.
 *
 * @param status {@code OPTIMAL}, or else what went wrong at outcome {@code position}
 * @param value the mean objective, future included; or how far an outcome is from feasible
 * @param slope the value's slope in the state
 * @param cost the mean cost of the branch's own stage
 * @param isBound whether value and slope make a valid optimality cut
 * @param boxed whether some outcome's LP was unbounded
 * @param exits one for each outcome, unless the branch has no future
 * @param multipliers if the scope asks for them: each outcome's, or only those of the infeasible
 *     one
 */
public record Evaluation(
    LpStatus status,
    int position,
    double value,
    double[] slope,
    double cost,
    boolean isBound,
    boolean boxed,
    Exit[] exits,
    List<Multipliers> multipliers)
    implements Serializable {
  public static final Exit[] NO_EXITS = {};

  /**
   * Where an outcome's decisions lead.
   *
   * @param key equal for states that differ only by rounding
   * @param futureValues what the cuts said each group of the future is worth at the state
   * @param cell the part of the state space whose integer cuts priced the state; 0 for all of it
   */
  public record Exit(double[] state, long key, double[] futureValues, int cell)
      implements Serializable {
    /** Keeps the keys of two cells apart, after the id of a group has been added. */
    private static final long CELL_STRIDE = 1L << Integer.SIZE;

    public Exit(double[] state, long key, double[] futureValues) {
      this(state, key, futureValues, 0);
    }

    /** Returns a state that no parent has priced. */
    public static Exit at(double[] state, int cell) {
      return at(state, cell, new double[0]);
    }

    public static Exit at(double[] state, int cell, double[] futureValues) {
      return new Exit(state, StateKeys.of(state) + cell * CELL_STRIDE, futureValues, cell);
    }

    /** Takes the exit of a node's last solve. */
    public static Exit of(NodeLp node, CutStore cuts) {
      double[] state = node.point.outgoing(node.block, new double[node.block.outgoing.length]);
      return new Exit(state, StateKeys.of(state), node.point.futureValues(node.future, cuts));
    }
  }

  /**
   * Returns a bound that comes from elsewhere than a solve of the branch's LP.
   *
   * @param cost the stage's own, or any other number that may cancel in the value
   */
  public static Evaluation ofCut(double value, double[] slope, double cost) {
    return new Evaluation(
        LpStatus.OPTIMAL, 0, value, slope, cost, true, false, NO_EXITS, List.of());
  }

  /** Returns a result that bounds nothing. */
  public static Evaluation unknown(int dimension) {
    return new Evaluation(
        LpStatus.OPTIMAL, 0, 0, new double[dimension], 0, false, false, NO_EXITS, List.of());
  }

  /** Returns that an outcome is this far from feasible, and the slope of that distance. */
  public static Evaluation infeasible(double distance, double[] slope) {
    return new Evaluation(
        LpStatus.INFEASIBLE, 0, distance, slope, Double.NaN, false, false, NO_EXITS, List.of());
  }

  /** Returns the least that the branch is known to be worth, which may be either infinity. */
  public double lowerBound() {
    return !isFeasible() ? Double.POSITIVE_INFINITY : isBound ? value : Double.NEGATIVE_INFINITY;
  }

  /** Returns how large the terms of the value are. Own and future costs may cancel in it. */
  public double size() {
    return Math.abs(value) + Math.abs(cost);
  }

  public boolean isFeasible() {
    return status == LpStatus.OPTIMAL;
  }
}
