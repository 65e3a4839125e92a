package org.coppice.benders.pass;

import java.util.Arrays;
import org.coppice.benders.layout.Branch;
import org.coppice.benders.node.Evaluation;
import org.coppice.benders.node.Neighbourhood;
import org.coppice.benders.node.NodeLp;
import org.coppice.benders.node.NodePoint;
import org.coppice.lp.LpStatus;
import org.coppice.model.Node;
import org.jspecify.annotations.Nullable;

/** The first stage's LP, which the coordinator solves itself. */
final class Root {
  private static final double[] NO_STATE = {};

  final NodeLp lp;
  final Branch branch;
  private final Workspace work;

  Root(Workspace work) {
    this.work = work;
    Node node = work.job.scaled().program().root();
    branch =
        new Branch(
            -1,
            new Node[] {node},
            new int[] {0},
            new double[] {1},
            work.job.layout().root(),
            false);
    lp = NodeLp.ofStage(work.context, 0, node.outcome(0), branch.future());
  }

  /** Solves with all cuts so far, and returns the visit from which a pass starts. */
  Visit solve(@Nullable Neighbourhood limits) {
    LpStatus status = lp.solve(NO_STATE, limits, work.accuracy);
    NodePoint point = lp.point;
    boolean solved = status == LpStatus.OPTIMAL;
    Evaluation.Exit[] exits =
        solved && !branch.future().isEnd()
            ? new Evaluation.Exit[] {Evaluation.Exit.of(lp, work.cuts)}
            : new Evaluation.Exit[0];
    Visit visit = new Visit(branch, NO_STATE, null, 0);
    visit.mass = 1;
    visit.setResult(
        new Evaluation(
            status,
            0,
            point.value,
            NO_STATE,
            lp.block.costOf(point.primal),
            solved && point.isBound,
            solved && point.boxed,
            exits),
        work.cuts.version());
    return visit;
  }

  /** Returns whether the root's children end the program, so that every pass prices it exactly. */
  boolean isTwoStage() {
    return Arrays.stream(branch.future().groups())
        .flatMap(group -> Arrays.stream(group.branches()))
        .allMatch(child -> child.future().isEnd());
  }
}
