package org.coppice.flowcontrol;

import static com.google.common.base.Preconditions.checkArgument;

import com.google.common.collect.ImmutableMap;
import java.io.Serializable;
import java.util.LinkedHashMap;
import java.util.Map;

/** What a workshop does in one period, in parts per unit of time. Immutable. */
public final class Rates implements Serializable {
  private final Map<String, Double> release;
  private final Map<String, Double> processing;
  private final Map<String, Double> production;
  private final Map<String, Double> load;

  private Rates(Workshop workshop, Map<String, Double> release, Map<String, Double> processing) {
    Map<String, Double> finished = new LinkedHashMap<>();
    Map<String, Double> busy = new LinkedHashMap<>();
    workshop.parts().forEach(part -> finished.put(part.name(), 0.0));
    workshop.machines().forEach(machine -> busy.put(machine.name(), 0.0));
    for (Route route : workshop.routes()) {
      double rate = 0;
      for (int s = 0; s < route.operations().size(); s++) {
        Operation step = route.operations().get(s);
        rate = 0;
        for (int o = 0; o < step.options().size(); o++) {
          double own = processing.getOrDefault(route.activity(s, o), 0.0);
          busy.merge(
              step.options().get(o).machine(), step.options().get(o).time() * own, Double::sum);
          rate += step.goodShare() * own;
        }
      }
      finished.merge(route.part(), rate, Double::sum);
    }
    workshop.machines().forEach(m -> busy.computeIfPresent(m.name(), (name, t) -> t / m.count()));
    this.release = ImmutableMap.copyOf(release);
    this.processing = ImmutableMap.copyOf(processing);
    this.production = ImmutableMap.copyOf(finished);
    this.load = ImmutableMap.copyOf(busy);
  }

  /**
   * Returns the rates of a policy of one's own. Those left out are zero.
   *
   * @param release the rate into each route, by {@link Route#name}
   * @param processing the rate out of each buffer, by {@link Route#activity}
   */
  public static Rates of(
      Workshop workshop, Map<String, Double> release, Map<String, Double> processing) {
    Map<String, Double> routes = new LinkedHashMap<>();
    Map<String, Double> buffers = new LinkedHashMap<>();
    for (Route route : workshop.routes()) {
      routes.put(route.name(), 0.0);
      for (int s = 0; s < route.operations().size(); s++) {
        for (int o = 0; o < route.operations().get(s).options().size(); o++) {
          buffers.put(route.activity(s, o), 0.0);
        }
      }
    }
    return new Rates(workshop, fill(routes, release, "route"), fill(buffers, processing, "buffer"));
  }

  private static Map<String, Double> fill(
      Map<String, Double> all, Map<String, Double> given, String kind) {
    given.forEach(
        (name, rate) -> {
          checkArgument(rate >= 0 && Double.isFinite(rate), "%s cannot have rate %s", name, rate);
          if (all.replace(name, rate) == null) {
            throw new IllegalArgumentException(Names.unknown(kind, name, all.keySet()));
          }
        });
    return all;
  }

  /** Returns the rate at which raw parts enter each route. */
  public Map<String, Double> release() {
    return release;
  }

  /** Returns the rate at which parts are taken from each buffer, by {@link Route#activity}. */
  public Map<String, Double> processing() {
    return processing;
  }

  /** Returns the rate at which good parts of each kind are finished, over all its routes. */
  public Map<String, Double> production() {
    return production;
  }

  /** Returns the share of the time for which each machine works, as a mean over identical ones. */
  public Map<String, Double> load() {
    return load;
  }

  @Override
  public String toString() {
    return "release " + release + ", processing " + processing;
  }
}
