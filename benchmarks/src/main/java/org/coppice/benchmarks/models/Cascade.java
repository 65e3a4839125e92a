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
 * Rivers of reservoirs that meet a demand with thermal plants, month by month. An inflow depends on
 * the two before it, so each reservoir has three states. Water is in acre-feet, energy in kWh and
 * cost in dollars.
 */
public final class Cascade {
  private static final int MONTHS = 24;
  private static final int OUTCOMES = 10;
  private static final int RIVER_LENGTH = 5;

  /** The weights of the last two inflows in the next. The rest of its mean is new water. */
  private static final double LAST_WEIGHT = 0.45;

  private static final double EARLIER_WEIGHT = 0.2;

  /** Each thermal plant can meet an eighth of the demand. */
  private static final double[] THERMAL_PRICES = {0.03, 0.06, 0.11, 0.24};

  private static final double SHORTAGE_PRICE = 1.5;

  /** A reservoir's data. Its mean flow is its own mean inflow and all that comes from upstream. */
  private record Plant(double meanInflow, double meanFlow, double volume, double yield) {}

  private record State(Expression stored, Expression lastInflow, Expression earlierInflow) {}

  private final SplittableRandom random;
  private final List<Plant> plants = new ArrayList<>();
  private final List<State> states = new ArrayList<>();

  private Cascade(int reservoirs, long seed) {
    random = new SplittableRandom(seed);
    for (int k = 0; k < reservoirs; k++) {
      double inflow = random.nextDouble(20_000, 90_000);
      double flow = inflow + (isHeadwater(k) ? 0 : plants.get(k - 1).meanFlow);
      Plant plant =
          new Plant(inflow, flow, flow * random.nextDouble(1, 4), random.nextDouble(80, 400));
      plants.add(plant);
      states.add(
          new State(Expression.of(plant.volume / 2), Expression.of(inflow), Expression.of(inflow)));
    }
  }

  /** Returns the program with this many reservoirs. */
  public static StochasticProgram program(int reservoirs, long seed) {
    checkArgument(reservoirs > 0, "a cascade needs a reservoir");
    Cascade cascade = new Cascade(reservoirs, seed);
    ProgramBuilder model = StochasticProgram.minimize("cascade-" + reservoirs);
    for (int month = 0; month < MONTHS; month++) {
      cascade.addMonth(model.addStage("month " + (month + 1)), month);
    }
    return model.build();
  }

  private void addMonth(StageBuilder stage, int month) {
    Expression.Builder supply = Expression.builder();
    List<Constraint> inflowRows = new ArrayList<>();
    Expression released = Expression.of(0);
    for (int k = 0; k < plants.size(); k++) {
      Plant plant = plants.get(k);
      State before = states.get(k);
      Variable inflow = stage.addVariable("inflow " + k);
      Variable lastInflow = stage.addVariable("last inflow " + k);
      Expression remembered =
          before.lastInflow.times(LAST_WEIGHT).plus(EARLIER_WEIGHT, before.earlierInflow);
      inflowRows.add(
          stage.addConstraint(
              "runoff " + k, inflow.minus(remembered).equalTo(newWater(plant, month))));
      stage.addConstraint("lag " + k, lastInflow.equalTo(before.lastInflow));

      Variable stored = stage.addVariable("stored " + k, 0, 0, plant.volume);
      Variable turbined = stage.addVariable("turbined " + k, 0, 0, 1.5 * plant.meanFlow);
      Expression arriving = isHeadwater(k) ? inflow : inflow.plus(released);
      released = turbined.plus(stage.addVariable("spilled " + k));
      stage.addConstraint(
          "water " + k, stored.plus(released).equalTo(before.stored.plus(arriving)));
      supply.add(plant.yield, turbined);
      states.set(k, new State(stored, inflow, lastInflow));
    }
    addDemand(stage, supply);
    if (month > 0) {
      stage.addRandom(weather(inflowRows, month));
    }
  }

  private void addDemand(StageBuilder stage, Expression.Builder supply) {
    double demand = 1.35 * plants.stream().mapToDouble(plant -> plant.yield * plant.meanFlow).sum();
    for (int k = 0; k < THERMAL_PRICES.length; k++) {
      supply.add(1, stage.addVariable("thermal " + k, THERMAL_PRICES[k], 0, demand / 8));
    }
    supply.add(1, stage.addVariable("shortage", SHORTAGE_PRICE));
    stage.addConstraint("demand", supply.build().equalTo(demand));
  }

  /** Most of the weather is common to all rivers, or it would average out in a large system. */
  private Distribution weather(List<Constraint> inflowRows, int month) {
    List<Outcome> outcomes = new ArrayList<>();
    for (int n = 0; n < OUTCOMES; n++) {
      double wetness = 2 * (n + 0.5) / OUTCOMES;
      Outcome.Builder outcome = Outcome.builder();
      for (int k = 0; k < plants.size(); k++) {
        double water = newWater(plants.get(k), month) * wetness * random.nextDouble(0.6, 1.4);
        outcome.set(Parameter.rhs(inflowRows.get(k)), water);
      }
      outcomes.add(outcome.build());
    }
    return Distribution.equallyLikely(outcomes);
  }

  private static double newWater(Plant plant, int month) {
    double season = 1 + 0.7 * StrictMath.sin(2 * Math.PI * month / 12);
    return (1 - LAST_WEIGHT - EARLIER_WEIGHT) * plant.meanInflow * season;
  }

  private static boolean isHeadwater(int reservoir) {
    return reservoir % RIVER_LENGTH == 0;
  }
}
