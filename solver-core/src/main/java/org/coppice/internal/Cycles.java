package org.coppice.internal;

import java.util.LinkedHashMap;
import java.util.Map;
import org.coppice.model.Cycle;
import org.coppice.model.Node;
import org.coppice.model.StochasticProgram;

/** What code that walks along stages needs to know about a program that may have no horizon. */
public final class Cycles {
  private static final double FADED = 1e-3;
  private static final int LONGEST_PATH = 1_000_000;

  private Cycles() {}

  /** Refuses a program with a cycle. The consequence completes a sentence that begins "so". */
  public static void refuse(StochasticProgram program, String consequence) {
    if (program.cycle().isPresent()) {
      throw new IllegalArgumentException(
          "the program has a cycle and never ends, so " + consequence);
    }
  }

  /** Returns the step at which a path is in a stage in some round, from 0; -1 if it never is. */
  public static int stepOf(StochasticProgram program, int stage, int round) {
    int stages = program.stages().size();
    int first = program.cycle().map(Cycle::firstStage).orElse(stages);
    return round > 0 && stage < first ? -1 : stage + round * (stages - first);
  }

  /** Returns how many rounds of the cycle a number of steps begins; at least 1. */
  public static int rounds(StochasticProgram program, int steps) {
    int stages = program.stages().size();
    return program.cycle().isEmpty() || steps <= stages
        ? 1
        : 2 + (steps - stages - 1) / (stages - program.cycle().get().firstStage());
  }

  /** Returns the number of tree nodes in each stage, up to the end of a cycle's first round. */
  public static double[] firstRoundCounts(StochasticProgram program) {
    double[] paths = new double[program.nodes().size()];
    double[] counts = new double[program.stages().size()];
    paths[0] = 1;
    for (Node node : program.nodes()) {
      double copies = paths[node.index()] * node.outcomeCount();
      counts[node.stage()] += copies;
      if (node.stage() < counts.length - 1) {
        node.transitions().forEach(arc -> paths[arc.target().index()] += copies);
      }
    }
    return counts;
  }

  /** Returns the steps of a whole path: on a cycle, until the discount has nearly used it up. */
  public static int fullLength(StochasticProgram program) {
    if (program.cycle().isEmpty()) {
      return program.stages().size();
    }
    Map<Node, Double> weights = Map.of(program.root(), 1.0);
    int steps = 0;
    for (;
        steps < LONGEST_PATH && weights.values().stream().mapToDouble(w -> w).sum() >= FADED;
        steps++) {
      Map<Node, Double> next = new LinkedHashMap<>();
      weights.forEach(
          (node, weight) ->
              node.transitions()
                  .forEach(
                      arc -> next.merge(arc.target(), weight * arc.probability(), Double::sum)));
      weights = next;
    }
    return steps;
  }

  /** Returns the stage in which a path is after a number of steps, if it gets that far. */
  public static int stageAt(StochasticProgram program, int step) {
    int first = program.cycle().map(Cycle::firstStage).orElse(step);
    return step <= first ? step : first + (step - first) % (program.stages().size() - first);
  }
}
