package org.coppice.benders.integer.tender;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.coppice.benders.integer.space.Box;
import org.coppice.benders.integer.space.FutureValues;
import org.coppice.benders.integer.tree.Candidate;
import org.coppice.benders.integer.tree.Minimum;
import org.coppice.benders.integer.tree.NodeModel;
import org.coppice.benders.layout.Future;
import org.coppice.benders.node.Effort;
import org.coppice.benders.node.NodeContext;
import org.coppice.benders.node.NodeWorker;
import org.coppice.benders.node.Task;
import org.coppice.benders.pass.Answers;
import org.coppice.benders.pass.GiveUp;
import org.coppice.internal.Block;
import org.coppice.lp.LpSolver;
import org.jspecify.annotations.Nullable;

/**
 * Prices some {@link Searched} terms within a box of tenders.
 *
 * @param tolerance by how much each answer may be off
 */
record PricingTask(List<Terms.Query> queries, Box box, double tolerance)
    implements Task<Answers<Term.Priced>> {

  /** What a worker keeps between tasks. The values stay empty, since nothing follows the stage. */
  private record Kept(SplitRecourse recourse, FutureValues values) implements NodeWorker.Part {
    Kept(NodeWorker worker) {
      this(
          new SplitRecourse(worker.job(), worker.context().stop()),
          new FutureValues(worker.job().scaled(), worker.job().layout()));
    }
  }

  @Override
  public Done<Answers<Term.Priced>> runOn(NodeWorker worker) {
    Kept kept = worker.part(Kept.class, Kept::new);
    NodeContext context = worker.context();
    LpSolver solver = context.solvers().borrow();
    List<Term.Priced> answers = new ArrayList<>();
    Effort effort = Effort.NONE;
    try {
      for (Terms.Query query : queries) {
        Searched term = (Searched) query.term();
        Subproblem problem = kept.recourse.subproblems.get(term.block()).get(term.outcome());
        // The costs keep their size, which suits the LP's tolerances.
        double weight = problem.probability() > 0 ? problem.probability() : 1;
        NodeModel model =
            new NodeModel(
                kept.values, 1, pose(problem, query, weight), Future.END, solver, context.stop());
        model.pose(new double[0]);
        Minimum minimum = Minimum.below(model, query.toBeat() / weight, tolerance / weight);
        answers.add(new Term.Priced(weight * minimum.bound(), point(problem, minimum, weight)));
        effort = effort.plus(model.effort());
      }
      return new Done<>(Answers.of(answers), effort);
    } catch (GiveUp e) {
      return new Done<>(Answers.failed(e), effort);
    } finally {
      context.solvers().giveBack(solver);
    }
  }

  private Block pose(Subproblem problem, Terms.Query query, double weight) {
    Block posed = new Block(problem.block());
    for (int i = 0; i < problem.tenders().length; i++) {
      int j = problem.ownColumns() + i;
      posed.cost[j] = query.prices()[i] / weight;
      posed.lower[j] = box.lower()[problem.tenders()[i]];
      posed.upper[j] = box.upper()[problem.tenders()[i]];
    }
    return posed;
  }

  private static Term.@Nullable Point point(Subproblem problem, Minimum minimum, double weight) {
    Candidate best = minimum.best();
    Block block = problem.block();
    return best == null
        ? null
        : new Term.Point(
            Arrays.copyOfRange(best.primal(), problem.ownColumns(), block.columns()),
            weight * block.costOf(best.primal()));
  }
}
