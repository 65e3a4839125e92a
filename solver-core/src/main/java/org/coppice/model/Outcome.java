package org.coppice.model;

import static com.google.common.base.Preconditions.checkArgument;

import com.google.common.primitives.Doubles;
import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.SortedMap;
import java.util.StringJoiner;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** Values for some parameters, in place of those in the stage templates. Immutable and sorted. */
public final class Outcome implements Serializable {
  private static final Outcome NONE = new Outcome(new Parameter[0], new double[0]);

  private final Parameter[] parameters;
  private final double[] values;

  private Outcome(Parameter[] parameters, double[] values) {
    this.parameters = parameters;
    this.values = values;
  }

  /** Returns the outcome that changes nothing. */
  public static Outcome none() {
    return NONE;
  }

  /** Returns the outcome that changes one parameter. */
  public static Outcome of(Parameter parameter, double value) {
    return new Outcome(new Parameter[] {parameter.whole()}, new double[] {parameter.whole(value)});
  }

  /** Returns the outcome that gives each parameter the value at the same position. */
  public static Outcome of(List<Parameter> parameters, double... values) {
    checkArgument(
        parameters.size() == values.length,
        "there are %s values for %s parameters",
        values.length,
        parameters.size());
    Builder outcome = builder();
    for (int k = 0; k < values.length; k++) {
      outcome.set(parameters.get(k), values[k]);
      checkArgument(outcome.changes.size() > k, "%s is listed twice", parameters.get(k));
    }
    return outcome.build();
  }

  /** Starts an outcome that changes several parameters. */
  public static Builder builder() {
    return new Builder();
  }

  /** Returns the number of parameters changed. */
  public int size() {
    return parameters.length;
  }

  /** Returns the parameter at a position below {@link #size}. */
  public Parameter parameter(int position) {
    return parameters[position];
  }

  /** Returns the value at a position below {@link #size}. */
  public double value(int position) {
    return values[position];
  }

  /** Returns whether this outcome gives a parameter a value. */
  public boolean sets(Parameter parameter) {
    return Arrays.binarySearch(parameters, parameter) >= 0;
  }

  /** Returns the value given to a parameter, or {@code otherwise} if it is not changed. */
  public double valueOr(Parameter parameter, double otherwise) {
    int position = Arrays.binarySearch(parameters, parameter);
    return position >= 0 ? values[position] - parameter.origin() : otherwise;
  }

  /** Returns the changes of both outcomes. Where they overlap, those of {@code later} hold. */
  public Outcome and(Outcome later) {
    if (size() == 0 || later.size() == 0) {
      return size() == 0 ? later : this;
    }
    Parameter[] keys = new Parameter[size() + later.size()];
    double[] merged = new double[keys.length];
    int count = 0;
    int mine = 0;
    int theirs = 0;
    while (mine < size() || theirs < later.size()) {
      int order =
          mine == size()
              ? 1
              : theirs == later.size() ? -1 : parameters[mine].compareTo(later.parameters[theirs]);
      keys[count] = order < 0 ? parameters[mine] : later.parameters[theirs];
      merged[count++] = order < 0 ? values[mine] : later.values[theirs];
      mine += order <= 0 ? 1 : 0;
      theirs += order >= 0 ? 1 : 0;
    }
    return count == keys.length
        ? new Outcome(keys, merged)
        : new Outcome(Arrays.copyOf(keys, count), Arrays.copyOf(merged, count));
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof Outcome that
        && Arrays.equals(values, that.values)
        && Arrays.equals(parameters, that.parameters);
  }

  @Override
  public int hashCode() {
    return 31 * Arrays.hashCode(values) + Arrays.hashCode(parameters);
  }

  @Override
  public String toString() {
    StringJoiner text = new StringJoiner(", ", "{", "}");
    for (int k = 0; k < size(); k++) {
      text.add(parameters[k] + " = " + values[k]);
    }
    return text.toString();
  }

  /** Collects changes. A later value for a parameter replaces an earlier one. */
  public static final class Builder {
    private final SortedMap<Parameter, Double> changes = new TreeMap<>();

    private Builder() {}

    /** Sets a parameter. */
    public Builder set(Parameter parameter, double value) {
      changes.put(parameter.whole(), parameter.whole(value));
      return this;
    }

    /** Sets both bounds of a variable to one value. */
    public Builder fix(Variable variable, double value) {
      return set(Parameter.lowerBound(variable), value).set(Parameter.upperBound(variable), value);
    }

    /** Returns the changes so far. */
    public Outcome build() {
      return new Outcome(
          changes.keySet().toArray(new Parameter[0]), Doubles.toArray(changes.values()));
    }
  }
}
