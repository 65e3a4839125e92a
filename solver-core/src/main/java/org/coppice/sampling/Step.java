package org.coppice.sampling;

import static com.google.common.base.Preconditions.checkArgument;

import java.io.Serializable;
import org.coppice.model.Node;
import org.coppice.model.Outcome;
import org.coppice.model.StochasticProgram;
import org.jspecify.annotations.Nullable;

/**
 * What happens in one stage of a path. A step refers to its node by position, so that serializing
 * it does not drag the rest of the graph along.
 */
public final class Step implements Serializable {
  private final int index;
  private final String name;
  private final Outcome outcome;

  private Step(Node node, Outcome outcome) {
    this.index = node.index();
    this.name = node.name();
    this.outcome = outcome;
  }

  /** Returns the arrival at a node where {@code drawn}, which may be out of sample, is observed. */
  public static Step of(Node node, Outcome drawn) {
    for (int k = 0; k < drawn.size(); k++) {
      checkArgument(
          drawn.parameter(k).stage() == node.stage(),
          "%s does not belong to the stage of %s",
          drawn.parameter(k),
          node);
    }
    return new Step(node, node.data().and(drawn));
  }

  /** Returns the node, in its own program or in another with the same graph. */
  public Node node(StochasticProgram program) {
    checkArgument(
        index < program.nodes().size() && program.nodes().get(index).name().equals(name),
        "%s is not a node of %s",
        name,
        program);
    return program.nodes().get(index);
  }

  /** Returns the node's data together with what was drawn there. */
  public Outcome outcome() {
    return outcome;
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof Step that
        && index == that.index
        && name.equals(that.name)
        && outcome.equals(that.outcome);
  }

  @Override
  public int hashCode() {
    return 31 * outcome.hashCode() + index;
  }

  @Override
  public String toString() {
    return name + " " + outcome;
  }
}
