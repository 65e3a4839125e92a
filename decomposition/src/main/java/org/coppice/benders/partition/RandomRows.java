package org.coppice.benders.partition;

import it.unimi.dsi.fastutil.doubles.DoubleArrayList;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import org.coppice.benders.node.NodeLp;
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

  final List<Factor> factors = new ArrayList<>();

  /** The mean outcome. */
  final double[] mean;

  /** All that a partition depends on. Stages with equal signatures share their partitions. */
  final DoubleArrayList signature = new DoubleArrayList();

  private final Node node;
  private final Block base;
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
    base = scaled.block(node.stage(), node.data());
    node.distributions().forEach(distribution -> parameters.addAll(distribution.parameters()));
    slot = new int[parameters.size()];
    component = new int[slot.length];
    baseValue = new double[slot.length];
    unit = new double[slot.length];
    mean = new double[slot.length];
    signature.add(slot.length);
    for (int p = 0; p < slot.length; p++) {
      locate(scaled, p);
      signature.addAll(DoubleArrayList.of(slot[p], baseValue[p], unit[p]));
    }
    int first = 0;
    for (Distribution distribution : node.distributions()) {
      Factor factor = factor((DiscreteDistribution) distribution, first);
      double[] own = factor.event(IntStream.range(0, factor.outcomes().length).toArray()).mean();
      System.arraycopy(own, 0, mean, first, own.length);
      factors.add(factor);
      first += own.length;
      signature.addAll(DoubleArrayList.of(factor.outcomes().length, own.length));
      signature.addAll(DoubleArrayList.wrap(factor.probabilities()));
      Arrays.stream(factor.outcomes()).map(DoubleArrayList::wrap).forEach(signature::addAll);
    }
  }

  private void locate(ScaledProgram scaled, int p) {
    Parameter parameter = parameters.get(p);
    int row = parameter.constraint().index();
    if (!rows.contains(row)) {
      rows.add(row);
    }
    slot[p] = rows.indexOf(row);
    baseValue[p] =
        node.data().valueOr(parameter, scaled.program().stage(node.stage()).baseValue(parameter));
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

  /** Draws each factor's outcome. With some probability, one factor then takes its rarest. */
  int[] draw(RandomGenerator random, double shock) {
    int[] drawn = new int[factors.size()];
    Arrays.setAll(drawn, f -> factors.get(f).draw(random));
    if (drawn.length > 0 && random.nextDouble() < shock) {
      int hit = random.nextInt(drawn.length);
      drawn[hit] = factors.get(hit).rarest();
    }
    return drawn;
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
  Dual dualOf(NodeLp lp, double[] state, double[] outcome) {
    double[] duals = lp.point.duals;
    double[] slope = new double[state.length];
    for (int row = 0; row < base.rows(); row++) {
      if (duals[row] != 0) {
        base.addStateRow(row, -duals[row], slope);
      }
    }
    double[] prices = new double[count()];
    Arrays.setAll(prices, k -> duals[rows.getInt(k)]);
    double reached =
        new Dual(0, slope, prices).valueAt(state, shifts(0, outcome, multiplied(state)));
    return new Dual(lp.point.value - reached, slope, prices);
  }

  /**
   * Adds {@code weight} times what an outcome adds to a dual's slope, and returns as many times
   * what it adds to the intercept.
   */
  double addEffect(Dual dual, double[] outcome, double weight, double[] slope) {
    double intercept = 0;
    for (int p = 0; p < outcome.length; p++) {
      double term = weight * dual.prices()[slot[p]] * unit[p] * (outcome[p] - baseValue[p]);
      if (component[p] == NO_STATE) {
        intercept += term;
      } else {
        slope[component[p]] += term;
      }
    }
    return intercept;
  }
}
