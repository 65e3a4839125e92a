package org.coppice.analysis;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import java.util.function.BooleanSupplier;
import org.coppice.benders.BendersResult;
import org.coppice.benders.Policy;
import org.coppice.model.Outcome;
import org.coppice.model.StochasticProgram;
import org.coppice.sampling.Sampler;
import org.coppice.sampling.Step;
import org.coppice.solver.Result;
import org.jspecify.annotations.Nullable;

/**
 * A sampled program's answer, in a form that can be carried out in the true program.
 *
 * @param firstStage the changes that fix the first stage
 * @param policy the cuts that decide the later stages; null with two stages, which need none
 */
record Candidate(Outcome firstStage, @Nullable Policy policy) implements Serializable {
  /** Bounds the memory of a batch of long paths. */
  private static final int MOST_STEPS_AT_ONCE = 200_000;

  static boolean needsPolicy(StochasticProgram program) {
    return program.stages().size() > 2;
  }

  /** Draws a program whose optimum is, on average, no worse than the true one. */
  static StochasticProgram sample(StochasticProgram program, Sampler sampler, int size) {
    // A sampled tree of more than two stages would foresee its own future.
    return needsPolicy(program) || program.nodes().size() <= 2
        ? sampler.outcomes(program, size)
        : sampler.tree(program, size);
  }

  static Candidate of(Result result) {
    return new Candidate(
        Values.fixedFirstStage(result),
        needsPolicy(result.program()) ? ((BendersResult) result).policy() : null);
  }

  /** Returns the mean objective on fresh paths: infinite if one is infeasible, NaN on a failure. */
  double meanValue(StochasticProgram program, Sampler sampler, int paths, TaskSolver solver) {
    if (policy != null) {
      return simulate(policy, program, sampler, paths, solver.stop());
    }
    StochasticProgram fixed = sample(program, sampler, paths).withFirstStage(firstStage);
    return Values.optimum(solver.evaluate(fixed));
  }

  private double simulate(
      Policy cuts, StochasticProgram program, Sampler sampler, int paths, BooleanSupplier stop) {
    Step start = Step.of(program.root(), firstStage);
    int atOnce = Math.max(1, MOST_STEPS_AT_ONCE / program.stages().size());
    double sum = 0;
    try (PathRunner runner = new PathRunner(cuts, Recorded.NOTHING, stop)) {
      for (int done = 0; done < paths; done += atOnce) {
        for (List<Step> drawn :
            sampler.stream(done).paths(program, Math.min(atOnce, paths - done))) {
          List<Step> path = new ArrayList<>(drawn);
          path.set(0, start);
          sum += runner.run(path).cost(program);
        }
      }
    }
    return sum / paths;
  }
}
