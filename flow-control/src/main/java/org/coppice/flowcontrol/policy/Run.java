package org.coppice.flowcontrol.policy;

import java.io.Serializable;
import java.util.List;
import java.util.concurrent.CancellationException;
import java.util.function.BooleanSupplier;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import org.coppice.flowcontrol.Machine;
import org.coppice.flowcontrol.Part;
import org.coppice.flowcontrol.Workshop;
import org.coppice.flowcontrol.policy.Control.Panel;

/** One path of a workshop in continuous time. What it draws does not depend on the control. */
final class Run {
  /** The cost of each period, and the stocks at the end of each, period by period. */
  record Trace(double[] costs, double[] stocks, Tally tally) implements Serializable {}

  private final Floor floor;
  private final Workshop workshop;
  private final RandomGenerator random;
  private final Panel panel;

  /** For each single unreliable machine: its kind, its state, and how long that lasts. */
  private final int[] kind;

  private final boolean[] up;
  private final double[] timeToSwitch;

  Run(Floor floor, RandomGenerator random) {
    this.floor = floor;
    this.random = random;
    workshop = floor.workshop;
    panel = new Panel(floor);
    List<Machine> machines = workshop.machines();
    kind =
        IntStream.range(0, machines.size())
            .filter(m -> !machines.get(m).isReliable())
            .flatMap(m -> IntStream.generate(() -> m).limit(machines.get(m).count()))
            .toArray();
    up = new boolean[kind.length];
    timeToSwitch = new double[kind.length];
    int position = 0;
    for (int unit = 0; unit < kind.length; unit++) {
      position = unit > 0 && kind[unit] == kind[unit - 1] ? position + 1 : 0;
      enter(unit, position >= panel.down[kind[unit]]);
    }
  }

  Trace follow(Control control, BooleanSupplier stop) {
    Tally tally = new Tally(panel.demand.length, panel.down.length);
    Flow flow = new Flow(floor, panel, tally);
    int width = panel.stocks.length;
    double[] costs = new double[workshop.periods()];
    double[] levels = new double[costs.length * width];
    double time = 0;
    for (int period = 0; period < costs.length; period++) {
      panel.period = period;
      drawDemand();
      double before = tally.cost();
      for (double left = workshop.step(period); left > 0; ) {
        if (stop.getAsBoolean()) {
          throw new CancellationException();
        }
        double span = left;
        for (double wait : timeToSwitch) {
          span = Math.min(span, wait);
        }
        control.steer(panel);
        flow.advance(span, meanDiscount(time, span));
        age(span);
        left -= span;
        time += span;
      }
      costs[period] = tally.cost() - before;
      System.arraycopy(panel.stocks, 0, levels, period * width, width);
    }
    return new Trace(costs, levels, tally);
  }

  private double meanDiscount(double from, double span) {
    double decay = workshop.discountRate() * span;
    return decay == 0 ? 1 : Math.exp(-workshop.discountRate() * from) * -Math.expm1(-decay) / decay;
  }

  private void drawDemand() {
    for (int p = 0; p < panel.demand.length; p++) {
      Part part = workshop.parts().get(p);
      List<Part.DemandLevel> levels = part.demandLevels();
      panel.demand[p] = part.demand(panel.period);
      if (panel.period > 0 && levels.size() > 1) {
        double rest = random.nextDouble();
        int drawn = 0;
        while (drawn < levels.size() - 1 && (rest -= levels.get(drawn).probability()) >= 0) {
          drawn++;
        }
        panel.demand[p] = part.demand(panel.period, levels.get(drawn));
      }
    }
  }

  private void enter(int unit, boolean nowUp) {
    double rate = workshop.machines().get(kind[unit]).switchingRate(nowUp);
    up[unit] = nowUp;
    timeToSwitch[unit] = rate > 0 ? random.nextExponential() / rate : Double.POSITIVE_INFINITY;
  }

  private void age(double span) {
    for (int unit = 0; unit < up.length; unit++) {
      timeToSwitch[unit] -= span;
      if (timeToSwitch[unit] <= 0) {
        panel.down[kind[unit]] += up[unit] ? 1 : -1;
        enter(unit, !up[unit]);
      }
    }
  }
}
