package org.coppice.analysis;

import java.util.Arrays;
import java.util.Optional;
import org.coppice.model.Outcome;
import org.coppice.model.Stage;
import org.coppice.model.StochasticProgram;
import org.coppice.model.Variable;
import org.coppice.solver.ConfidenceInterval;
import org.coppice.solver.Result;

/** Objective values on the extended line, and decisions as changes to a program. */
final class Values {
  private Values() {}

  /** Returns the value of having no feasible decision. */
  static double worst(StochasticProgram program) {
    return program.sense().sign() * Double.POSITIVE_INFINITY;
  }

  /** Returns the optimum: infinite if infeasible or unbounded, and NaN if it was not settled. */
  static double optimum(Result result) {
    return switch (result.status()) {
      case OPTIMAL -> result.objective();
      case INFEASIBLE -> worst(result.program());
      case UNBOUNDED -> -worst(result.program());
      default -> Double.NaN;
    };
  }

  /** Returns the changes that hold the first stage at a result's decisions. */
  static Outcome fixedFirstStage(Result result) {
    Outcome.Builder fixed = Outcome.builder();
    Stage first = result.program().stage(0);
    for (Variable variable : first.variables()) {
      double value = result.value(variable);
      fixed.fix(variable, first.isInteger(variable) ? Math.rint(value) : value);
    }
    return fixed.build();
  }

  /** Returns the interval for the mean, unless there are too few values or one is not finite. */
  static Optional<ConfidenceInterval> interval(double[] values, double level) {
    return values.length >= 2 && Arrays.stream(values).allMatch(Double::isFinite)
        ? Optional.of(ConfidenceInterval.ofMean(values, level))
        : Optional.empty();
  }
}
