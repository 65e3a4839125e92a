package org.coppice.benders.strategy;

import static com.google.common.base.Preconditions.checkArgument;

import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import org.coppice.model.Variable;
import org.jspecify.annotations.Nullable;

/**
 * An affine function of a state, in the program's own sense and units. As an optimality cut it is
 * an optimistic bound on the future: below its cost in a minimum, above its value in a maximum. A
 * state is an array with one value for each of {@link #variables}. Immutable.
 */
public final class AffineCut implements Serializable {
  private final List<Variable> variables;
  private final double intercept;
  private final double[] slopes;

  private AffineCut(List<Variable> variables, double intercept, double[] slopes) {
    checkArgument(
        slopes.length == variables.size(),
        "a cut on %s variables cannot have %s slopes",
        variables.size(),
        slopes.length);
    boolean finite = Double.isFinite(intercept);
    for (double slope : slopes) {
      finite &= Double.isFinite(slope);
    }
    checkArgument(finite, "a cut's intercept and slopes must be finite");
    this.variables = List.copyOf(variables);
    this.intercept = intercept;
    this.slopes = slopes.clone();
  }

  /** Returns {@code intercept + slopes'state}. */
  public static AffineCut of(List<Variable> variables, double intercept, double... slopes) {
    return new AffineCut(variables, intercept, slopes);
  }

  /** Returns the variables that make up the state. */
  public List<Variable> variables() {
    return variables;
  }

  /** Returns the value at the state that is all zeros. */
  public double intercept() {
    return intercept;
  }

  /** Returns the slope in the state's component at this position. */
  public double slope(int position) {
    return slopes[position];
  }

  /** Returns the slope in a variable; zero if that is not part of the state. */
  public double slope(Variable variable) {
    int position = variables.indexOf(variable);
    return position < 0 ? 0 : slopes[position];
  }

  /** Returns a copy of the slopes. */
  public double[] slopes() {
    return slopes.clone();
  }

  /** Returns the value at a state. */
  public double valueAt(double... state) {
    checkArgument(state.length == slopes.length, "the state must have %s values", slopes.length);
    double value = intercept;
    for (int k = 0; k < slopes.length; k++) {
      value += slopes[k] * state[k];
    }
    return value;
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof AffineCut that
        && Double.compare(intercept, that.intercept) == 0
        && Arrays.equals(slopes, that.slopes)
        && variables.equals(that.variables);
  }

  @Override
  public int hashCode() {
    return 31 * Double.hashCode(intercept) + Arrays.hashCode(slopes);
  }

  @Override
  public String toString() {
    StringBuilder text = new StringBuilder().append(intercept);
    for (int k = 0; k < slopes.length; k++) {
      text.append(slopes[k] < 0 ? " - " : " + ").append(Math.abs(slopes[k])).append(' ');
      text.append(variables.get(k).name());
    }
    return text.toString();
  }
}
