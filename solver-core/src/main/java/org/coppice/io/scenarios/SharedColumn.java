package org.coppice.io.scenarios;

import java.util.List;
import org.coppice.io.common.Place;
import org.coppice.io.common.Warnings;
import org.coppice.io.scenarios.Study.Link;
import org.coppice.io.scenarios.Study.Scenario;
import org.coppice.io.smps.MpsFile.Column;
import org.jspecify.annotations.Nullable;

/** Makes one column of the copies that a node's scenarios have, as the extensive form does. */
final class SharedColumn {
  private final List<Scenario> scenarios;
  private final int stage;
  private final int position;
  private final Warnings warnings;

  SharedColumn(List<Scenario> scenarios, int stage, int position, Warnings warnings) {
    this.scenarios = scenarios;
    this.stage = stage;
    this.position = position;
    this.warnings = warnings;
  }

  /** Returns the column, or null if no file has it. */
  @Nullable Column merge(@Nullable Column master, double costFactor) {
    Column merged = master;
    for (Scenario scenario : scenarios) {
      Column copy = copyIn(scenario);
      if (copy != null) {
        merged = merged == null ? copy : intersect(merged, copy, master != null, scenario);
      }
    }
    if (merged == null) {
      return null;
    }
    return merged.withCost(
        (master == null ? 0 : master.cost()) + costFactor * meanCost(merged.name()));
  }

  private Column intersect(Column known, Column copy, boolean hasMaster, Scenario scenario) {
    Column both =
        new Column(
            known.name(),
            known.cost(),
            Math.max(known.lower(), copy.lower()),
            Math.min(known.upper(), copy.upper()),
            known.integer() || copy.integer(),
            known.line());
    // A subproblem's copy is usually looser than the master's, which is no disagreement.
    if (differ(both, known) || (!hasMaster && differ(both, copy))) {
      warnings.add(
          "shared bounds",
          new Place(scenario.mps().file(), copy.line()),
          "the files differ in the bounds or integrality of " + known.name() + "; all must hold");
    }
    return both;
  }

  private static boolean differ(Column one, Column other) {
    return one.lower() != other.lower()
        || one.upper() != other.upper()
        || one.integer() != other.integer();
  }

  /** A cost on which all agree is not rounded. */
  private double meanCost(String name) {
    double first = costIn(scenarios.get(0));
    double sum = 0;
    double weight = 0;
    Scenario dissenter = null;
    for (Scenario scenario : scenarios) {
      sum += scenario.probability() * costIn(scenario);
      weight += scenario.probability();
      dissenter = dissenter == null && costIn(scenario) != first ? scenario : dissenter;
    }
    if (dissenter != null) {
      Column copy = copyIn(dissenter);
      warnings.add(
          "shared cost",
          new Place(dissenter.mps().file(), copy == null ? 0 : copy.line()),
          "the scenarios that share "
              + name
              + " differ in its cost; it gets their mean, so a risk measure sees no spread");
    }
    return dissenter == null ? first : sum / weight;
  }

  private double costIn(Scenario scenario) {
    Column copy = copyIn(scenario);
    return copy == null ? 0 : copy.cost();
  }

  private @Nullable Column copyIn(Scenario scenario) {
    int column = scenario.links().get(stage).columns().get(position);
    return column == Link.ABSENT ? null : scenario.mps().columns().get(column);
  }
}
