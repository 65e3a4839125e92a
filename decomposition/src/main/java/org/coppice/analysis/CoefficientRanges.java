package org.coppice.analysis;

import com.google.common.collect.ImmutableMap;
import com.google.common.collect.Maps;
import java.util.Collections;
import java.util.DoubleSummaryStatistics;
import java.util.EnumMap;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.coppice.internal.Scaling;
import org.coppice.model.Constraint;
import org.coppice.model.DiscreteDistribution;
import org.coppice.model.Distribution;
import org.coppice.model.Node;
import org.coppice.model.Outcome;
import org.coppice.model.Stage;
import org.coppice.model.StochasticProgram;
import org.coppice.model.Variable;

/** The smallest and largest magnitudes in a program, zero and infinity aside. */
public final class CoefficientRanges {
  /** The kinds of number. */
  public enum Part {
    /** The constraints' coefficients. */
    MATRIX,
    /** The objective's coefficients, undiscounted. */
    COSTS,
    /** The right-hand sides and ranges. */
    RHS,
    /** The variables' bounds. */
    BOUNDS
  }

  /** Two magnitudes, both positive and finite. */
  public record Range(double smallest, double largest) {}

  private final Map<Part, DoubleSummaryStatistics> ranges = new EnumMap<>(Part.class);

  private CoefficientRanges(StochasticProgram program) {
    program.stages().forEach(this::add);
    Set<Distribution> seen = Collections.newSetFromMap(new IdentityHashMap<>());
    for (Node node : program.nodes()) {
      add(node.data());
      for (Distribution distribution : node.distributions()) {
        if (!(distribution instanceof DiscreteDistribution discrete)) {
          add(distribution.quantile(0.5));
        } else if (seen.add(discrete)) {
          discrete.outcomes().forEach(this::add);
        }
      }
    }
  }

  /** Looks at the templates and at every outcome; of a continuous distribution, at its median. */
  public static CoefficientRanges of(StochasticProgram program) {
    return new CoefficientRanges(program);
  }

  /** Returns what a solve would warn of: the numbers that look like rounding errors. */
  public static List<String> warnings(StochasticProgram program) {
    return Scaling.of(program).warnings();
  }

  /** Returns the range of each part that has one. */
  public Map<Part, Range> byPart() {
    return ImmutableMap.copyOf(
        Maps.transformValues(ranges, seen -> new Range(seen.getMin(), seen.getMax())));
  }

  private void add(Stage stage) {
    for (Variable variable : stage.variables()) {
      add(Part.COSTS, variable.cost());
      add(Part.BOUNDS, variable.lowerBound());
      add(Part.BOUNDS, variable.upperBound());
    }
    for (Constraint constraint : stage.constraints()) {
      add(Part.RHS, constraint.rhs());
      add(Part.RHS, constraint.range());
      constraint.terms().values().forEach(value -> add(Part.MATRIX, value));
    }
  }

  private void add(Outcome outcome) {
    for (int k = 0; k < outcome.size(); k++) {
      double value = outcome.value(k);
      switch (outcome.parameter(k).kind()) {
        case COEFFICIENT -> add(Part.MATRIX, value);
        case COST -> add(Part.COSTS, value);
        case RHS, RANGE -> add(Part.RHS, value);
        case LOWER_BOUND, UPPER_BOUND -> add(Part.BOUNDS, value);
        case CONSTANT -> {}
      }
    }
  }

  private void add(Part part, double value) {
    if (value != 0 && Double.isFinite(value)) {
      ranges.computeIfAbsent(part, key -> new DoubleSummaryStatistics()).accept(Math.abs(value));
    }
  }
}
