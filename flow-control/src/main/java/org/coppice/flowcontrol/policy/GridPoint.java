package org.coppice.flowcontrol.policy;

import java.io.Serializable;
import java.util.Map;
import org.coppice.flowcontrol.MachineState;
import org.coppice.flowcontrol.Rates;
import org.coppice.flowcontrol.WorkshopProgram;
import org.coppice.solver.Result;
import org.coppice.solver.Status;

/** The value and the first period's decision from one point of a {@link Grid}. Immutable. */
public final class GridPoint implements Serializable {
  private final MachineState state;
  private final Map<String, Double> stocks;
  private final Status status;
  private final double cost;
  private final double lowerBound;
  private final long lpSolves;
  private final Rates rates;
  private final Map<String, Double> stocksAfter;

  GridPoint(WorkshopProgram model, Map<String, Double> stocks, Result result) {
    this.stocks = stocks;
    state = model.workshop().initialState();
    status = result.status();
    cost = result.objective();
    lowerBound = result.lowerBound();
    lpSolves = result.lpSolves();
    rates = model.rates(0, result::value);
    stocksAfter = model.stocks(0, result::value);
  }

  /** Returns the machine state of the first period. */
  public MachineState state() {
    return state;
  }

  /** Returns the initial stocks that are on the grid. */
  public Map<String, Double> stocks() {
    return stocks;
  }

  /** Returns how the solve ended. */
  public Status status() {
    return status;
  }

  /** Returns the expected cost of the best policy found. */
  public double cost() {
    return cost;
  }

  /** Returns the cost that no policy can beat. */
  public double lowerBound() {
    return lowerBound;
  }

  /** Returns the rates of the first period. */
  public Rates rates() {
    return rates;
  }

  /** Returns all the stocks at the end of the first period. */
  public Map<String, Double> stocksAfter() {
    return stocksAfter;
  }

  /** Returns the number of calls to the LP back end that this point added. */
  public long lpSolves() {
    return lpSolves;
  }
}
