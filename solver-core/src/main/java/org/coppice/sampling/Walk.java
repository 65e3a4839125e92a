package org.coppice.sampling;

import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.ints.IntList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.coppice.model.Node;
import org.coppice.model.Outcome;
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

  private final Draws draws;
  private Map<Node, IntList> pathsAt = new LinkedHashMap<>();

  Walk(StochasticProgram program, int paths, Draws draws) {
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
          Step certain = Step.of(node, Outcome.none());
          for (int k = 0; k < drawn.length; k++) {
            Step step = drawn[k].size() == 0 ? certain : Step.of(node, drawn[k]);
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
}
