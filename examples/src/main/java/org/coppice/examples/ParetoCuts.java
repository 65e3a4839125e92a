package org.coppice.examples;

import java.util.Arrays;
import java.util.List;
import org.coppice.benders.BendersSolver;
import org.coppice.benders.strategy.AffineCut;
import org.coppice.benders.strategy.CutGeneration;
import org.coppice.model.Constraint;
import org.coppice.model.Distribution;
import org.coppice.model.Expression;
import org.coppice.model.Parameter;
import org.coppice.model.ProgramBuilder;
import org.coppice.model.StageBuilder;
import org.coppice.model.StochasticProgram;
import org.coppice.model.Variable;
import org.coppice.solver.Result;

/** A new family of cuts: the Pareto-optimal ones of Magnanti and Wong (1981). */
public final class ParetoCuts {
  private static final int SITES = 6;

  private ParetoCuts() {}

  /**
   * At a kink many cuts are tight. The one that is highest at a core point, inside the feasible
   * states, is the tangent a small step towards that point.
   */
  static List<AffineCut> towardsCore(CutGeneration.TrialState trial) {
    double[] moved = trial.state();
    Arrays.setAll(moved, k -> moved[k] + 1e-4 * (0.5 - moved[k]));
    return List.of(trial.bendersCutAt(moved).orElseGet(trial::bendersCut));
  }

  /** Prints the optimum and the passes that it took, with plain and with Pareto-optimal cuts. */
  public static void main(String[] args) {
    for (CutGeneration family : List.of(CutGeneration.benders(), ParetoCuts::towardsCore)) {
      Result result = BendersSolver.builder().cutGeneration(family).build().solve(program());
      System.out.printf("cost %.3f in %d passes%n", result.objective(), result.iterations());
    }
  }

  /** Opens sites along a road, to serve the towns at which there turns out to be demand. */
  static StochasticProgram program() {
    ProgramBuilder model = StochasticProgram.minimize("sites");
    Variable[] open = model.addStage("open").addVariables("open", SITES, 4, 0, 1);
    StageBuilder serve = model.addStage("serve");
    for (int town = 0; town < SITES; town++) {
      Variable[] from = serve.addVariables("to " + town, SITES);
      for (int site = 0; site < SITES; site++) {
        serve.addObjective(from[site].times(3 * Math.abs(town - site) + 0.1 * site));
        serve.addConstraint("link " + town + " " + site, from[site].atMost(open[site]));
      }
      Expression supply = Expression.sum(from).plus(serve.addVariable("lost " + town, 40));
      Constraint demand = serve.addConstraint("demand " + town, supply.atLeast(0));
      serve.addRandom(Distribution.equallyLikely(Parameter.addedToRhs(demand), 0, 1));
    }
    return model.build();
  }
}
