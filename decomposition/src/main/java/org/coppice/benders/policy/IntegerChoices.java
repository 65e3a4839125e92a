package org.coppice.benders.policy;

import org.coppice.benders.integer.IntegerDecider;
import org.coppice.benders.integer.IntegerPolicy;
import org.coppice.benders.integer.space.FutureValues;
import org.coppice.benders.node.NodeJob;
import org.coppice.benders.node.SolverPool;
import org.coppice.internal.States;
import org.coppice.model.Node;
import org.coppice.model.Outcome;
import org.jspecify.annotations.Nullable;

/** The decisions of a policy that an LP with ordinary cuts cannot take. Immutable. */
final class IntegerChoices {
  private final NodeJob job;
  private final FutureValues values;
  private final Outcome firstData;
  private final double @Nullable [] firstStage;
  private final boolean integerRecourse;

  /** Reads a policy's section, or throws {@link IllegalArgumentException} if it does not fit. */
  IntegerChoices(TrainedCuts cuts) {
    job = cuts.job();
    values = new FutureValues(job.scaled(), job.layout());
    firstData = cuts.program.root().outcome(0);
    integerRecourse = States.hasIntegerRecourse(cuts.program);
    cuts.entries.forEach(values::add);
    IntegerPolicy stored =
        cuts.section(IntegerPolicy.SECTION).map(in -> IntegerPolicy.decode(in, job)).orElse(null);
    firstStage = stored == null ? null : stored.firstStage();
    if (stored != null) {
      stored.findings().forEach(values::add);
    }
  }

  boolean covers(Node node, Outcome outcome) {
    return integerRecourse || (firstStage != null && isAsTrained(node, outcome));
  }

  @Nullable Choice decide(Node node, Outcome outcome, double[] state, SolverPool solvers) {
    IntegerDecider decider = new IntegerDecider(job, values, solvers);
    return choice(
        firstStage != null && isAsTrained(node, outcome)
            ? decider.repeat(outcome, firstStage)
            : decider.decide(node.stage(), outcome, job.layout().futureOf(node), state),
        node,
        outcome,
        state);
  }

  @Nullable Choice connect(
      Node node, Outcome outcome, double[] state, double[] next, SolverPool solvers) {
    IntegerDecider decider = new IntegerDecider(job, values, solvers);
    return choice(decider.connect(node.stage(), outcome, state, next), node, outcome, state);
  }

  private boolean isAsTrained(Node node, Outcome outcome) {
    return node.index() == 0 && outcome.equals(firstData);
  }

  private @Nullable Choice choice(
      IntegerDecider.@Nullable Decided decided, Node node, Outcome outcome, double[] state) {
    return decided == null
        ? null
        : new Choice(
            job.scaled(), node, outcome, state, decided.primal(), decided.duals(), decided.total());
  }
}
