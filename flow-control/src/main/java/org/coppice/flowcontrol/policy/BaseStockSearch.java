package org.coppice.flowcontrol.policy;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.coppice.flowcontrol.Machine;
import org.coppice.flowcontrol.Rates;
import org.coppice.flowcontrol.Workshop;
import org.coppice.flowcontrol.policy.Floor.Line;
import org.coppice.flowcontrol.policy.Floor.Station;
import org.coppice.solver.SolveOptions;

/**
 * Tunes base-stock levels by a compass search on fixed failures. A level is the stock's steady flow
 * times a cover, which is a time. First all buffers move together and all parts, then each part,
 * and the buffers of each machine, on their own.
 */
final class BaseStockSearch {
  /** The rates that one trial may set, over all its paths. It makes a search take seconds. */
  private static final double RATES_PER_TRIAL = 4e5;

  private static final int FEWEST_PATHS = 10;
  private static final int MOST_PATHS = 2000;
  private static final int MOST_STRIDES = 20;

  /** In units of the longest mean outage. */
  private static final double[] JOINT_STRIDES = {1, 0.5, 0.25, 0.125, 0.0625};

  private static final double[] OWN_STRIDES = {0.25, 0.0625};

  private final Floor floor;
  private final SolveOptions options;
  private final double[] routeShares;
  private final double[] flow;
  private final double outage;
  private final int paths;
  private double[] cover;
  private double best;

  BaseStockSearch(Floor floor, SolveOptions options) {
    this.floor = floor;
    this.options = options;
    Workshop workshop = floor.workshop;
    Rates steady = workshop.steadyRates();
    routeShares = SimpleRule.routeShares(floor, steady);
    flow = new double[floor.stocks.size()];
    for (Line line : floor.lines) {
      for (int s = 1; s < line.stations().length; s++) {
        for (Floor.Activity activity : line.stations()[s].activities()) {
          flow[line.stations()[s].buffer()] +=
              steady.processing().getOrDefault(activity.name(), 0.0);
        }
      }
      int surplus = floor.buffers + line.part();
      flow[surplus] = steady.production().getOrDefault(floor.stocks.get(surplus), 0.0);
    }
    double longest = 0;
    double events = workshop.periods();
    for (Machine machine : workshop.machines()) {
      longest = machine.isReliable() ? longest : Math.max(longest, 1 / machine.repairRate());
      events +=
          2 * machine.count() * machine.availability() * machine.failureRate() * workshop.horizon();
    }
    boolean randomDemand = workshop.parts().stream().anyMatch(p -> p.demandLevels().size() > 1);
    outage =
        Math.min(
            workshop.horizon(),
            longest == 0 || randomDemand ? Math.max(longest, workshop.step(0)) : longest);
    double affordable = RATES_PER_TRIAL / (events * (floor.activities.size() + 2));
    paths = (int) Math.max(FEWEST_PATHS, Math.min(MOST_PATHS, affordable));
    cover = new double[flow.length];
  }

  SimpleRule tune() {
    best = cost(cover);
    int[] buffers = IntStream.range(0, floor.buffers).filter(b -> flow[b] > 0).toArray();
    int[] parts = IntStream.range(floor.buffers, flow.length).toArray();
    for (double stride : JOINT_STRIDES) {
      move(parts, stride);
      move(buffers, stride);
    }
    for (double stride : OWN_STRIDES) {
      ownGroups().forEach(group -> move(group, stride));
    }
    return rule(cover);
  }

  private List<int[]> ownGroups() {
    Map<Integer, List<Integer>> byMachine = new LinkedHashMap<>();
    for (Line line : floor.lines) {
      for (Station station : line.stations()) {
        if (flow[station.buffer()] > 0) {
          byMachine
              .computeIfAbsent(station.activities()[0].machine(), unused -> new ArrayList<>())
              .add(station.buffer());
        }
      }
    }
    List<int[]> groups = new ArrayList<>();
    IntStream.range(floor.buffers, flow.length).forEach(part -> groups.add(new int[] {part}));
    byMachine.values().forEach(group -> groups.add(group.stream().mapToInt(b -> b).toArray()));
    return groups;
  }

  /** Strides up for as long as that pays, or else down. */
  private void move(int[] stocks, double stride) {
    for (int sign : new int[] {1, -1}) {
      int strides = 0;
      while (strides < MOST_STRIDES && improves(stocks, sign * stride * outage)) {
        strides++;
      }
      if (strides > 0) {
        return;
      }
    }
  }

  private boolean improves(int[] stocks, double change) {
    double[] trial = cover.clone();
    for (int stock : stocks) {
      trial[stock] = Math.max(0, trial[stock] + change);
    }
    double cost = Arrays.equals(trial, cover) ? best : cost(trial);
    if (cost >= best) {
      return false;
    }
    best = cost;
    cover = trial;
    return true;
  }

  private double cost(double[] trial) {
    SplittableRandom random = new SplittableRandom(~options.seed());
    Control control = rule(trial).control();
    double total = 0;
    for (int path = 0; path < paths; path++) {
      total += new Run(floor, random).follow(control, options::isCancelled).tally().cost();
    }
    return total;
  }

  /** From the customer back, each stock covers no more than the demand that is left. */
  private SimpleRule rule(double[] trial) {
    Workshop workshop = floor.workshop;
    double[][] targets = new double[workshop.periods()][flow.length];
    double left = 0;
    for (int period = targets.length - 1; period >= 0; period--) {
      for (Line line : floor.lines) {
        int surplus = floor.buffers + line.part();
        double covered = Math.min(left, trial[surplus]);
        targets[period][surplus] = flow[surplus] * covered;
        for (int s = line.stations().length - 1; s > 0; s--) {
          Station station = line.stations()[s];
          double own = Math.min(left - covered, trial[station.buffer()]);
          targets[period][station.buffer()] =
              Math.min(station.operation().capacity(), flow[station.buffer()] * own);
          covered += own;
        }
      }
      left += workshop.step(period);
    }
    return new SimpleRule(floor, routeShares, targets);
  }
}
