package org.coppice.examples;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.coppice.benders.strategy.PathSampling;
import org.coppice.benders.strategy.TrialPoints;
import org.coppice.experiment.Experiment;

/** Compares three forward passes on two instances and five seeds. */
public final class ComparePlugIns {
  private ComparePlugIns() {}

  /** Latin hypercube sampling: in each stage, the paths share out equal slices of probability. */
  static int stratified(PathSampling.Successors next) {
    Random sameForAllPaths = next.sharedRandom();
    List<Integer> slices = new ArrayList<>(IntStream.range(0, next.pathCount()).boxed().toList());
    Collections.shuffle(slices, sameForAllPaths);
    return next.positionAt(
        (slices.get(next.path()) + sameForAllPaths.nextDouble()) / next.pathCount());
  }

  /** Takes outcome k of each stage for year k of a record, and replays the years in turn. */
  static int historical(PathSampling.Successors next) {
    return (next.pass() * next.pathCount() + next.path()) % next.probabilities().length;
  }

  /** Takes the folder for the tables and plots, and the number of passes. */
  public static void main(String[] args) throws Exception {
    int passes = args.length > 1 ? Integer.parseInt(args[1]) : 60;
    List<String> faults =
        Experiment.named("sampling")
            .instance("one machine", "test-data/workshops/one-machine.toml", "--periods", "60")
            .instance("two machines", "test-data/workshops/two-machine.toml", "--periods", "30")
            .common(solver -> solver.trialPoints(TrialPoints.sampled(4)))
            .common(solver -> solver.iterationLimit(passes).statisticalGap(0))
            .baseline("monte-carlo", solver -> solver.pathSampling(PathSampling.monteCarlo()))
            .configuration(
                "stratified",
                solver -> solver.pathSampling(PathSampling.picking(ComparePlugIns::stratified)))
            .configuration(
                "historical",
                solver -> solver.pathSampling(PathSampling.picking(ComparePlugIns::historical)))
            .seeds(1, 2, 3, 4, 5)
            .run(Path.of(args.length > 0 ? args[0] : "results"))
            .faults();
    if (!faults.isEmpty()) {
      throw new IllegalStateException(String.join("\n", faults));
    }
  }
}
