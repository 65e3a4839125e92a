package org.coppice.io.smps;

import static java.util.stream.Collectors.toSet;

import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Set;
import org.coppice.io.smps.Stoch.Change;
import org.coppice.io.smps.Stoch.Realization;
import org.coppice.io.smps.Stoch.Scenario;

/** Judges whether a stoch file without ENDATA is whole, as far as its data can tell. */
final class Completeness {
  /** What probabilities of three digits can lack by rounding. */
  private static final double ROUNDING = 1.001e-3;

  private Completeness() {}

  static boolean seemsWhole(Stoch stoch) {
    List<Scenario> scenarios = List.copyOf(stoch.scenarios.values());
    if (scenarios.isEmpty() && stoch.blocks.isEmpty()) {
      return !stoch.continuous.isEmpty();
    }
    return stoch.blocks.stream().allMatch(block -> seemsWhole(block.realizations(), 0))
        && (scenarios.isEmpty()
            || seemsWhole(
                scenarios.stream().map(Scenario::realization).toList(),
                scenarios.get(scenarios.size() - 1).period()));
  }

  /** No alternative is missing, and the last is not just a part of what another one lists. */
  private static boolean seemsWhole(List<Realization> alternatives, int fromStage) {
    DoubleSummaryStatistics probabilities =
        alternatives.stream()
            .mapToDouble(Realization::probability)
            .filter(probability -> probability > 0)
            .summaryStatistics();
    Set<Element> last = elements(alternatives.get(alternatives.size() - 1), fromStage);
    return 1 - probabilities.getSum() <= Math.min(ROUNDING, probabilities.getMin() / 2)
        && !last.isEmpty()
        && alternatives.stream()
            .map(other -> elements(other, fromStage))
            .noneMatch(other -> other.size() > last.size() && other.containsAll(last));
  }

  private static Set<Element> elements(Realization realization, int fromStage) {
    return realization.changes().stream()
        .filter(change -> change.stage() >= fromStage)
        .map(Change::element)
        .collect(toSet());
  }
}
