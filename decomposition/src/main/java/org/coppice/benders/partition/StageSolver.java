package org.coppice.benders.partition;

import java.util.Objects;
import java.util.concurrent.CancellationException;
import java.util.stream.Stream;
import org.coppice.benders.node.Accuracy;
import org.coppice.benders.partition.StageLp.Answer;
import org.coppice.benders.partition.StageLp.Declined;
import org.coppice.benders.partition.StageLp.Optimum;
import org.coppice.benders.partition.StageLp.Purpose;
import org.coppice.benders.partition.StageLp.Question;
import org.coppice.benders.partition.Task.Findings;
import org.coppice.benders.partition.Task.Visit;
import org.jspecify.annotations.Nullable;

/** Solves one stage for one task: on a tableau where that works, and else as any node is solved. */
final class StageSolver implements AutoCloseable {
  private final StageDesk desk;
  private final Accuracy accuracy;
  private final Findings findings;
  private final @Nullable TableauLp quick;
  private @Nullable GeneralLp general;

  /** Starts a solver that counts its work in {@code findings}. */
  StageSolver(StageDesk desk, Accuracy accuracy, Findings findings) {
    this.desk = desk;
    this.accuracy = accuracy;
    this.findings = findings;
    quick = desk.newTableauLp();
  }

  /** Solves for a dual, at a state that is a little nearer to the core point if possible. */
  Answer solveNear(Visit visit, CorePoint core) {
    Visit nudged = new Visit(core.nudge(visit.state()), visit.drawn(), visit.hints());
    // The nudged state may be infeasible where the path's own is not.
    return solve(nudged, Purpose.DUAL) instanceof Optimum optimum
        ? optimum
        : solve(visit, Purpose.DUAL);
  }

  Answer solve(Visit visit, Purpose purpose) {
    if (desk.context.stop().getAsBoolean()) {
      throw new CancellationException();
    }
    findings.nodeSolves++;
    double[] outcome = desk.rows.outcome(visit.drawn());
    Question question = new Question(visit.state(), outcome, purpose, accuracy, visit.hints());
    Answer answer = quick == null ? new Declined() : quick.solve(question);
    if (answer instanceof Declined) {
      if (general == null) {
        general = desk.newGeneralLp();
      }
      long before = general.solves();
      answer = general.solve(question);
      findings.lpSolves += general.solves() - before;
    }
    return answer;
  }

  @Override
  public void close() {
    Stream.of(quick, general).filter(Objects::nonNull).forEach(StageLp::close);
  }
}
