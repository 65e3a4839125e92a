package org.coppice.benders.inner;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.coppice.benders.cuts.AffineTable;
import org.coppice.benders.cuts.Cut;
import org.coppice.benders.cuts.CutStore;
import org.coppice.benders.cuts.FeasibilityCuts;
import org.coppice.benders.layout.Group;
import org.coppice.benders.node.Accuracy;
import org.coppice.internal.Risk;
import org.coppice.lp.LpStatus;
import org.jspecify.annotations.Nullable;

/** Turns what was found below a fork into cuts. */
final class OuterCuts {
  /**
   * An optimality cut for a group.
   *
   * @param weights with which each child of the fork counts in it
   */
  record Made(Cut cut, double[] weights) {}

  private final Survey survey;
  private final CutStore store;
  private final AffineTable.Scan scan = new AffineTable.Scan();

  OuterCuts(Survey survey) {
    this.survey = survey;
    store = survey.cuts();
  }

  /** Stores the cuts that are new, and returns whether all children are feasible. */
  boolean add(Fork fork, double[] state, Probe.Below[] below) {
    boolean feasible = true;
    for (int k = 0; k < below.length; k++) {
      feasible &= below[k].isFeasible();
      if (below[k].status() == LpStatus.INFEASIBLE) {
        Group group = fork.future().groups()[fork.children()[k].group()];
        FeasibilityCuts.add(store, group, state, below[k].value(), below[k].slope());
      }
    }
    for (int g = 0; g < fork.future().groups().length; g++) {
      Made made = make(fork, g, state, below);
      if (made != null) {
        addIfNew(fork.future().groups()[g], made.cut, state);
      }
    }
    return feasible;
  }

  /** Stores a cut if it beats the pool at a state, and returns whether it did. */
  boolean addIfNew(Group group, Cut cut, double[] state) {
    boolean gains =
        new Accuracy(survey.tolerances.cut(), 0, false)
            .exceeds(
                cut.valueAt(state) - cut.roundingAt(state),
                store.optimality(group).valueAt(state, scan));
    if (gains) {
      store.add(new CutStore.Entry(group.id(), cut));
    }
    return gains;
  }

  /** Returns the cut of one group, or null unless all its children have a bound. */
  static @Nullable Made make(Fork fork, int group, double[] state, Probe.Below[] below) {
    int[] members =
        IntStream.range(0, below.length).filter(k -> fork.children()[k].group() == group).toArray();
    if (!Arrays.stream(members).allMatch(k -> below[k].isBound())) {
      return null;
    }
    double mass = fork.future().weights()[group];
    double[] values = Arrays.stream(members).mapToDouble(k -> below[k].value()).toArray();
    Risk.Weighting weighting =
        fork.risk()
            .weigh(
                Arrays.stream(members).mapToDouble(k -> fork.probabilities()[k] / mass).toArray(),
                values);
    double[] weights = new double[below.length];
    double[] slope = new double[state.length];
    double size = 0;
    for (int m = 0; m < members.length; m++) {
      Probe.Below child = below[members[m]];
      double weight = weighting.weights()[m];
      weights[members[m]] = weight;
      size += weight * child.size();
      Arrays.setAll(slope, k -> slope[k] + weight * child.slope()[k]);
    }
    return new Made(Cut.safelyBelow(state, weighting.value(values), size, slope, false), weights);
  }
}
