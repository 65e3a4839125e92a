package org.coppice.benders.partition;

import com.google.common.collect.Interner;
import com.google.common.collect.Interners;
import it.unimi.dsi.fastutil.HashCommon;
import it.unimi.dsi.fastutil.doubles.DoubleArrayList;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.coppice.benders.node.NodePoint;
import org.coppice.benders.pass.SamplePath;
import org.coppice.internal.Block;
import org.coppice.internal.ScaledProgram;
import org.coppice.model.DiscreteDistribution;
import org.coppice.model.Distribution;
import org.coppice.model.Node;
import org.coppice.model.Outcome;
import org.coppice.model.Parameter;

/**
 * What is random at a node. An outcome is an array with a value for each random parameter. At a
 * given state, all it does is to shift the right-hand sides of some rows.
 */
final class RandomRows {
  private static final int NO_STATE = -1;
  private static final double TAG_GRID = 0x1p10;
  private static final Interner<DoubleArrayList> KINDS = Interners.newWeakInterner();

  final List<Factor> factors = new ArrayList<>();

  /** The mean outcome. */
  final double[] mean;

  /**
   * All that a partition depends on. Stages of one kind share this object, and their partitions.
   */
  final DoubleArrayList kind;

  /** The stage's LP at each factor's first outcome. Shifts are measured from there. */
  final Block base;

  private final Node node;
  private final List<Parameter> parameters = new ArrayList<>();
  private final IntArrayList rows = new IntArrayList();

  /** For each parameter: its row's position in {@link #rows}, and the component it multiplies. */
  private final int[] slot;

  private final int[] component;
  private final double[] baseValue;

  /** The scaled shift for each unit by which a parameter exceeds its base value. */
  private final double[] unit;

  RandomRows(ScaledProgram scaled, Node node) {
    this.node = node;
    Outcome first = node.data();
    for (Distribution distribution : node.distributions()) {
      first = first.and(((DiscreteDistribution) distribution).outcomes().get(0));
    }
    base = scaled.block(node.stage(), first);
    node.distributions().forEach(distribution -> parameters.addAll(distribution.parameters()));
    slot = new int[parameters.size()];
    component = new int[slot.length];
    baseValue = new double[slot.length];
    unit = new double[slot.length];
    mean = new double[slot.length];
    DoubleArrayList signature = DoubleArrayList.of(slot.length, base.incoming);
    for (int p = 0; p < slot.length; p++) {
      locate(scaled, first, p);
      signature.addAll(DoubleArrayList.of(slot[p], baseValue[p], unit[p]));
    }
    int offset = 0;
    for (Distribution distribution : node.distributions()) {
      Factor factor = factor((DiscreteDistribution) distribution, offset);
      double[] own = factor.event(IntStream.range(0, factor.outcomes().length).toArray()).mean();
      System.arraycopy(own, 0, mean, offset, own.length);
      factors.add(factor);
      offset += own.length;
      signature.addAll(DoubleArrayList.of(factor.outcomes().length, own.length));
      signature.addAll(DoubleArrayList.wrap(factor.probabilities()));
      Arrays.stream(factor.outcomes()).map(DoubleArrayList::wrap).forEach(signature::addAll);
    }
    kind = KINDS.intern(signature);
  }

  private void locate(ScaledProgram scaled, Outcome first, int p) {
    Parameter parameter = parameters.get(p);
    int row = parameter.constraint().index();
    if (!rows.contains(row)) {
      rows.add(row);
    }
    slot[p] = rows.indexOf(row);
    baseValue[p] =
        first.valueOr(parameter, scaled.program().stage(node.stage()).baseValue(parameter));
    unit[p] = scaled.scaling().row(parameter.constraint());
    component[p] = NO_STATE;
    if (parameter.kind() == Parameter.Kind.COEFFICIENT) {
      component[p] = ~base.column[scaled.entryOf(parameter)];
      unit[p] *= -scaled.scaling().column(parameter.variable());
    }
  }

  private Factor factor(DiscreteDistribution distribution, int first) {
    double[][] outcomes = new double[distribution.outcomes().size()][];
    double[] probabilities = new double[outcomes.length];
    for (int o = 0; o < outcomes.length; o++) {
      Outcome outcome = distribution.outcomes().get(o);
      outcomes[o] = new double[distribution.parameters().size()];
      Arrays.setAll(
          outcomes[o], p -> outcome.valueOr(parameters.get(first + p), baseValue[first + p]));
      probabilities[o] = distribution.probability(o);
    }
    return new Factor(first, outcomes, probabilities);
  }

  /** Returns the number of rows that are shifted. */
  int count() {
    return rows.size();
  }

  /** Returns the components of the state that some parameter multiplies. */
  int[] switches() {
    return Arrays.stream(component).filter(k -> k != NO_STATE).distinct().toArray();
  }

