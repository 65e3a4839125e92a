package org.coppice.benders.partition;

import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.stream.IntStream;
import org.coppice.benders.cuts.Cut;
import org.coppice.benders.cuts.CutStore;
import org.coppice.benders.integer.work.Question;
import org.coppice.benders.layout.Layout;
import org.coppice.benders.node.Accuracy;
import org.coppice.benders.node.Evaluation;
import org.coppice.benders.node.NodeContext;
import org.coppice.benders.node.NodeLp;
import org.coppice.lp.LpStatus;
import org.coppice.model.Node;
import org.coppice.model.Outcome;
import org.coppice.simplex.Screen;

/**
 * Solves any stage as a {@link NodeLp}, infeasible ones too. That LP sees a store of its own, which
 * gets the cuts that its solutions violate.
 */
final class GeneralLp implements StageLp {

  private final RandomRows rows;
  private final FutureCuts cuts;
  private final CutStore taken;
  private final NodeLp lp;

  /** The member of the screen at each position of the store; -1 for the floor. */
  private final IntArrayList members = new IntArrayList();

  private int feasibilityCuts;

  GeneralLp(NodeContext context, Layout layout, Node node, RandomRows rows, FutureCuts cuts) {

    this.rows = rows;
    this.cuts = cuts;
    taken = new CutStore(layout);
    NodeContext own =
        new NodeContext(
            context.scaled(),
            context.presolve(),
            taken,
            context.selection(),
            context.warmStarts(),
            context.solvers(),
            context.stop());
    lp = NodeLp.ofStage(own, node.stage(), Outcome.none(), layout.futureOf(node));
    if (!lp.future.isEnd()) {
      members.add(-1);
      take(new Cut(cuts.floor, new double[lp.block.outgoing.length], false));
    }
  }

  /** Returns the number of calls to the back end so far. */
  long solves() {
    return lp.solves();
  }

  @Override
  public Answer solve(Question question) {
    while (feasibilityCuts < cuts.feasibility.size()) {
      take(cuts.feasibility.get(feasibilityCuts++));
    }
    lp.setOutcome(rows.toOutcome(question.outcome()));
    while (true) {
      LpStatus status = lp.solve(question.state(), null, question.accuracy());
      if (status == LpStatus.INFEASIBLE) {
        return new Infeasible(distance());
      }
      if (status != LpStatus.OPTIMAL) {
        return new Declined();
      }
      double[] outgoing = lp.point.outgoing(lp.block, new double[lp.block.outgoing.length]);
      double future = lp.future.isEnd() ? 0 : lp.point.futureValues(lp.future, taken)[0];
      if (!takeViolated(outgoing, future, question.accuracy())) {
        boolean hasDual = question.purpose() == Purpose.DUAL && lp.point.isBound;
        Dual dual = hasDual ? rows.dualOf(lp.point, question.state(), question.outcome()) : null;
        return new Optimum(lp.block.costOf(lp.point.primal), outgoing, future, resting(), dual);
      }
    }
  }

  private boolean takeViolated(double[] outgoing, double future, Accuracy accuracy) {
    int before = members.size();
    for (int member : cuts.screen.finalists(Screen.ALL_SHELVES, outgoing)) {
      Cut cut = cuts.get(member);
      if (accuracy.exceeds(cut.valueAt(outgoing), future) && !members.contains(member)) {
        members.add(member);
        take(cut);
      }
    }
    return members.size() > before;
  }

  private void take(Cut cut) {
    taken.add(new CutStore.Entry(lp.future.groups()[0].id(), cut));
  }

  private int[] resting() {
    IntArrayList positions = new IntArrayList();
    lp.multipliers().forEachCut((position, dual) -> positions.add((int) position));
    return positions.intStream().map(members::getInt).filter(member -> member >= 0).toArray();
  }

  private Evaluation distance() {
    double[] slope = new double[lp.block.incoming];
    lp.addSlope(IntStream.range(0, lp.block.rows()).toArray(), 1, slope);
    return Evaluation.infeasible(lp.point.value, slope);
  }

  @Override
  public void close() {
    lp.release();
  }
}
