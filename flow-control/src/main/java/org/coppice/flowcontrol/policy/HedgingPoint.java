package org.coppice.flowcontrol.policy;

import com.google.common.collect.ImmutableMap;
import com.google.common.collect.Range;
import java.io.Serializable;
import java.util.Map;
import org.coppice.flowcontrol.MachineState;
import org.coppice.flowcontrol.Workshop;
import org.coppice.solver.Result;
import org.coppice.solver.Status;

/**
 * The stocks that are best to hold in one machine state: the paper's section 3.4. Immutable.
 *
 * <p>With free initial stocks, the optimal policy ends its first period at the {@link #levels}. Any
 * initial stocks from which one period reaches these levels are as good, so the cost has a plateau.
 */
public final class HedgingPoint implements Serializable {
  record Solve(Status status, double cost, double lowerBound, double gap, long lpSolves)
      implements Serializable {
    static Solve of(Status status, Result result, long moreSolves) {
      return new Solve(
          status,
          result.objective(),
          result.lowerBound(),
          result.gap(),
          result.lpSolves() + moreSolves);
    }
  }

  private final MachineState state;
  private final int periods;
  private final Solve solve;
  private final Map<String, Double> levels;
  private final Map<String, Range<Double>> plateau;
  private final boolean sustainable;
  private final boolean tied;

  HedgingPoint(
      Workshop workshop,
      Solve solve,
      Map<String, Double> levels,
      Map<String, Range<Double>> plateau,
      boolean sustainable,
      boolean tied) {
    state = workshop.initialState();
    periods = workshop.periods();
    this.solve = solve;
    this.levels = ImmutableMap.copyOf(levels);
    this.plateau = ImmutableMap.copyOf(plateau);
    this.sustainable = sustainable;
    this.tied = tied;
  }

  /** Returns the machine state. */
  public MachineState state() {
    return state;
  }

  /** Returns how the solve ended. Unless it is optimal, the levels are those of the best policy. */
  public Status status() {
    return solve.status();
  }

  /** Returns the expected cost with free initial stocks. */
  public double cost() {
    return solve.cost();
  }

  /** Returns the cost that no levels can beat. */
  public double lowerBound() {
    return solve.lowerBound();
  }

  /**
   * Returns by what share the cost of these levels may exceed the optimum: proved, or by the upper
   * end of a 95% interval. It is not finite if the policy was not evaluated.
   */
  public double gap() {
    return solve.gap();
  }

  /** Returns the number of periods of the workshop, or of the block, that was solved. */
  public int periods() {
    return periods;
  }

  /** Returns the stocks that the policy steers to; none if a limit left the gap above 25%. */
  public Map<String, Double> levels() {
    return levels;
  }

  /**
   * Returns whether the machines that are up can stay at the levels, producing what is demanded.
   */
  public boolean isSustainable() {
    return sustainable;
  }

  /** Returns whether other levels were found to be as good. The plateau then covers them too. */
  public boolean isTied() {
    return tied;
  }

  /** Returns the least of an initial stock on the plateau. The other stocks may have to suit it. */
  public double plateauFrom(String stock) {
    return range(stock).lowerEndpoint();
  }

  /** Returns the most of an initial stock on the plateau: infinite if it is free to hold. */
  public double plateauTo(String stock) {
    return range(stock).upperEndpoint();
  }

  /** Returns the number of calls to the LP back end. */
  public long lpSolves() {
    return solve.lpSolves();
  }

  @Override
  public String toString() {
    return state + ": " + levels;
  }

  private Range<Double> range(String stock) {
    Range<Double> range = plateau.get(stock);
    if (range == null) {
      throw new IllegalArgumentException("there is no stock " + stock);
    }
    return range;
  }
}
