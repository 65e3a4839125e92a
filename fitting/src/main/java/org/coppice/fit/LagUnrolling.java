package org.coppice.fit;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.coppice.model.Constraint;
import org.coppice.model.Distribution;
import org.coppice.model.Expression;
import org.coppice.model.Outcome;
import org.coppice.model.Parameter;
import org.coppice.model.ProgramBuilder;
import org.coppice.model.StageBuilder;
import org.coppice.model.Variable;

/** Writes an autoregression as an equation for each series and stage, with its lags as states. */
final class LagUnrolling implements Unrolling {
  private final Autoregression fit;
  private final ProgramBuilder model;
  private final int[] depths;

  /** For each series, its variables by step. Those before the first are the initial state. */
  private final List<Map<Integer, Variable>> values = new ArrayList<>();

  private int steps;

  LagUnrolling(Autoregression fit, ProgramBuilder model) {
    this.fit = fit;
    this.model = model;
    depths = IntStream.range(0, fit.series().size()).map(fit::depth).toArray();
    fit.series().forEach(name -> values.add(new HashMap<>()));
  }

  @Override
  public List<Variable> addVariables(StageBuilder stage, int period) {
    double lower = fit.isMultiplicative() ? 0 : Double.NEGATIVE_INFINITY;
    double[][] noise = fit.noise(period);
    List<Outcome.Builder> outcomes =
        IntStream.range(0, noise.length).mapToObj(n -> Outcome.builder()).toList();
    List<Variable> added = new ArrayList<>();
    for (int k = 0; k < depths.length; k++) {
      String name = fit.series().get(k);
      Variable value = stage.addVariable(name, 0, lower, Double.POSITIVE_INFINITY);
      Expression lags = lags(period, k);
      double intercept = fit.intercept(period, k);
      Constraint row = stage.addConstraint(name, value.minus(lags).equalTo(intercept));
      for (int n = 0; n < noise.length; n++) {
        Outcome.Builder outcome = outcomes.get(n);
        double drawn = noise[n][k];
        if (fit.isMultiplicative()) {
          outcome.set(Parameter.rhs(row), drawn * intercept);
          lags.terms()
              .forEach((lag, c) -> outcome.set(Parameter.coefficient(row, lag), -drawn * c));
        } else {
          outcome.set(Parameter.rhs(row), drawn + intercept);
        }
      }
      values.get(k).put(steps, value);
      added.add(value);
    }
    stage.addRandom(
        Distribution.discrete(
            outcomes.stream().map(Outcome.Builder::build).toList(),
            fit.noiseProbabilities(period)));
    steps++;
    return added;
  }

  @Override
  public void addChanges(StageBuilder stage, int period, Function<double[], Outcome> changes) {
    throw new IllegalArgumentException(
        "the values of an autoregression are variables, not outcomes; use addTo(stage)");
  }

  @Override
  public Map<Variable, Variable> carried(int first) {
    Map<Variable, Variable> carried = new LinkedHashMap<>();
    for (int k = 0; k < depths.length; k++) {
      for (int lag = 1; lag <= depths[k]; lag++) {
        carried.put(variable(k, first - lag), variable(k, steps - lag));
      }
    }
    return carried;
  }

  private Expression lags(int period, int series) {
    Expression.Builder sum = Expression.builder();
    for (int k = 0; k < depths.length; k++) {
      for (int lag = 1; lag <= depths[k]; lag++) {
        double coefficient = fit.coefficient(period, series, lag, k);
        if (coefficient != 0) {
          sum.add(coefficient, variable(k, steps - lag));
        }
      }
    }
    return sum.build();
  }

  private Variable variable(int series, int step) {
    if (step >= 0) {
      return requireNonNull(values.get(series).get(step));
    }
    String name = fit.series().get(series) + "[t-" + -step + "]";
    return values
        .get(series)
        .computeIfAbsent(step, k -> model.addInitialState(name, fit.initialValue(-step, series)));
  }
}
