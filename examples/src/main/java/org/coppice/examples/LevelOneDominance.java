package org.coppice.examples;

import java.util.BitSet;
import java.util.List;
import org.coppice.benders.BendersResult;
import org.coppice.benders.BendersSolver;
import org.coppice.benders.strategy.AffineCut;
import org.coppice.benders.strategy.PoolSelection;
import org.coppice.benders.strategy.TrialPoints;
import org.coppice.model.Constraint;
import org.coppice.model.Distribution;
import org.coppice.model.Expression;
import org.coppice.model.Parameter;
import org.coppice.model.ProgramBuilder;
import org.coppice.model.StageBuilder;
import org.coppice.model.StochasticProgram;
import org.coppice.model.Variable;

/** Cut selection by level-one dominance (de Matos, Philpott and Finardi, 2015). */
public final class LevelOneDominance {
  private LevelOneDominance() {}

  /** Keeps the cuts that are the tightest at some trial state. */
  static BitSet dominant(PoolSelection.Pool pool) {
    List<AffineCut> cuts = pool.cuts();
    double sign = pool.minimizes() ? 1 : -1;
    BitSet kept = new BitSet();
    for (double[] state : pool.trialStates()) {
      int best = 0;
      for (int k = 1; k < cuts.size(); k++) {
        best = sign * (cuts.get(k).valueAt(state) - cuts.get(best).valueAt(state)) >= 0 ? k : best;
      }
      kept.set(best);
    }
    return kept;
  }

  /** Prints the bound and the size of the policy, with all cuts and with the dominant ones. */
  public static void main(String[] args) {
    for (PoolSelection rule : List.of(PoolSelection.all(), LevelOneDominance::dominant)) {
      BendersSolver.Builder solver = BendersSolver.builder().poolSelection(rule);
      solver.cutAggregation((stage, outcomes) -> 1).trialPoints(TrialPoints.sampled(2));
      BendersResult result = solver.statisticalGap(0).iterationLimit(150).build().solve(program());
      System.out.printf("bound %.2f, %d cuts%n", result.lowerBound(), result.policy().cutCount());
    }
  }

  /** Three goods share one machine for six weeks. */
  static StochasticProgram program() {
    ProgramBuilder model = StochasticProgram.minimize("three goods");
    Expression[] before = {Expression.of(0), Expression.of(0), Expression.of(0)};
    for (int t = 0; t < 6; t++) {
      StageBuilder week = model.addStage("week " + (t + 1));
      Variable[] make = week.addVariables("make", 3);
      Variable[] stock = week.addVariables("stock", 3, 1, 0, 100);
      week.addConstraint("machine", Expression.sum(make).atMost(31));
      for (int k = 0; k < 3; k++) {
        Expression supply = before[k].plus(make[k]).plus(week.addVariable("buy " + k, 20 + 5 * k));
        Constraint sales = week.addConstraint("sales " + k, supply.minus(stock[k]).equalTo(10));
        if (t > 0) {
          week.addRandom(
              Distribution.equallyLikely(Parameter.addedToRhs(sales), -4.3 - k, 5.1 + k));
        }
      }
      before = stock;
    }
    return model.build();
  }
}