  /** Returns each row's right-hand side at an outcome, less what the state adds to its left. */
  double[] sides(double[] state, double[] outcome) {
    double[] sides = new double[base.rows()];
    for (int row = 0; row < sides.length; row++) {
      sides[row] = base.rhs[row] - base.shift(row, state);
    }
    double[] shifts = shifts(0, outcome, multiplied(state));
    for (int k = 0; k < shifts.length; k++) {
      sides[rows.getInt(k)] += shifts[k];
    }
    return sides;
  }

  /** Returns what each parameter multiplies at a state: one of its components, or else 1. */
  double[] multiplied(double[] state) {
    double[] multiplied = new double[component.length];
    for (int p = 0; p < multiplied.length; p++) {
      multiplied[p] = component[p] == NO_STATE ? 1 : state[component[p]];
    }
    return multiplied;
  }

  /** Returns each row's shift, by the values of the parameters from {@code first} on. */
  double[] shifts(int first, double[] values, double[] multiplied) {
    double[] shifts = new double[count()];
    for (int k = 0; k < values.length; k++) {
      int p = first + k;
      shifts[slot[p]] += unit[p] * (values[k] - baseValue[p]) * multiplied[p];
    }
    return shifts;
  }

  /** Draws each factor's outcome for a path that tests the policy. */
  int[] draw(SamplePath path) {
    int[] drawn = new int[factors.size()];
    Arrays.setAll(drawn, f -> path.draw(factors.get(f).probabilities(), f, drawn.length));
    return drawn;
  }

  Node node() {
    return node;
  }

  /** Returns the draw in which every factor takes its rarest outcome. */
  int[] rarest() {
    return factors.stream().mapToInt(Factor::rarest).toArray();
  }

  /** Returns the outcome in which each factor takes the one at a position. */
  double[] outcome(int[] drawn) {
    double[] values = new double[mean.length];
    for (int f = 0; f < drawn.length; f++) {
      Factor factor = factors.get(f);
      System.arraycopy(factor.outcomes()[drawn[f]], 0, values, factor.first(), factor.size());
    }
    return values;
  }

  Outcome toOutcome(double[] values) {
    Outcome.Builder outcome = Outcome.builder();
    for (int p = 0; p < values.length; p++) {
      outcome.set(parameters.get(p), values[p]);
    }
    return node.data().and(outcome.build());
  }

  /** Returns the dual solution of an LP that was just solved at a state and an outcome. */
  Dual dualOf(NodePoint point, double[] state, double[] outcome) {
    Dual linear = dualOf(0, point.duals, state, outcome);
    double reached = linear.valueAt(state, shifts(0, outcome, multiplied(state)));
    return new Dual(point.value - reached, linear.slope(), linear.prices(), linear.tag());
  }

  /** Returns the dual solution with these duals of the rows, found at a state and an outcome. */
  Dual dualOf(double intercept, double[] duals, double[] state, double[] outcome) {
    double[] slope = new double[base.incoming];
    for (int row = 0; row < base.rows(); row++) {
      if (duals[row] != 0) {
        base.addStateRow(row, -duals[row], slope);
      }
    }
    double[] prices = new double[count()];
    for (int k = 0; k < prices.length; k++) {
      prices[k] = duals[rows.getInt(k)];
    }
    return new Dual(intercept, slope, prices, tag(outcome, multiplied(state)));
  }

  /**
   * Adds to an affine function of the state, whose intercept comes last, what some changes of
   * parameters are worth at these prices of the rows, times a weight.
   */
  void addEffect(
      int[] changed, double[] changes, double weight, double[] prices, double[] function) {
    for (int k = 0; k < changed.length; k++) {
      int p = changed[k];
      int term = component[p] == NO_STATE ? function.length - 1 : component[p];
      function[term] += weight * changes[k] * unit[p] * prices[slot[p]];
    }
  }

  /** Does the same for the change from the {@link #base} to an outcome. */
  void addEffect(double[] outcome, double[] prices, double[] function) {
    int[] all = new int[outcome.length];
    double[] changes = new double[outcome.length];
    for (int p = 0; p < outcome.length; p++) {
      all[p] = p;
      changes[p] = outcome[p] - baseValue[p];
    }
    addEffect(all, changes, 1, prices, function);
  }

  /**
   * Returns a number that two outcomes share if they do the same to the rows, each at its own
   * state. It is the same for a machine that stays down and one that fails.
   */
  int tag(double[] outcome, double[] multiplied) {
    double[] levels = new double[count()];
    for (int p = 0; p < outcome.length; p++) {
      levels[slot[p]] += unit[p] * outcome[p] * multiplied[p];
    }
    long hash = 0;
    for (double level : levels) {
      hash = HashCommon.mix(hash + (long) Math.rint(level * TAG_GRID));
    }
    return (int) hash;
  }
}
