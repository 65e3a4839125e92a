package org.coppice.sampling;

import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.ints.IntList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.coppice.model.Distribution;
import org.coppice.model.Node;
import org.coppice.model.Outcome;
import org.coppice.model.Parameter;
import org.coppice.model.Stage;
import org.coppice.model.StochasticProgram;

/**
 * Paths that advance through a program together, a stage at a time. Those at the same node draw as
 * one batch, which is what a Latin hypercube stratifies.
 */
final class Walk {
  /** Receives the steps of one stage. */
  interface Visitor {
    void visit(int path, Node node, Step step);
  }

  private final StochasticProgram program;
  private final Draws draws;
  private Map<Node, IntList> pathsAt = new LinkedHashMap<>();

  Walk(StochasticProgram program, int paths, Draws draws) {
    this.program = program;
    this.draws = draws;
    int[] all = new int[paths];
    Arrays.setAll(all, path -> path);
    pathsAt.put(program.root(), IntArrayList.wrap(all));
  }

  boolean hasEnded() {
    return pathsAt.isEmpty();
  }

  /** Draws the outcomes of the current stage, then moves on the paths that do not end in it. */
  void advance(Visitor visitor) {
    Map<Node, IntList> next = new LinkedHashMap<>();
    pathsAt.forEach(
        (node, paths) -> {
          Outcome[] drawn = draws.outcomes(node.distributions(), paths.size());
          Outcome defaults = defaults(node);
          Step certain = Step.of(node, defaults);
          for (int k = 0; k < drawn.length; k++) {
            Step step = drawn[k].size() == 0 ? certain : Step.of(node, defaults.and(drawn[k]));
            visitor.visit(paths.getInt(k), node, step);
          }
          if (!node.transitions().isEmpty()) {
            List<Node> targets = draws.successors(node, paths.size());
            for (int k = 0; k < drawn.length; k++) {
              next.computeIfAbsent(targets.get(k), unused -> new IntArrayList(1))
                  .add(paths.getInt(k));
            }
          }
        });
    pathsAt = next;
  }

  /** An outcome may leave a random parameter as it is. A step spells its value out. */
  private Outcome defaults(Node node) {
    Stage stage = program.stage(node.stage());
    Outcome.Builder values = Outcome.builder();
    for (Distribution distribution : node.distributions()) {
      for (Parameter parameter : distribution.parameters()) {
        values.set(parameter, node.data().valueOr(parameter, stage.baseValue(parameter)));
      }
    }
    return values.build();
  }
}
