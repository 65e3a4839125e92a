package org.coppice.benders;

import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import org.coppice.model.Distribution;
import org.coppice.model.Expression;
import org.coppice.model.Outcome;
import org.coppice.model.Parameter;
import org.coppice.model.ProgramBuilder;
import org.coppice.model.StageBuilder;
import org.coppice.model.StochasticProgram;
import org.coppice.model.Variable;

/**
 * Reservoirs that share nothing but the weather, written with all the slack that presolve removes.
 * Rain arrives half at once and half a stage later. Every number is whole in its own unit, so a
 * dynamic program for each reservoir gives the exact optimum.
 */
final class Valleys {
  private static final int CAPACITY = 5;
  private static final int MOST_RAIN = 2;
  private static final int START = 2;

  private final int count;
  private final int stages;
  private final int outcomes;
  private final double waterUnit;
  private final double moneyUnit;

  /** By stage and valley, and then by outcome. */
  private final int[][] prices;

  private final int[][][] rain;
  private final int[][][] turbine;

  Valleys(long seed, int count, int stages, int outcomes) {
    SplittableRandom random = new SplittableRandom(seed);
    this.count = count;
    this.stages = stages;
    this.outcomes = outcomes;
    waterUnit = Math.pow(10, random.nextInt(-2, 4));
    moneyUnit = Math.pow(10, random.nextInt(-2, 4));
    prices = new int[stages][];
    rain = new int[stages][count][];
    turbine = new int[stages][count][];
    for (int t = 0; t < stages; t++) {
      prices[t] = random.ints(count, 1, 10).toArray();
      for (int v = 0; v < count; v++) {
        rain[t][v] = random.ints(outcomes, 0, MOST_RAIN + 1).toArray();
        turbine[t][v] = random.ints(outcomes, 3, 5).toArray();
      }
    }
  }

  /** What the turbine does not make of a demand of 4 is bought. The first stage has outcome 0. */
  StochasticProgram program() {
    ProgramBuilder model = StochasticProgram.minimize("valleys");
    Expression[] volumes = new Expression[count];
    Expression[] lags = new Expression[count];
    for (int v = 0; v < count; v++) {
      volumes[v] = model.addInitialState("volume" + v, START * waterUnit);
      lags[v] = model.addInitialState("rain" + v, 0);
    }
    for (int t = 0; t < stages; t++) {
      StageBuilder stage = model.addStage("month " + t);
      List<Outcome.Builder> weather = new ArrayList<>();
      while (weather.size() < outcomes) {
        weather.add(Outcome.builder());
      }
      for (int v = 0; v < count; v++) {
        Variable fallen =
            stage.addVariable("rain" + v, 0, Double.NEGATIVE_INFINITY, Double.POSITIVE_INFINITY);
        Variable copy = stage.addVariable("copy" + v);
        Variable volume = stage.addVariable("volume" + v);
        Variable made = stage.addVariable("made" + v, 0, 0, turbine[t][v][0] * waterUnit);
        Variable bought = stage.addVariable("bought" + v, prices[t][v] * moneyUnit / waterUnit);
        Parameter falls =
            Parameter.rhs(
                stage.addConstraint("falls" + v, fallen.equalTo(rain[t][v][0] * waterUnit)));
        stage.addConstraint("copies" + v, copy.minus(volumes[v]).equalTo(0));
        stage.addConstraint("dam" + v, volume.atMost(CAPACITY * waterUnit));
        stage.addConstraint("demand" + v, made.plus(bought).atLeast(4 * waterUnit));
        stage.addConstraint("water" + v, volume.plus(made).atMost(copy.plus(fallen).plus(lags[v])));
        for (int k = 0; k < outcomes; k++) {
          weather.get(k).set(falls, rain[t][v][k] * waterUnit);
          weather.get(k).set(Parameter.upperBound(made), turbine[t][v][k] * waterUnit);
        }
        volumes[v] = volume;
        lags[v] = fallen;
      }
      if (t > 0) {
        stage.addRandom(
            Distribution.equallyLikely(weather.stream().map(Outcome.Builder::build).toList()));
      }
    }
    return model.build();
  }

  double optimum() {
    return optimumOver(outcomes);
  }

  /** Returns the optimum if only the first so many outcomes of each stage can happen. */
  double optimumOver(int possible) {
    double sum = 0;
    for (int v = 0; v < count; v++) {
      double[][] later = new double[CAPACITY + 1][MOST_RAIN + 1];
      for (int t = stages - 1; t >= 0; t--) {
        later = stepBack(t, v, t == 0 ? 1 : possible, later);
      }
      sum += later[START][0];
    }
    return sum * moneyUnit;
  }

  private double[][] stepBack(int t, int v, int possible, double[][] later) {
    double[][] now = new double[CAPACITY + 1][MOST_RAIN + 1];
    for (int volume = 0; volume <= CAPACITY; volume++) {
      for (int lag = 0; lag <= MOST_RAIN; lag++) {
        for (int k = 0; k < possible; k++) {
          int water = volume + lag + rain[t][v][k];
          double best = Double.POSITIVE_INFINITY;
          for (int made = 0; made <= Math.min(water, turbine[t][v][k]); made++) {
            best =
                Math.min(
                    best,
                    prices[t][v] * (4 - made)
                        + later[Math.min(CAPACITY, water - made)][rain[t][v][k]]);
          }
          now[volume][lag] += best / possible;
        }
      }
    }
    return now;
  }
}
