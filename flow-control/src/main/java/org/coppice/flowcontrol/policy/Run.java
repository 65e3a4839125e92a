package org.coppice.flowcontrol.policy;

import static java.util.Objects.requireNonNull;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CancellationException;
import java.util.function.BooleanSupplier;
import java.util.random.RandomGenerator;
import org.coppice.flowcontrol.Machine;
import org.coppice.flowcontrol.MachineState;
import org.coppice.flowcontrol.Operation;
import org.coppice.flowcontrol.Part;
import org.coppice.flowcontrol.Rates;
import org.coppice.flowcontrol.Route;
import org.coppice.flowcontrol.Workshop;

/** One path of a workshop in continuous time. Between events, the stocks move in straight lines. */
final class Run {
  /** The cost of each period, and the stocks at the end of each, period by period. */
  record Trace(double[] costs, double[] stocks) implements Serializable {
    double totalCost() {
      return Arrays.stream(costs).sum();
    }
  }

  private final Workshop workshop;
  private final RandomGenerator random;
  private final Map<String, Double> stocks;
  private final boolean[] up;
  private final double[] timeToSwitch;

  Run(Workshop workshop, RandomGenerator random) {
    this.workshop = workshop;
    this.random = random;
    stocks = new LinkedHashMap<>(workshop.initialStocks());
    up = new boolean[workshop.machines().size()];
    timeToSwitch = new double[up.length];
    for (int m = 0; m < up.length; m++) {
      enter(m, workshop.machines().get(m).isInitiallyUp());
    }
  }

  Trace follow(FeedbackLaw law, BooleanSupplier stop) {
    double[] costs = new double[workshop.periods()];
    double[] levels = new double[costs.length * stocks.size()];
    int recorded = 0;
    for (int period = 0; period < costs.length; period++) {
      for (double left = workshop.step(period); left > 0; ) {
        if (stop.getAsBoolean()) {
          throw new CancellationException();
        }
        double span = Math.min(left, Arrays.stream(timeToSwitch).min().orElseThrow());
        MachineState state = state();
        Rates rates = law.rates(period, state, Collections.unmodifiableMap(stocks));
        costs[period] += flow(period, state, rates, span);
        age(span);
        left -= span;
      }
      for (double level : stocks.values()) {
        levels[recorded++] = level;
      }
    }
    return new Trace(costs, levels);
  }

  private MachineState state() {
    List<String> down = new ArrayList<>();
    for (int m = 0; m < up.length; m++) {
      if (!up[m]) {
        down.add(workshop.machines().get(m).name());
      }
    }
    return MachineState.down(down);
  }

  private void enter(int index, boolean nowUp) {
    Machine machine = workshop.machines().get(index);
    double rate = machine.switchingRate(nowUp);
    up[index] = nowUp;
    timeToSwitch[index] = rate > 0 ? random.nextExponential() / rate : Double.POSITIVE_INFINITY;
  }

  private void age(double span) {
    for (int m = 0; m < up.length; m++) {
      timeToSwitch[m] -= span;
      if (timeToSwitch[m] <= 0) {
        enter(m, !up[m]);
      }
    }
  }

  /** Moves the stocks and returns their cost. A machine does no more than it can, or is fed. */
  private double flow(int period, MachineState state, Rates rates, double span) {
    Map<String, Double> finished = new HashMap<>();
    double cost = 0;
    for (Route route : workshop.routes()) {
      double arriving = span * rates.release().getOrDefault(route.name(), 0.0);
      for (int s = 0; s < route.operations().size(); s++) {
        Operation step = route.operations().get(s);
        String buffer = route.buffer(s);
        double speed =
            state.machinesDown().contains(step.machine())
                ? 0
                : 1 / Math.max(1, rates.load().getOrDefault(step.machine(), 0.0));
        double before = requireNonNull(stocks.get(buffer));
        double wanted = span * speed * rates.processing().getOrDefault(buffer, 0.0);
        double leaving = Math.min(wanted, before + arriving);
        double after = before + arriving - leaving;
        stocks.put(buffer, after);
        cost += step.wipCost() * meanPositive(before, after);
        arriving = leaving;
      }
      finished.merge(route.part(), arriving, Double::sum);
    }
    for (Part part : workshop.parts()) {
      double before = requireNonNull(stocks.get(part.name()));
      double after = before + finished.getOrDefault(part.name(), 0.0) - span * part.demand(period);
      stocks.put(part.name(), after);
      cost += part.inventoryCost() * meanPositive(before, after);
      cost += part.backlogCost() * meanPositive(-before, -after);
    }
    return cost * span;
  }

  /** Returns the mean of the positive part of a straight line. */
  private static double meanPositive(double start, double end) {
    double high = Math.max(start, end);
    double low = Math.min(start, end);
    if (low >= 0) {
      return (high + low) / 2;
    }
    return high <= 0 ? 0 : high * high / (2 * (high - low));
  }
}
