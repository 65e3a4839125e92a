package org.coppice.benders.partition;

import java.util.Objects;
import java.util.concurrent.CancellationException;
import java.util.stream.Stream;
import org.coppice.benders.node.Accuracy;
import org.coppice.benders.node.Effort;
import org.coppice.benders.partition.StageLp.Answer;
import org.coppice.benders.partition.StageLp.Declined;
import org.coppice.benders.partition.StageLp.Optimum;
import org.coppice.benders.partition.StageLp.Purpose;
import org.coppice.benders.partition.StageLp.Question;
import org.jspecify.annotations.Nullable;

/** Solves one stage for one task: on a tableau where that works, and else as any node is solved. */
final class StageSolver implements AutoCloseable {
  private final WorkerStage stage;
  private final Accuracy accuracy;
  private long nodeSolves;
  private final @Nullable TableauLp quick;
  private @Nullable GeneralLp general;

  StageSolver(WorkerStage stage, Accuracy accuracy) {
    this.stage = stage;
    this.accuracy = accuracy;

    quick = stage.newTableauLp();
  }

  /** Solves for a dual, at a state that is a little nearer to the core point if possible. */
  Answer solveNear(Draw draw, CorePoint core) {
    Draw nudged = new Draw(core.nudge(draw.state()), draw.drawn(), draw.hints());
    // The nudged state may be infeasible where the path's own is not.
    return solve(nudged, Purpose.DUAL) instanceof Optimum optimum
        ? optimum
        : solve(draw, Purpose.DUAL);
  }

  Answer solve(Draw draw, Purpose purpose) {
    if (stage.context.stop().getAsBoolean()) {
      throw new CancellationException();
    }
    nodeSolves++;
    double[] outcome = stage.rows.outcome(draw.drawn());
    Question question = new Question(draw.state(), outcome, purpose, accuracy, draw.hints());
    Answer answer = quick == null ? new Declined() : quick.solve(question);
    if (answer instanceof Declined) {
      if (general == null) {
        general = stage.newGeneralLp();
      }

      answer = general.solve(question);
    }
    return answer;
  }

  Effort effort() {
    return new Effort(general == null ? 0 : general.solves(), nodeSolves, 0);
  }

  @Override
  public void close() {
    Stream.of(quick, general).filter(Objects::nonNull).forEach(StageLp::close);
  }
}
