package org.coppice.analysis;

import com.google.common.collect.ImmutableMap;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.coppice.benders.Policy;
import org.coppice.model.Parameter;
import org.coppice.model.Sense;
import org.coppice.model.StochasticProgram;
import org.coppice.model.Variable;
import org.coppice.solver.ConfidenceInterval;
import org.coppice.solver.Status;
import org.jspecify.annotations.Nullable;

/**
 * Statistical bounds on an optimum, in the program's own sense and units. Immutable.
 *
 * <p>When minimising, the lower bound comes from the replications and the upper one from the chosen
 * decisions; when maximising it is the other way round. The replications' side has no interval if a
 * sample was unbounded, and the decisions' side has none if they were infeasible on some path.
 */
public final class SampleAverageResult {
  private final StochasticProgram program;
  private final Status status;
  private final List<Replication> replications;
  private final double[] batchMeans;
  private final @Nullable Candidate candidate;
  private final double confidence;

  SampleAverageResult(Tally tally, Status status, double confidence) {
    this.program = tally.program;
    this.status = status;
    this.replications = List.copyOf(tally.replications);
    this.batchMeans = tally.batchMeans.stream().mapToDouble(Double::doubleValue).toArray();
    this.candidate = tally.best();
    this.confidence = confidence;
  }

  /**
   * Returns {@code CONVERGED} if both bounds have their interval, however wide the gap, and {@code
   * ITERATION_LIMIT} if all the work was done and one has none. {@code INFEASIBLE} means that a
   * sample is, and so the program. After {@code TIME_LIMIT} or {@code INTERRUPTED} the intervals
   * rest on the work that was finished.
   */
  public Status status() {
    return status;
  }

  /** Returns the interval for a value that is at most the optimum. */
  public Optional<ConfidenceInterval> lowerBound() {
    return Values.interval(
        program.sense() == Sense.MINIMIZE ? sampleBounds() : batchMeans, confidence);
  }

  /** Returns the interval for a value that is at least the optimum. */
  public Optional<ConfidenceInterval> upperBound() {
    return Values.interval(
        program.sense() == Sense.MINIMIZE ? batchMeans : sampleBounds(), confidence);
  }

  /**
   * Returns the interval for how much worse than optimal the chosen decisions are. It runs from 0
   * to the distance between the bounds' outer ends, so it holds at least at their level.
   */
  public Optional<ConfidenceInterval> gap() {
    return lowerBound().flatMap(lower -> upperBound().map(upper -> between(lower, upper)));
  }

  /** Returns the replications that were finished, in order. */
  public List<Replication> replications() {
    return replications;
  }

  /** Returns the chosen first-stage values by name, in the program's order; empty without any. */
  public Map<String, Double> firstStage() {
    ImmutableMap.Builder<String, Double> values = ImmutableMap.builder();
    if (candidate != null) {
      for (Variable variable : program.stage(0).variables()) {
        values.put(
            variable.name(),
            candidate.firstStage().valueOr(Parameter.lowerBound(variable), Double.NaN));
      }
    }
    return values.buildOrThrow();
  }

  /** Returns the policy that decides the later stages, if there are more than two. */
  public Optional<Policy> policy() {
    return Optional.ofNullable(candidate).map(Candidate::policy);
  }

  /** Returns the number of batches with a path on which the chosen decisions were infeasible. */
  public int infeasibleBatches() {
    return (int) Arrays.stream(batchMeans).filter(mean -> mean == Values.worst(program)).count();
  }

  private double[] sampleBounds() {
    return replications.stream().mapToDouble(Replication::bound).toArray();
  }

  private ConfidenceInterval between(ConfidenceInterval lower, ConfidenceInterval upper) {
    return new ConfidenceInterval(
        Math.max(0, upper.mean() - lower.mean()),
        0,
        Math.max(0, upper.upper() - lower.lower()),
        confidence,
        lower.samples() + upper.samples());
  }
}
