package org.coppice.benders.integer;

import java.util.List;
import org.coppice.benders.integer.space.Finding;
import org.coppice.benders.integer.tree.Referee;
import org.coppice.benders.integer.tree.RoundingCuts;
import org.coppice.benders.method.Run;
import org.coppice.benders.tuning.IntegerTuning;

/**
 * Cuts off fractional first stages of a program whose later stages are linear: by rounding its
 * cuts, and with two stages also by Benders cuts there. At the tree's root it goes on while the
 * bound rises. Further down it gets one round a part, and a fixed share of the work.
 */
final class FractionalCuts {
  private final Run run;
  private final Knowledge knowledge;
  private final IntegerRoot root;
  private final WorkShare share = new WorkShare(IntegerTuning.SEPARATION_SHARE);
  private double firstValue;
  private double lastValue;

  FractionalCuts(Run run, Knowledge knowledge, IntegerRoot root) {
    this.run = run;
    this.knowledge = knowledge;
    this.root = root;
  }

  /** Does what {@link Referee#separate} asks for. */
  boolean separate(double[] primal, int depth, int round) {
    if (depth == 0 ? !isRising(round) : round > 0 || !share.isDue()) {
      return false;
    }
    int version = knowledge.values.version();
    share.spend(
        () -> {
          double notable = IntegerTuning.NOTABLE_ROUNDING * IntegerSeparator.allowance(run);
          List<Finding> rounded = RoundingCuts.of(root.model, notable);
          if (run.program().stages().size() == 2) {
            root.cutByLps(root.proposal(primal));
          }
          rounded.forEach(knowledge::add);
        });
    return knowledge.values.version() > version;
  }

  private boolean isRising(int round) {
    double value = root.model.objective();
    double rise = value - lastValue;
    firstValue = round == 0 ? value : firstValue;
    lastValue = value;
    return round == 0 || rise > IntegerTuning.LEAST_PROGRESS * (value - firstValue);
  }
}
