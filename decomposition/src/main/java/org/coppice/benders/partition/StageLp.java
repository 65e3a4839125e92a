package org.coppice.benders.partition;

import java.io.Serializable;
import org.coppice.benders.node.Accuracy;
import org.coppice.benders.node.Evaluation;
import org.jspecify.annotations.Nullable;

/** A way of solving one stage, with the cuts on its future. */
interface StageLp extends AutoCloseable {
  /**
   * What to solve.
   *
   * @param outcome a value for each of the {@link RandomRows}' parameters
   * @param hints cuts that are likely to matter
   */
  record Question(
      double[] state, double[] outcome, Purpose purpose, Accuracy accuracy, int[] hints) {}

  /** What a solve is for. */
  enum Purpose {
    /** A step of a path that is to be priced, which must heed every cut. */
    DECISION,
    /** A step of a path that is to be learnt from. */
    EXPLORATION,
    /** A dual solution for the pool. */
    DUAL
  }

  /** How a solve ended. */
  sealed interface Answer extends Serializable {}

  /**
   * An optimum.
   *
   * @param cost the stage's own
   * @param future what the cuts say of the outgoing state
   * @param resting the cuts that it rests on
   * @param dual null unless it was asked for
   */
  record Optimum(double cost, double[] outgoing, double future, int[] resting, @Nullable Dual dual)
      implements Answer {}

  /** No decision is feasible. The evaluation says how far the state is from one that has any. */
  record Infeasible(Evaluation distance) implements Answer {}

  /** This way could not solve it. */
  record Declined() implements Answer {}

  Answer solve(Question question);

  @Override
  void close();
}
