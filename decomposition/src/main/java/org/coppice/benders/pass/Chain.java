package org.coppice.benders.pass;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.coppice.benders.layout.Future;
import org.coppice.benders.layout.Group;
import org.coppice.benders.node.NodeContext;
import org.coppice.benders.presolve.Reduction;
import org.coppice.internal.Risk;
import org.jspecify.annotations.Nullable;

/**
 * The stages of a program in which Jensen's inequality holds from start to end: they are
 * independent, convex in their random numbers, and weighed by no less than the mean.
 *
 * @param futures the one future of each stage but the last
 * @param decidedStates how many components of the state a stage decides, on average
 */
public record Chain(List<Future> futures, double decidedStates) {
  /** Returns the chain that follows the first stage, or null if the program is none. */
  @SuppressWarnings("ReferenceEquality") // Equal futures are one object.
  public static @Nullable Chain of(NodeContext context, Future first) {
    if (first.isEnd() || context.scaled().program().cycle().isPresent()) {
      return null;
    }
    List<Future> futures = new ArrayList<>();
    for (Future future = first; !future.isEnd(); ) {
      Future next = future.groups()[0].branches()[0].future();
      for (Group group : future.groups()) {
        if (!Risk.isAtLeastMean(group.risk())
            || Arrays.stream(group.branches())
                .anyMatch(one -> one.future() != next || one.whole())) {
          return null;
        }
      }
      futures.add(future);
      future = next;
    }
    double states = 0;
    for (int stage = 1; stage <= futures.size(); stage++) {
      Reduction reduction = context.presolve().ofStage(stage);
      if (!reduction.convex()) {
        return null;
      }
      states += reduction.decidedStates(context.scaled().template(stage));
    }
    return new Chain(futures, states / futures.size());
  }

  /** Returns the number of outcomes of all stages together. */
  public long outcomes() {
    return futures.stream().mapToLong(Future::outcomes).sum();
  }
}
