package org.coppice.benders.cuts;

import static com.google.common.base.Preconditions.checkArgument;

import java.util.List;
import org.coppice.benders.strategy.AffineCut;
import org.coppice.internal.ScaledProgram;
import org.coppice.model.Variable;
import org.jspecify.annotations.Nullable;

/** Converts the states that enter a stage, and cuts on them, to and from the program's units. */
public final class StateUnits {
  private final List<Variable> variables;
  private final double[] columns;
  private final double cost;

  public StateUnits(ScaledProgram scaled, int stage) {
    variables = scaled.incomingState(stage);
    columns = new double[variables.size()];
    for (int k = 0; k < columns.length; k++) {
      columns[k] = scaled.scaling().column(variables.get(k));
    }
    cost = scaled.scaling().cost();
  }

  public List<Variable> variables() {
    return variables;
  }

  /** Returns scaled cost per unit of the objective; negative in a maximum. */
  public double costUnit() {
    return cost;
  }

  /** Returns the size in the program of each scaled component's unit. */
  public double[] stateUnits() {
    return columns.clone();
  }

  public double[] unscale(double[] state) {
    double[] result = new double[columns.length];
    for (int k = 0; k < result.length; k++) {
      result[k] = state[k] * columns[k];
    }
    return result;
  }

  /** Returns an optimality cut in the program's units. Scales are powers of two, so it is exact. */
  public AffineCut unscale(Cut cut) {
    double[] slopes = new double[columns.length];
    for (int k = 0; k < slopes.length; k++) {
      slopes[k] = cut.slope()[k] / (cost * columns[k]) + 0.0;
    }
    return AffineCut.of(variables, cut.intercept() / cost + 0.0, slopes);
  }

  public double[] scale(double[] state) {
    checkArgument(state.length == columns.length, "the state must have %s values", columns.length);
    double[] result = new double[columns.length];
    for (int k = 0; k < result.length; k++) {
      checkArgument(!Double.isNaN(state[k]), "a state cannot hold NaN");
      result[k] = state[k] / columns[k];
    }
    return result;
  }

  /** Returns another stage's scaled state as one of this stage; null unless their names agree. */
  public double @Nullable [] carry(double[] state, StateUnits from) {
    if (state.length != columns.length) {
      return null;
    }
    double[] result = new double[columns.length];
    for (int k = 0; k < result.length; k++) {
      if (!variables.get(k).name().equals(from.variables.get(k).name())) {
        return null;
      }
      result[k] = state[k] * from.columns[k] / columns[k];
    }
    return result;
  }

  /** Returns a scaled optimality cut. */
  public Cut scale(AffineCut cut) {
    checkArgument(
        cut.variables().equals(variables), "the cut must be on the variables %s", variables);
    double[] slope = cut.slopes();
    for (int k = 0; k < slope.length; k++) {
      slope[k] *= cost * columns[k];
    }
    return new Cut(cut.intercept() * cost, slope, false);
  }
}
