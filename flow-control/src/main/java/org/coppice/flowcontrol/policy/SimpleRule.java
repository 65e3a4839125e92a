package org.coppice.flowcontrol.policy;

import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.coppice.flowcontrol.MachineState;
import org.coppice.flowcontrol.Rates;
import org.coppice.flowcontrol.Workshop;
import org.coppice.solver.SolveOptions;

/**
 * A rule that plants are run by, to compare a policy with. It has a target for each stock, whatever
 * the machines' state, and makes up any shortfall as fast as it can. Immutable.
 */
public final class SimpleRule implements FeedbackLaw {
  private final Floor floor;
  private final double[] routeShares;
  private final double[][] targets;

  SimpleRule(Floor floor, double[] routeShares, double[][] targets) {
    this.floor = floor;
    this.routeShares = routeShares;
    this.targets = targets;
  }

  /**
   * Returns the rule with constant targets, tuned by simulation on failures of its own. Towards the
   * horizon they fall to the demand that is left.
   */
  public static SimpleRule baseStock(Workshop workshop, SolveOptions options) {
    return new BaseStockSearch(new Floor(ContinuousTime.finite(workshop)), options).tune();
  }

  /** Returns the rule that follows the best plan for machines that give their mean capacity. */
  public static SimpleRule meanCapacity(Workshop workshop, SolveOptions options) {
    Floor floor = new Floor(ContinuousTime.finite(workshop));
    return new SimpleRule(
        floor,
        routeShares(floor, floor.workshop.steadyRates()),
        MeanCapacityPlan.stocks(floor.workshop, options));
  }

  /** Returns the stocks that the rule tries to end a period with. */
  public Map<String, Double> targets(int period) {
    return Control.named(floor.stocks, targets[period]);
  }

  @Override
  public Rates rates(int period, MachineState state, Map<String, Double> stocks) {
    return rates(period, state, stocks, Map.of());
  }

  @Override
  public Rates rates(
      int period, MachineState state, Map<String, Double> stocks, Map<String, Double> demands) {
    Workshop workshop = floor.workshop;
    Control.Panel panel = new Control.Panel(floor);
    panel.period = period;
    Arrays.setAll(panel.down, m -> state.countDown(workshop.machines().get(m)));
    Arrays.setAll(panel.stocks, k -> stocks.getOrDefault(floor.stocks.get(k), 0.0));
    Arrays.setAll(
        panel.demand,
        p ->
            demands.getOrDefault(
                workshop.parts().get(p).name(), workshop.parts().get(p).demand(period)));
    control().steer(panel);
    List<String> routes = Arrays.stream(floor.lines).map(Floor.Line::name).toList();
    List<String> activities = floor.activities.stream().map(Floor.Activity::name).toList();
    return Rates.of(
        workshop,
        Control.named(routes, panel.release),
        Control.named(activities, panel.processing));
  }

  Control control() {
    return new Replenishment(floor, routeShares, targets);
  }

  /** Returns each route's share of its part in a steady flow; equal shares if there is none. */
  static double[] routeShares(Floor floor, Rates steady) {
    double[] made = new double[floor.lines.length];
    Map<Integer, Double> totals = new HashMap<>();
    for (int r = 0; r < made.length; r++) {
      made[r] = steady.release().getOrDefault(floor.lines[r].name(), 0.0) + Double.MIN_NORMAL;
      for (Floor.Station station : floor.lines[r].stations()) {
        made[r] *= station.operation().goodShare();
      }
      totals.merge(floor.lines[r].part(), made[r], Double::sum);
    }
    Arrays.setAll(made, r -> made[r] / totals.getOrDefault(floor.lines[r].part(), 1.0));
    return made;
  }
}
