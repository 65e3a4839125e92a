package org.coppice.solver;

import com.google.common.collect.ImmutableMap;
import java.time.Duration;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.coppice.model.Sense;
import org.coppice.model.StochasticProgram;
import org.coppice.model.Variable;
import org.jspecify.annotations.Nullable;

/** What a solve found. Values are in the program's own sense and units. Immutable. */
public class Result {
  private final Status status;
  private final double objective;
  private final double lowerBound;
  private final double upperBound;
  private final @Nullable ConfidenceInterval interval;
  private final @Nullable NodeSolution solution;
  private final @Nullable Diagnosis diagnosis;
  private final StochasticProgram program;
  private final int iterations;
  private final long lpSolves;
  private final Duration elapsed;
  private final List<String> warnings;

  /** Creates a result from what a solver has collected. */
  protected Result(Builder source) {
    program = source.program;
    status = source.status;
    interval = source.interval;
    solution = source.solution;
    diagnosis = source.diagnosis;
    iterations = source.iterations;
    lpSolves = source.lpSolves;
    elapsed = source.elapsed;
    Set<String> all = new LinkedHashSet<>(program.warnings());
    all.addAll(source.warnings);
    warnings = List.copyOf(all);
    boolean minimize = program.sense() == Sense.MINIMIZE;
    double attained =
        Double.isNaN(source.objective)
            ? program.sense().sign() * Double.POSITIVE_INFINITY
            : source.objective + 0.0;
    double policySide =
        interval == null ? attained : minimize ? interval.upper() : interval.lower();
    objective = interval == null ? source.objective + 0.0 : interval.mean();
    lowerBound = minimize ? source.bound + 0.0 : policySide;
    upperBound = minimize ? policySide : source.bound + 0.0;
  }

  /** Starts a result. For those who implement {@link Solver}. */
  public static Builder builder(StochasticProgram program, Status status) {
    return new Builder(program, status);
  }

  /** Returns {@code (upper - lower) / (|lower| + 0.1)}, the rule of the POSTS test set. */
  public static double relativeGap(double lower, double upper) {
    return Double.isFinite(lower) && Double.isFinite(upper)
        ? (upper - lower) / (Math.abs(lower) + 0.1)
        : Double.POSITIVE_INFINITY;
  }

  /** Returns the program that was solved. */
  public final StochasticProgram program() {
    return program;
  }

  /** Returns how the solve ended. */
  public final Status status() {
    return status;
  }

  /** Returns the value of the best policy found, exact or estimated; NaN if there is none. */
  public final double objective() {
    return objective;
  }

  /** Returns the lower bound on the optimum; minus infinity if there is none. */
  public final double lowerBound() {
    return lowerBound;
  }

  /** Returns the upper bound on the optimum; infinity if there is none. */
  public final double upperBound() {
    return upperBound;
  }

  /** Returns the {@link #relativeGap} of the bounds. */
  public final double gap() {
    return relativeGap(lowerBound, upperBound);
  }

  /** Returns whether the policy's value is exact or an estimate. */
  public final BoundKind boundKind() {
    return interval == null ? BoundKind.EXACT : BoundKind.STATISTICAL;
  }

  /** Returns the interval for the policy's value, when that is an estimate. */
  public final Optional<ConfidenceInterval> confidenceInterval() {
    return Optional.ofNullable(interval);
  }

  /** Returns the root of the best policy's decisions, if a policy was found. */
  public final Optional<NodeSolution> solution() {
    return Optional.ofNullable(solution);
  }

  /** Returns the value of a first-stage variable, or throws if no policy was found. */
  public final double value(Variable variable) {
    if (solution == null) {
      throw new IllegalStateException("there is no solution: the status is " + status);
    }
    return solution.value(variable);
  }

  /** Returns the first-stage values by name, in the program's order; empty without a policy. */
  public final Map<String, Double> firstStage() {
    ImmutableMap.Builder<String, Double> values = ImmutableMap.builder();
    if (solution != null) {
      for (Variable variable : program.stage(0).variables()) {
        values.put(variable.name(), solution.value(variable));
      }
    }
    return values.buildOrThrow();
  }

  /** Returns the explanation of an infeasible program or a numerical failure. */
  public final Optional<Diagnosis> diagnosis() {
    return Optional.ofNullable(diagnosis);
  }

  /** Returns what the user should know or mend, such as numbers that look like rounding errors. */
  public final List<String> warnings() {
    return warnings;
  }

  /** Returns the number of iterations. */
  public final int iterations() {
    return iterations;
  }

  /** Returns the number of calls to the LP back end. */
  public final long lpSolves() {
    return lpSolves;
  }

  /** Returns the wall-clock time of the whole solve. */
  public final Duration elapsed() {
    return elapsed;
  }

  /**
   * Returns whether this and another result for the same program can both be true. Statistical
   * bounds contradict nothing.
   */
  public boolean agreesWith(Result other) {
    return Consistency.admits(this, other) && Consistency.admits(other, this);
  }

  @Override
  public String toString() {
    return status + " " + objective + " in [" + lowerBound + ", " + upperBound + "]";
  }

  /** Collects the parts of a result. */
  public static final class Builder {
    private final StochasticProgram program;
    private final Status status;
    private double objective = Double.NaN;
    private double bound;
    private @Nullable ConfidenceInterval interval;
    private @Nullable NodeSolution solution;
    private @Nullable Diagnosis diagnosis;
    private int iterations;
    private long lpSolves;
    private Duration elapsed = Duration.ZERO;
    private List<String> warnings = List.of();

    private Builder(StochasticProgram program, Status status) {
      this.program = program;
      this.status = status;
      bound = program.sense().sign() * Double.NEGATIVE_INFINITY;
    }

    /** Sets the exact value of the policy. */
    public Builder objective(double value) {
      objective = value;
      return this;
    }

    /** Sets the estimated value of the policy, in place of an exact one. */
    public Builder confidenceInterval(ConfidenceInterval value) {
      interval = value;
      return this;
    }

    /** Sets the value that no policy can beat. */
    public Builder provedBound(double value) {
      bound = value;
      return this;
    }

    /** Sets the policy's decisions. */
    public Builder solution(NodeSolution root) {
      solution = root;
      return this;
    }

    /** Sets the explanation of an infeasible program or a failure. */
    public Builder diagnosis(Diagnosis value) {
      diagnosis = value;
      return this;
    }

    /** Sets what the user should know or mend. */
    public Builder warnings(List<String> values) {
      warnings = List.copyOf(values);
      return this;
    }

    /** Sets what the solve took. */
    public Builder effort(int iterationCount, long lpSolveCount, Duration time) {
      iterations = iterationCount;
      lpSolves = lpSolveCount;
      elapsed = time;
      return this;
    }

    /** Returns the result. */
    public Result build() {
      return new Result(this);
    }
  }
}
