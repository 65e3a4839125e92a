package org.coppice.flowcontrol.policy;

import java.util.Arrays;
import org.coppice.flowcontrol.policy.Floor.Activity;
import org.coppice.flowcontrol.policy.Floor.Line;
import org.coppice.flowcontrol.policy.Floor.Station;

/**
 * Steers to target stocks, for one thread. Each step works at the rate that would, in one period,
 * meet the demand and bring all stocks after it to their targets together. A machine that cannot do
 * all that slows its steps in proportion, and passes what is left to their alternatives.
 */
final class Replenishment implements Control {
  /** Time that a starved step leaves unused goes to the others in a later round. */
  private static final int MOST_ROUNDS = 4;

  private static final double NO_TIME = 1e-9;

  private final Floor floor;
  private final double[] routeShares;
  private final double[][] targets;
  private final double[] wanted;
  private final double[] given;
  private final double[] asked;
  private final Activity[] chosen;
  private final double[] spare;
  private final double[] load;

  /**
   * Starts the control.
   *
   * @param routeShares each route's share of its part
   * @param targets by period, the stocks to end it with
   */
  Replenishment(Floor floor, double[] routeShares, double[][] targets) {
    this.floor = floor;
    this.routeShares = routeShares;
    this.targets = targets;
    wanted = new double[floor.buffers];
    given = new double[floor.buffers];
    asked = new double[floor.buffers];
    chosen = new Activity[floor.buffers];
    spare = new double[floor.workshop.machines().size()];
    load = new double[spare.length];
  }

  @Override
  public void steer(Panel panel) {
    double step = floor.workshop.step(panel.period);
    double[] target = targets[panel.period];
    for (int r = 0; r < floor.lines.length; r++) {
      Line line = floor.lines[r];
      int surplus = floor.buffers + line.part();
      double need =
          routeShares[r]
              * (panel.demand[line.part()] + (target[surplus] - panel.stocks[surplus]) / step);
      for (int s = line.stations().length - 1; s >= 0; s--) {
        int b = line.stations()[s].buffer();
        wanted[b] = need / line.stations()[s].operation().goodShare();
        need = wanted[b] + (target[b] - panel.stocks[b]) / step;
      }
    }
    Arrays.fill(given, 0);
    Arrays.fill(panel.processing, 0);
    Arrays.setAll(spare, m -> floor.workshop.machines().get(m).count() - panel.down[m]);
    boolean contested = true;
    for (int round = 0; round < MOST_ROUNDS && contested; round++) {
      ask(panel, step);
      contested = grant(panel, step);
    }
    for (int r = 0; r < floor.lines.length; r++) {
      int first = floor.lines[r].stations()[0].buffer();
      panel.release[r] = Math.max(0, given[first] - panel.stocks[first] / step);
    }
  }

  /** Has each step ask its first machine with time to spare, for as much as it could be fed. */
  private void ask(Panel panel, double step) {
    Arrays.fill(load, 0);
    for (Line line : floor.lines) {
      double arriving = Double.POSITIVE_INFINITY;
      for (Station station : line.stations()) {
        int b = station.buffer();
        int option = 0;
        while (option < station.activities().length - 1
            && spare[station.activities()[option].machine()] < NO_TIME) {
          option++;
        }
        chosen[b] = station.activities()[option];
        double possible = Math.min(wanted[b], arriving + panel.stocks[b] / step);
        asked[b] = spare[chosen[b].machine()] < NO_TIME ? 0 : Math.max(0, possible - given[b]);
        load[chosen[b].machine()] += asked[b] * chosen[b].time();
        arriving = (given[b] + asked[b]) * station.operation().goodShare();
      }
    }
  }

  /** Shares each machine's spare time out, and returns whether any had too little. */
  private boolean grant(Panel panel, double step) {
    boolean contested = false;
    for (int m = 0; m < load.length; m++) {
      contested |= load[m] > spare[m];
      load[m] = load[m] > spare[m] ? spare[m] / load[m] : 1;
    }
    for (Line line : floor.lines) {
      double arriving = Double.POSITIVE_INFINITY;
      for (Station station : line.stations()) {
        int b = station.buffer();
        int m = chosen[b].machine();
        double fed = arriving + panel.stocks[b] / step - given[b];
        double more = Math.max(0, Math.min(asked[b] * load[m], fed));
        given[b] += more;
        panel.processing[chosen[b].number()] += more;
        spare[m] = Math.max(0, spare[m] - more * chosen[b].time());
        arriving = given[b] * station.operation().goodShare();
      }
    }
    return contested;
  }
}
