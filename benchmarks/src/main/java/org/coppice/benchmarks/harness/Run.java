package org.coppice.benchmarks.harness;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.Optional;
import java.util.Set;
import org.coppice.solver.Result;

/**
 * What one solve did. A figure that it did not give is NaN.
 *
 * @param limit its time limit in seconds
 * @param answer its JSON; only a status of {@code error} or {@code killed} if it printed none
 * @param wallSeconds from its start to its exit
 * @param trace its bound against time, and what else it said
 */
record Run(
    Instance instance,
    Configuration configuration,
    Round round,
    double limit,
    JsonNode answer,
    double wallSeconds,
    double peakMebibytes,
    Trace trace) {
  /** The key of a policy's mean cost on the instance's paths. */
  static final String PATHS_MEAN = "paths_mean";

  /** The key of the seconds that a run took in all, once it is timed to an earlier moment. */
  static final String WHOLE_TIME = "whole_seconds";

  /** The key of the time limit, if the solver may have had a shorter one than it was given. */
  static final String OWN_LIMIT = "time_limit";

  private static final Set<String> VERDICTS = Set.of("optimal", "infeasible", "unbounded");

  /** The status of a run that has got to the bound that it was timed to. */
  private static final String REACHED = "reached";

  /** The resolution of the times that a process prints. */
  private static final double TICK = 0.01;

  /** Returns this run as of the moment when it reached a bound, if it did. */
  Run timedTo(double goal) {
    Optional<Trace.Point> point = trace.reaching(goal);
    if (point.isEmpty() || failed() || hasNoOptimum()) {
      return this;
    }
    ObjectNode timed = answer.deepCopy();
    timed.put(WHOLE_TIME, number("seconds"));
    timed
        .put("status", REACHED)
        .put("seconds", point.get().seconds() > 0 ? point.get().seconds() : TICK);
    timed
        .put(Cost.NODE_SOLVES.key, point.get().nodeSolves())
        .put(Cost.WORK.key, point.get().work());
    if (!timed.has(trace.key())) {
      timed.put(trace.key(), point.get().bound());
    }
    return withAnswer(timed);
  }

  Run withAnswer(JsonNode other) {
    return new Run(instance, configuration, round, limit, other, wallSeconds, peakMebibytes, trace);
  }

  /** Building the deterministic equivalent can be much of a short limit, and must not count. */
  Run withoutBuildingTime() {
    return ranOutOfTime() && number("lp_seconds") < limit
        ? new Run(
            instance,
            configuration,
            round,
            number("lp_seconds"),
            answer,
            wallSeconds,
            peakMebibytes,
            trace)
        : this;
  }

  String status() {
    return answer.path("status").asText();
  }

  double number(String key) {
    return answer.path(key).isNumber() ? answer.path(key).asDouble() : Double.NaN;
  }

  /** Returns a bound if it is proved. A statistical result does not say which of its two is. */
  double exactBound(String key) {
    return answer.path("bound_kind").asText().equals("exact") ? number(key) : Double.NaN;
  }

  /** Returns the bound that cuts prove. A run that was killed has only that of its last pass. */
  double bound() {
    if (hasNoOptimum()) {
      return Double.NaN;
    }
    return Double.isNaN(number(trace.key())) ? trace.best() : number(trace.key());
  }

  /** Returns the relative gap between its bounds, of which one may be statistical. */
  double gap() {
    double lower = number("lower_bound");
    double upper = number("upper_bound");
    return Double.isNaN(upper - lower) ? Double.NaN : Result.relativeGap(lower, upper);
  }

  boolean hasVerdict() {
    return VERDICTS.contains(status());
  }

  boolean hasNoOptimum() {
    return hasVerdict() && !status().equals("optimal");
  }

  /** Returns whether it got to what it was timed to. */
  boolean solved() {
    return hasVerdict() || status().equals(REACHED);
  }

  boolean ranOutOfTime() {
    return status().equals("time_limit") || status().equals("killed");
  }

  boolean failed() {
    return status().equals("error") || status().equals("numerical_failure");
  }

  /** Returns the time that is compared: the deterministic equivalent's leaves out building it. */
  double time() {
    if (ranOutOfTime()) {
      return limit;
    }
    return number(answer.has("lp_seconds") ? "lp_seconds" : "seconds");
  }
}
