package org.coppice.io.smps;

import static org.coppice.io.smps.CardWriter.number;

import java.io.IOException;
import org.coppice.io.smps.Element.Mode;
import org.coppice.model.ContinuousDistribution;
import org.coppice.model.DiscreteDistribution;
import org.coppice.model.Distribution;
import org.coppice.model.Outcome;
import org.coppice.model.Parameter;

/** Writes INDEP and BLOCKS sections. */
final class DistributionWriter {
  private final CardWriter cards;
  private final Layout layout;
  private final Labels labels;

  DistributionWriter(CardWriter cards, Layout layout, Labels labels) {
    this.cards = cards;
    this.layout = layout;
    this.labels = labels;
  }

  void write() throws IOException {
    boolean allSingle =
        layout.independent.stream().allMatch(distribution -> distribution.parameters().size() <= 1);
    int blocks = 0;
    for (Distribution distribution : layout.independent) {
      if (distribution instanceof ContinuousDistribution continuous) {
        writeContinuous(continuous);
      } else if (allSingle && distribution.parameters().size() == 1) {
        writeSingle((DiscreteDistribution) distribution);
      } else if (!distribution.parameters().isEmpty()) {
        writeBlock((DiscreteDistribution) distribution, "B" + ++blocks);
      }
    }
  }

  private void writeContinuous(ContinuousDistribution distribution) throws IOException {
    Parameter parameter = distribution.parameters().get(0);
    Layout.Law law = Layout.Law.of(distribution, layout.coreValue(parameter));
    cards.section("INDEP", law.name() + (law.mode() == Mode.REPLACE ? "" : " " + law.mode()));
    cards.line(labels.line(parameter, law.first(), period(parameter), number(law.second())));
  }

  private void writeSingle(DiscreteDistribution distribution) throws IOException {
    Parameter parameter = distribution.parameters().get(0);
    cards.section("INDEP", "DISCRETE");
    for (int k = 0; k < distribution.outcomes().size(); k++) {
      double value = valueIn(distribution.outcomes().get(k), parameter);
      cards.line(
          labels.line(parameter, value, period(parameter), number(distribution.probability(k))));
    }
  }

  /** Every realization is written in full, so that nothing depends on what it inherits. */
  private void writeBlock(DiscreteDistribution distribution, String name) throws IOException {
    cards.section("BLOCKS", "DISCRETE");
    for (int k = 0; k < distribution.outcomes().size(); k++) {
      cards.line(
          "BL",
          name,
          period(distribution.parameters().get(0)),
          number(distribution.probability(k)));
      for (Parameter parameter : distribution.parameters()) {
        cards.line(
            labels.line(parameter, valueIn(distribution.outcomes().get(k), parameter), "", ""));
      }
    }
  }

  private double valueIn(Outcome outcome, Parameter parameter) {
    return outcome.valueOr(parameter, layout.coreValue(parameter));
  }

  private String period(Parameter parameter) {
    return labels.periods.get(parameter.stage());
  }
}
