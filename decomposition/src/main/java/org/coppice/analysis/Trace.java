package org.coppice.analysis;

import java.io.Serializable;
import java.util.Arrays;
import org.coppice.model.StochasticProgram;
import org.jspecify.annotations.Nullable;

/**
 * What a policy did along one path.
 *
 * @param nodes the index of each node at which it decided
 * @param stageCosts the discounted cost of each of those decisions
 * @param values those of the recorded variables, round by round; NaN where their stage was not
 *     decided
 * @param duals those of the recorded constraints, round by round; NaN where their stage was not
 *     decided
 * @param failure why it could not go on; null if it reached the path's end
 */
record Trace(
    int[] nodes, double[] stageCosts, double[][] values, double[][] duals, @Nullable String failure)
    implements Serializable {
  double cost(StochasticProgram program) {
    return failure == null ? Arrays.stream(stageCosts).sum() : Values.worst(program);
  }
}
