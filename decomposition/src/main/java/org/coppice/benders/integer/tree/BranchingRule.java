package org.coppice.benders.integer.tree;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import org.coppice.benders.integer.space.Cell;
import org.coppice.benders.tuning.IntegerTuning;
import org.coppice.lp.LpStatus;

/** Chooses the fractional column to branch on, by what branching has gained so far. */
final class BranchingRule {
  private final NodeModel model;
  private final PseudoCosts pseudoCosts;

  /** The bounds of the part at hand. */
  private final double[] lower;

  private final double[] upper;

  BranchingRule(NodeModel model, double[] lower, double[] upper) {
    this.model = model;
    this.lower = lower;
    this.upper = upper;
    pseudoCosts = new PseudoCosts(model.cost.length);
  }

  /** Notes what moving a column by a signed distance has gained. */
  void record(int column, double distance, double gain) {
    pseudoCosts.record(column, distance, gain);
  }

  /** Returns the most promising column of the model's solution; -1 if that is integer. */
  int mostPromising() {
    return pseudoCosts.mostPromising(model.integers, model.primal(), lower, upper, model.cost);
  }

  /**
   * Does the same for a fractional solution, but first solves both sides of the columns that have
   * rarely been branched on: reliability branching (Achterberg, Koch and Martin, 2005).
   */
  int mostReliable(double[] primal, double value, Cell cell) {
    List<Integer> candidates =
        Arrays.stream(model.integers)
            .filter(j -> PseudoCosts.isFractional(primal[j], lower[j], upper[j]))
            .boxed()
            .sorted(Comparator.comparingDouble(j -> -pseudoCosts.score(j, primal[j], 0)))
            .toList();
    int best = -1;
    double bestScore = -1;
    int probes = IntegerTuning.PROBES;
    for (int j : candidates) {
      double score =
          pseudoCosts.count(j) < IntegerTuning.RELIABLE && probes-- > 0
              ? probe(j, primal[j], false, value, cell) * probe(j, primal[j], true, value, cell)
              : pseudoCosts.score(j, primal[j], 0);
      best = score > bestScore ? j : best;
      bestScore = Math.max(bestScore, score);
    }
    return best;
  }

  /** Returns by how much one side of a branching raises the bound. */
  private double probe(int column, double at, boolean up, double value, Cell cell) {
    double[] side = up ? lower : upper;
    double before = side[column];
    double moved = up ? Math.ceil(at) : Math.floor(at);
    side[column] = moved;
    LpStatus status = model.solve(lower, upper, cell);
    side[column] = before;
    if (status != LpStatus.OPTIMAL) {
      return status == LpStatus.INFEASIBLE ? Double.POSITIVE_INFINITY : PseudoCosts.LEAST_GAIN;
    }
    record(column, moved - at, model.bound() - value);
    return Math.max(PseudoCosts.LEAST_GAIN, model.bound() - value);
  }
}
