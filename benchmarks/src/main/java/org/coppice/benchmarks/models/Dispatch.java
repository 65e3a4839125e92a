package org.coppice.benchmarks.models;

import static com.google.common.base.Preconditions.checkArgument;

import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import org.coppice.model.Constraint;
import org.coppice.model.Distribution;
import org.coppice.model.Expression;
import org.coppice.model.Outcome;
import org.coppice.model.Parameter;
import org.coppice.model.ProgramBuilder;
import org.coppice.model.StageBuilder;
import org.coppice.model.StochasticProgram;
import org.coppice.model.Variable;

/**
 * Capacities are bought, and then dispatched by the hour through four seasons of random wind. An
 * hour has 15 rows, and the states do not depend on the number of hours. Power is in kW, energy in
 * kWh and cost in cents.
 */
public final class Dispatch {
  private static final int SEASONS = 4;
  private static final int OUTCOMES = 6;
  private static final int THERMAL_PLANTS = 7;
  private static final int WIND_FARMS = 3;
  private static final double MEAN_LOAD = 400_000;
  private static final double SHORTAGE_PRICE = 300;
  private static final double CHARGING_EFFICIENCY = 0.88;

  private final SplittableRandom random;
  private final int hours;
  private final List<Variable> thermal = new ArrayList<>();
  private final List<Variable> wind = new ArrayList<>();
  private final Variable batteryPower;
  private final Variable batteryEnergy;
  private Expression stored = Expression.of(0);

  private Dispatch(StageBuilder investment, int hours, long seed) {
    this.hours = hours;
    random = new SplittableRandom(seed);
    for (int k = 0; k < THERMAL_PLANTS; k++) {
      thermal.add(capacity(investment, "thermal " + k, 4.0 / (1 + k), MEAN_LOAD / 4));
    }
    for (int k = 0; k < WIND_FARMS; k++) {
      wind.add(capacity(investment, "wind " + k, random.nextDouble(1.6, 2), MEAN_LOAD));
    }
    batteryPower = capacity(investment, "battery power", 0.2, MEAN_LOAD);
    batteryEnergy = capacity(investment, "battery energy", 0.05, 12 * MEAN_LOAD);
  }

  /** Returns the program with this many hours in a season. */
  public static StochasticProgram program(int hours, long seed) {
    checkArgument(hours > 0, "a season needs an hour");
    ProgramBuilder model = StochasticProgram.minimize("dispatch-" + hours);
    Dispatch dispatch = new Dispatch(model.addStage("investment"), hours, seed);
    for (int season = 1; season <= SEASONS; season++) {
      dispatch.addSeason(model.addStage("season " + season));
    }
    return model.build();
  }

  /** Capacity is priced by the hour, so that the same mix pays at every size. */
  private Variable capacity(StageBuilder investment, String name, double hourlyPrice, double most) {
    return investment.addVariable(name, hourlyPrice * hours * SEASONS, 0, most);
  }

  private void addSeason(StageBuilder stage) {
    Parameter[][] availability = new Parameter[WIND_FARMS][hours];
    for (int hour = 0; hour < hours; hour++) {
      Expression.Builder supply = Expression.builder();
      for (int k = 0; k < THERMAL_PLANTS; k++) {
        String name = "thermal " + k + " at " + hour;
        Variable output = stage.addVariable(name, 2 + 0.5 * k * (k + 3));
        stage.addConstraint(name + " limit", output.atMost(thermal.get(k)));
        supply.add(1, output);
      }
      for (int k = 0; k < WIND_FARMS; k++) {
        String name = "wind " + k + " at " + hour;
        Variable output = stage.addVariable(name);
        Constraint limit =
            stage.addConstraint(name + " limit", output.minus(wind.get(k)).atMost(0));
        availability[k][hour] = Parameter.coefficient(limit, wind.get(k));
        supply.add(1, output);
      }
      supply.add(1, addBattery(stage, hour));
      supply.add(1, stage.addVariable("shortage at " + hour, SHORTAGE_PRICE));
      double daily = 1 + 0.3 * StrictMath.sin(2 * Math.PI * hour / 24);
      double load = MEAN_LOAD * daily * random.nextDouble(0.9, 1.1);
      stage.addConstraint("load at " + hour, supply.build().equalTo(load));
    }
    stage.addRandom(weather(availability));
  }

  /** Returns what the battery gives in this hour, less what it takes. */
  private Expression addBattery(StageBuilder stage, int hour) {
    Variable charge = stage.addVariable("charge at " + hour);
    Variable discharge = stage.addVariable("discharge at " + hour);
    Variable level = stage.addVariable("level at " + hour);
    stage.addConstraint("charge limit at " + hour, charge.atMost(batteryPower));
    stage.addConstraint("discharge limit at " + hour, discharge.atMost(batteryPower));
    stage.addConstraint("level limit at " + hour, level.atMost(batteryEnergy));
    stage.addConstraint(
        "storage at " + hour,
        level.equalTo(stored.plus(CHARGING_EFFICIENCY, charge).minus(discharge)));
    stored = level;
    return discharge.minus(charge);
  }

  /** Each outcome has its own mean wind, about which every farm wanders from hour to hour. */
  private Distribution weather(Parameter[][] availability) {
    List<Outcome> outcomes = new ArrayList<>();
    for (int n = 0; n < OUTCOMES; n++) {
      double mean = 0.2 + 0.4 * (n + 0.5) / OUTCOMES;
      Outcome.Builder outcome = Outcome.builder();
      for (Parameter[] farm : availability) {
        double anomaly = 0;
        for (Parameter hour : farm) {
          anomaly = 0.9 * anomaly + random.nextDouble(-0.2, 0.2);
          outcome.set(hour, -Math.max(0.01, Math.min(1, mean + anomaly)));
        }
      }
      outcomes.add(outcome.build());
    }
    return Distribution.equallyLikely(outcomes);
  }
}
