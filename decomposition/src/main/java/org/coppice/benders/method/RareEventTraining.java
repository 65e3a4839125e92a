package org.coppice.benders.method;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.function.ToDoubleFunction;
import org.coppice.benders.pass.PolicyPaths;
import org.coppice.benders.pass.RootSolution;
import org.coppice.benders.pass.SamplePath;
import org.coppice.benders.tuning.StoppingTuning;
import org.jspecify.annotations.Nullable;

/**
 * Makes cuts along the sample paths on which a policy is infeasible, or falls short after a rare
 * outcome. Ordinary passes would hardly ever come by there.
 */
final class RareEventTraining {

  private final PolicyPaths source;
  private final Progress progress;
  private @Nullable PolicySample blamed;
  private List<SamplePath> worst = List.of();
  private ToDoubleFunction<SamplePath> harm = SamplePath::rareShortfall;
  private long nextRound;

  RareEventTraining(PolicyPaths source, Progress progress) {
    this.source = source;
    this.progress = progress;
  }

  /**
   * Starts or stops, by what has made a policy fail its test.
   *
   * @param stalled whether the passes have stopped raising the bound, and so miss something too
   */
  void learnFrom(PolicySample sample, boolean stalled) {
    boolean rare = sample.blamesRareEvents();
    blamed = rare || stalled ? sample : null;
    harm = rare ? SamplePath::rareShortfall : path -> path.isStress() ? 0 : path.shortfall();
    worst = worstOf(sample.paths());
    nextRound = 0;
  }

  /** Runs a round, unless the rounds have had half of the work. */
  void runIfDue(Root firstStage) {
    long before = progress.effort().nodeSolves();
    RootSolution root = blamed != null && before >= nextRound ? firstStage.solveAsPolicy() : null;
    if (blamed != null && root != null && root.isBound()) {
      List<SamplePath> paths =
          new ArrayList<>(
              blamed.draw(
                  StoppingTuning.RARE_PATHS, blamed.hasFailed() ? StoppingTuning.RARE_PATHS : 0));
      worst.forEach(path -> paths.add(path.again()));
      worst = worstOf(source.train(root, paths));
      boolean infeasible = worst.stream().anyMatch(SamplePath::hasFailed);
      nextRound = infeasible ? 0 : 2 * progress.effort().nodeSolves() - before;
    }
  }

  private List<SamplePath> worstOf(List<SamplePath> paths) {
    return paths.stream()
        .filter(path -> harm.applyAsDouble(path) > 0)
        .sorted(Comparator.comparingDouble(harm).reversed())
        .limit(StoppingTuning.RARE_PATHS)
        .toList();
  }
}
