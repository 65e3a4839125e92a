package org.coppice.flowcontrol.policy;

import java.util.Arrays;
import org.coppice.flowcontrol.Operation;
import org.coppice.flowcontrol.Part;
import org.coppice.flowcontrol.policy.Control.Panel;
import org.coppice.flowcontrol.policy.Floor.Activity;
import org.coppice.flowcontrol.policy.Floor.Line;
import org.coppice.flowcontrol.policy.Floor.Station;

/**
 * Moves the stocks in straight lines while the rates hold. A machine does no more than it can, than
 * it is fed, or than the next buffer has room for.
 */
final class Flow {
  /** A backlog below this share of a span's demand is an LP's rounding. */
  private static final double NO_BACKLOG = 1e-6;

  private final Floor floor;
  private final Panel panel;
  private final Tally tally;
  private final double[] speed;
  private final double[] wanted;
  private final double[] leaving;
  private final double[] finished;

  Flow(Floor floor, Panel panel, Tally tally) {
    this.floor = floor;
    this.panel = panel;
    this.tally = tally;
    speed = new double[panel.down.length];
    wanted = new double[floor.buffers];
    leaving = new double[floor.buffers];
    finished = new double[panel.demand.length];
  }

  /** Lets some time pass, whose cost counts {@code weight} times. */
  void advance(double span, double weight) {
    Arrays.fill(speed, 0);
    for (Activity activity : floor.activities) {
      speed[activity.machine()] += activity.time() * panel.processing[activity.number()];
    }
    for (int m = 0; m < speed.length; m++) {
      int up = floor.workshop.machines().get(m).count() - panel.down[m];
      speed[m] = speed[m] > up ? up / speed[m] : 1;
    }
    Arrays.fill(finished, 0);
    for (int r = 0; r < floor.lines.length; r++) {
      Line line = floor.lines[r];
      feed(line, span * panel.release[r], span);
      move(line, block(line, span * panel.release[r]), span, weight);
    }
    for (int p = 0; p < finished.length; p++) {
      deliver(p, span, weight);
    }
  }

  private void feed(Line line, double released, double span) {
    double arriving = released;
    for (Station station : line.stations()) {
      int b = station.buffer();
      wanted[b] = 0;
      for (Activity activity : station.activities()) {
        wanted[b] += span * speed[activity.machine()] * panel.processing[activity.number()];
      }
      leaving[b] = Math.min(wanted[b], panel.stocks[b] + arriving);
      arriving = station.operation().goodShare() * leaving[b];
    }
  }

  /** Holds each step back to the room after it, and returns how much of a release has room. */
  private double block(Line line, double released) {
    double room = Double.POSITIVE_INFINITY;
    for (int s = line.stations().length - 1; s >= 0; s--) {
      Operation step = line.stations()[s].operation();
      int b = line.stations()[s].buffer();
      leaving[b] = Math.min(leaving[b], room / step.goodShare());
      room = Math.max(0, step.capacity() - panel.stocks[b] + leaving[b]);
    }
    return Math.min(released, room);
  }

  private void move(Line line, double released, double span, double weight) {
    double arriving = released;
    for (Station station : line.stations()) {
      int b = station.buffer();
      double before = panel.stocks[b];
      double after = before + arriving - leaving[b];
      panel.stocks[b] = Math.max(0, Math.min(station.operation().capacity(), after));
      double held = span * (before + panel.stocks[b]) / 2;
      tally.workInProcess += held;
      tally.wipCost += weight * station.operation().wipCost() * held;
      double done = wanted[b] > 0 ? span * leaving[b] / wanted[b] : 0;
      for (Activity activity : station.activities()) {
        int m = activity.machine();
        tally.busy[m] += done * speed[m] * panel.processing[activity.number()] * activity.time();
      }
      arriving = station.operation().goodShare() * leaving[b];
    }
    finished[line.part()] += arriving;
  }

  private void deliver(int p, double span, double weight) {
    Part part = floor.workshop.parts().get(p);
    double demand = span * panel.demand[p];
    double before = panel.stocks[floor.buffers + p];
    double after = before + finished[p] - demand;
    panel.stocks[floor.buffers + p] = after;
    double held = span * meanPositive(before, after);
    double owed = span * meanPositive(-before, -after);
    tally.inventory[p] += held;
    tally.backlog[p] += owed;
    tally.inventoryCost += weight * part.inventoryCost() * held;
    tally.backlogCost += weight * part.backlogCost() * owed;
    tally.finished[p] += finished[p];
    tally.demanded[p] += demand;
    double noise =
        NO_BACKLOG * Math.max(demand, panel.demand[p] * floor.workshop.step(panel.period));
    tally.served[p] += demand * shareNotNegative(before + noise, after + noise);
  }

  private static double shareNotNegative(double start, double end) {
    double high = Math.max(start, end);
    double low = Math.min(start, end);
    return low >= 0 ? 1 : high <= 0 ? 0 : high / (high - low);
  }

  /** Returns the mean of the positive part of a straight line. */
  private static double meanPositive(double start, double end) {
    return shareNotNegative(start, end) * (Math.max(0, start) + Math.max(0, end)) / 2;
  }
}
