package org.coppice.benchmarks.harness;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.Set;

/**
 * What one process did. A figure that it did not give is NaN.
 *
 * @param limit its time limit in seconds
 * @param answer its JSON; only a status of {@code error} or {@code killed} if it printed none
 * @param wallSeconds from its start to its exit
 * @param message what it said when it failed
 */
record Run(
    Instance instance,
    Configuration configuration,
    int repeat,
    double limit,
    JsonNode answer,
    double wallSeconds,
    double peakMebibytes,
    String message) {
  private static final Set<String> VERDICTS = Set.of("optimal", "infeasible", "unbounded");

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

  boolean solved() {
    return VERDICTS.contains(status());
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
