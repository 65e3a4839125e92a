package org.coppice.benchmarks.harness;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.StringJoiner;
import java.util.TreeMap;

/** Checks that the runs of one instance can all be right. */
final class Agreement {
  private Agreement() {}

  /** What a source says of the optimum. NaN says nothing. */
  private record Claim(String source, double lower, double upper) {}

  /** Returns what is wrong: failures, different verdicts, and values or bounds that conflict. */
  static List<String> faults(Instance instance, List<Run> runs, double tolerance) {
    List<String> faults = new ArrayList<>();
    Map<String, String> verdicts = new TreeMap<>();
    List<Claim> claims = new ArrayList<>();
    if (!Double.isNaN(instance.lowestOptimum())) {
      verdicts.put("optimal", "the list");
      claims.add(new Claim("the list", instance.lowestOptimum(), instance.highestOptimum()));
    }
    for (Run run : runs) {
      String name = run.configuration().name();
      if (run.failed()) {
        faults.add((name + " ended with " + run.status() + ". " + run.trace().remarks()).strip());
      } else if (run.hasVerdict()) {
        verdicts.putIfAbsent(run.status(), name);
      }
      if (run.status().equals("optimal")) {
        claims.add(optimum(run, tolerance));
      } else if (!run.failed() && !run.hasVerdict()) {
        claims.add(new Claim(name, run.exactBound("lower_bound"), run.exactBound("upper_bound")));
        // What cuts prove holds beside a statistical estimate too.
        double proved = run.trace().best();
        boolean lower = run.trace().key().equals("lower_bound");
        claims.add(new Claim(name, lower ? proved : Double.NaN, lower ? Double.NaN : proved));
      }
    }
    if (verdicts.size() > 1) {
      StringJoiner text = new StringJoiner(", but ");
      verdicts.forEach((verdict, source) -> text.add(source + " says " + verdict));
      faults.add(text.toString());
    }
    conflict(claims, tolerance).ifPresent(faults::add);
    return faults.stream().distinct().map(fault -> instance.name() + ": " + fault).toList();
  }

  /** A run that was asked for a gap wider than the tolerance claims only its bounds. */
  private static Claim optimum(Run run, double tolerance) {
    String name = run.configuration().name();
    return run.gap() > tolerance
        ? new Claim(name, run.number("lower_bound"), run.number("upper_bound"))
        : new Claim(name, run.number("objective"), run.number("objective"));
  }

  private static Optional<String> conflict(List<Claim> claims, double tolerance) {
    for (Claim high : claims) {
      for (Claim low : claims) {
        if (high.lower() - low.upper() > tolerance * (Math.abs(low.upper()) + 0.1)) {
          return Optional.of(
              "%s gives at least %s, but %s at most %s"
                  .formatted(high.source(), high.lower(), low.source(), low.upper()));
        }
      }
    }
    return Optional.empty();
  }
}
