package org.coppice.checker;

import java.util.Arrays;
import java.util.BitSet;
import java.util.IdentityHashMap;
import java.util.List;
import org.coppice.model.DiscreteDistribution;
import org.coppice.model.Distribution;
import org.coppice.model.Node;
import org.coppice.model.Outcome;
import org.coppice.model.Parameter.Kind;

/** Encloses each number of a stage over all its nodes and outcomes, without listing joint ones. */
final class Hull {
  final Template template;
  private final double[] least;
  private final double[] most;

  Hull(Template template, List<Node> nodes) {
    this.template = template;
    least = new double[template.slotCount()];
    most = new double[template.slotCount()];
    Arrays.fill(least, Double.POSITIVE_INFINITY);
    Arrays.fill(most, Double.NEGATIVE_INFINITY);
    IdentityHashMap<Distribution, BitSet> included = new IdentityHashMap<>();
    BitSet alwaysReplaced = new BitSet();
    alwaysReplaced.set(0, least.length);
    for (Node node : nodes) {
      BitSet replaced = include(node.data());
      for (Distribution distribution : node.distributions()) {
        replaced.or(included.computeIfAbsent(distribution, this::include));
      }
      alwaysReplaced.and(replaced);
    }
    for (int slot = 0; slot < least.length; slot++) {
      if (!alwaysReplaced.get(slot)) {
        include(slot, template.base(slot));
      }
    }
  }

  /** Includes the values of a distribution, and returns the slots that all its outcomes set. */
  private BitSet include(Distribution distribution) {
    List<Outcome> outcomes = ((DiscreteDistribution) distribution).outcomes();
    BitSet common = include(outcomes.get(0));
    outcomes.forEach(outcome -> common.and(include(outcome)));
    return common;
  }

  private BitSet include(Outcome outcome) {
    int[] slots = template.slots(outcome);
    BitSet replaced = new BitSet();
    for (int k = 0; k < slots.length; k++) {
      include(slots[k], outcome.value(k));
      replaced.set(slots[k]);
    }
    return replaced;
  }

  private void include(int slot, double value) {
    least[slot] = Math.min(least[slot], value);
    most[slot] = Math.max(most[slot], value);
  }

  Interval of(Kind kind, int index) {
    int slot = template.slot(kind, index);
    return new Interval(least[slot], most[slot]);
  }

  /** Returns the loosest bounds that any outcome gives a variable. */
  Interval bounds(int variable) {
    return Template.limits(
        of(Kind.LOWER_BOUND, variable).lower(), of(Kind.UPPER_BOUND, variable).upper());
  }

  /** Returns the loosest limits that any outcome gives a row. */
  Interval rowLimits(int row) {
    return template.rowLimits(row, of(Kind.RHS, row), of(Kind.RANGE, row).upper());
  }
}
