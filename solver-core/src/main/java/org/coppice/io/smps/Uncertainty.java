package org.coppice.io.smps;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.IntSummaryStatistics;
import java.util.List;
import java.util.Map;
import org.coppice.io.common.Budget;
import org.coppice.io.common.Place;
import org.coppice.io.common.ProbabilityRule;
import org.coppice.io.common.Warnings;
import org.coppice.io.smps.Stoch.Block;
import org.coppice.io.smps.Stoch.Change;
import org.coppice.io.smps.Stoch.Realization;
import org.coppice.model.Distribution;
import org.coppice.model.Outcome;
import org.coppice.model.Parameter;

/**
 * Attaches a stoch file's randomness to the stages. What is drawn and used within one stage becomes
 * a distribution. Only what has to be remembered from one stage to the next becomes nodes.
 */
final class Uncertainty {
  private final Templates templates;
  private final List<String> periods;
  private final ProbabilityRule rule;
  private final Warnings warnings;
  private final Budget budget = new Budget();
  private final Map<Parameter, Place> owners = new HashMap<>();
  private final List<Branch> roots = new ArrayList<>();

  Uncertainty(Templates templates, ProbabilityRule rule, Warnings warnings) {
    this.templates = templates;
    this.periods = templates.periods.names;
    this.rule = rule;
    this.warnings = warnings;
  }

  void attach(Stoch stoch, Omitted omitted, Place file) {
    stoch.blocks.forEach(this::addBlock);
    stoch.continuous.forEach(this::addContinuous);
    if (!stoch.scenarios.isEmpty()) {
      if (!owners.isEmpty()) {
        Place start = stoch.scenarios.values().iterator().next().realization().place();
        stoch.scenarios.values().forEach(scenario -> claim(scenario.realization(), start));
      }
      roots.add(new ScenarioTree(stoch.scenarios, periods, omitted, warnings, budget).grow(rule));
    }
    if (!roots.isEmpty()) {
      new BranchProduct(templates, file).addNodes(roots);
    }
  }

  private void addContinuous(Stoch.Continuous given) {
    Parameter parameter = given.distribution().parameters().get(0);
    int stage = parameter.stage();
    claim(parameter, given.place(), given.place());
    requireLater(stage, parameter.toString(), given.place());
    int period = parameter.kind() == Parameter.Kind.CONSTANT ? Periods.NONE : given.period();
    if (revealed(period, stage, parameter.toString(), given.place()) < stage) {
      throw given
          .place()
          .error("a continuous value that is known before its own period is not supported");
    }
    templates.program.stage(stage).addRandom(given.distribution());
  }

  private void addBlock(Block block) {
    IntSummaryStatistics stages = new IntSummaryStatistics();
    double sum = 0;
    int possible = 0;
    for (Realization realization : block.realizations()) {
      claim(realization, block.place());
      realization.changes().forEach(change -> stages.accept(change.stage()));
      sum += realization.probability();
      possible += realization.probability() > 0 ? 1 : 0;
    }
    double divisor = rule.divisor(sum, block.place(), block.subject());
    if (stages.getCount() == 0) {
      return;
    }
    double[] probabilities = new double[block.realizations().size()];
    for (int k = 0; k < probabilities.length; k++) {
      probabilities[k] = block.realizations().get(k).probability() / divisor;
    }
    if (possible == 1) {
      // What is certain needs no memory, and may even lie in the first period.
      for (int stage = stages.getMin(); stage <= stages.getMax(); stage++) {
        addDistribution(block, stage, probabilities);
        probabilities = certain(probabilities);
      }
      return;
    }
    requireLater(stages.getMin(), block.subject(), block.place());
    int first = revealed(block.period(), stages.getMin(), block.subject(), block.place());
    if (first == stages.getMax()) {
      addDistribution(block, first, probabilities);
    } else {
      roots.add(remembered(block, probabilities, first, stages.getMax()));
    }
  }

  private static double[] certain(double[] probabilities) {
    double[] signs = new double[probabilities.length];
    for (int k = 0; k < signs.length; k++) {
      signs[k] = Math.signum(probabilities[k]);
    }
    return signs;
  }

  private void addDistribution(Block block, int stage, double[] probabilities) {
    templates
        .program
        .stage(stage)
        .addRandom(Distribution.discrete(outcomes(block, stage), probabilities));
  }

  /** Returns the stage in which values become known, given the first stage that uses them. */
  private int revealed(int stated, int used, String subject, Place place) {
    if (stated == Periods.NONE || stated == used) {
      return used;
    }
    String fact =
        subject + " is drawn in period " + periods.get(stated) + " but first used in period ";
    if (stated > used) {
      throw place.error(fact + periods.get(used) + ", which is earlier");
    }
    warnings.add(
        "period " + (stated == 0 ? "first" : "early"),
        place,
        fact
            + periods.get(used)
            + (stated == 0
                ? "; it is drawn there instead, as the first period cannot be random"
                : "; it is taken as known early, though some readers ignore the stated period"));
    return stated == 0 ? used : stated;
  }

  private void requireLater(int stage, String subject, Place place) {
    if (stage == 0) {
      throw place.error(
          subject
              + " is random in the first period, "
              + periods.get(0)
              + ", which must be certain");
    }
  }

  /** Returns a graph that forks at stage {@code first}, and joins again after {@code last}. */
  private Branch remembered(Block block, double[] probabilities, int first, int last) {
    budget.spendNodes(periods.size() + (last - first + 1.0) * probabilities.length, block.place());
    Branch root = new Branch("", Outcome.none());
    List<Branch> tips = new ArrayList<>(List.of(root));
    for (int stage = 1; stage < periods.size(); stage++) {
      List<Branch> next = new ArrayList<>();
      if (stage < first || stage > last) {
        next.add(new Branch("", Outcome.none()));
        tips.forEach(tip -> tip.then(next.get(0), 1));
      } else {
        List<Outcome> outcomes = outcomes(block, stage);
        for (int k = 0; k < outcomes.size(); k++) {
          next.add(new Branch(Integer.toString(k + 1), outcomes.get(k)));
          if (probabilities[k] > 0) {
            tips.get(stage == first ? 0 : k)
                .then(next.get(k), stage == first ? probabilities[k] : 1);
          }
        }
      }
      tips = next;
    }
    return root;
  }

  /** Returns each realization's values in one stage. Later ones inherit from the first. */
  private List<Outcome> outcomes(Block block, int stage) {
    List<Outcome> outcomes = new ArrayList<>();
    for (Realization realization : block.realizations()) {
      Outcome.Builder own = Outcome.builder();
      for (Change change : realization.changes()) {
        if (change.stage() == stage) {
          own.set(change.element().parameter, change.value());
        }
      }
      Outcome outcome = outcomes.isEmpty() ? own.build() : outcomes.get(0).and(own.build());
      budget.spendValues(outcome.size() + 1, realization.place());
      outcomes.add(outcome);
    }
    return outcomes;
  }

  private void claim(Realization realization, Place owner) {
    for (Change change : realization.changes()) {
      claim(change.element().parameter, owner, new Place(owner.file(), change.line()));
    }
  }

  private void claim(Parameter parameter, Place owner, Place use) {
    Place earlier = owners.putIfAbsent(parameter, owner);
    if (earlier != null && earlier.line() != owner.line()) {
      throw use.error(parameter + " already has a distribution, at line " + earlier.line());
    }
  }
}
