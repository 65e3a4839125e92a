package org.coppice.flowcontrol.policy;

import com.google.common.collect.ImmutableMap;
import java.util.List;
import java.util.Map;
import org.coppice.flowcontrol.MachineState;
import org.coppice.flowcontrol.Rates;

/**
 * The value function and the first period's decisions on a grid. As a feedback law, it applies the
 * rates of the nearest point in every period: the paper's section 4.1. Immutable.
 */
public final class GridPolicy implements FeedbackLaw {
  private final Grid grid;
  private final Map<MachineState, List<GridPoint>> points;

  GridPolicy(Grid grid, Map<MachineState, List<GridPoint>> points) {
    this.grid = grid;
    this.points = ImmutableMap.copyOf(points);
  }

  /** Returns the grid. */
  public Grid grid() {
    return grid;
  }

  /** Returns the machine states that were solved. */
  public List<MachineState> states() {
    return List.copyOf(points.keySet());
  }

  /** Returns the points of a machine state, in the grid's order. */
  public List<GridPoint> points(MachineState state) {
    List<GridPoint> found = points.get(state);
    if (found == null) {
      throw new IllegalArgumentException("the grid was not solved for the state " + state);
    }
    return found;
  }

  /** Returns the point nearest to some stocks. */
  public GridPoint nearest(MachineState state, Map<String, Double> stocks) {
    return points(state).get(grid.nearest(stocks));
  }

  @Override
  public Rates rates(int period, MachineState state, Map<String, Double> stocks) {
    return nearest(state, stocks).rates();
  }

  /** Returns the number of calls to the LP back end, over all points. */
  public long lpSolves() {
    return points.values().stream().flatMap(List::stream).mapToLong(GridPoint::lpSolves).sum();
  }
}
