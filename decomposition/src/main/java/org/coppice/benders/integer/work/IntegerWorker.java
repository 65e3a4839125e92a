package org.coppice.benders.integer.work;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import org.coppice.benders.integer.space.Finding;
import org.coppice.benders.integer.space.FutureValues;
import org.coppice.benders.integer.tree.NodeModel;
import org.coppice.benders.integer.tree.TreeSearch;
import org.coppice.benders.layout.Branch;
import org.coppice.benders.node.Effort;
import org.coppice.benders.node.Evaluation;
import org.coppice.benders.node.NodeContext;
import org.coppice.benders.node.NodeWorker;
import org.coppice.benders.node.Task;
import org.coppice.benders.node.Update;
import org.coppice.benders.pass.Answers;
import org.coppice.benders.pass.GiveUp;
import org.coppice.internal.ScaledProgram;
import org.coppice.lp.LpSolver;

/**
 * Answers questions about integer nodes. A task starts from nothing but the cuts, so its result
 * does not depend on which worker gets it.
 */
final class IntegerWorker implements NodeWorker.Part {
  /** What has been found since the workers last heard. */
  record NewFindings(List<Finding> findings) implements Update {
    @Override
    public void applyTo(NodeWorker worker) {
      findings.forEach(of(worker).values::add);
    }
  }

  /**
   * A run of a branch's outcomes, at some sites.
   *
   * @param weighted whether they count with their probabilities within the whole branch
   */
  record Piece(int branch, int from, int to, boolean weighted, List<Site> sites)
      implements Serializable {}

  /**
   * Asks one question of pieces that have the same stage, block and future, and so share a warm LP.
   * The answers come by piece and site.
   */
  record Ask(Question question, List<Piece> pieces) implements Task<Answers<Evaluation>> {
    @Override
    public Done<Answers<Evaluation>> runOn(NodeWorker worker) {
      return of(worker).answer(this);
    }
  }

  private final NodeContext context;
  private final List<Branch> branches;
  private final FutureValues values;

  private IntegerWorker(NodeWorker worker) {
    context = worker.context();
    branches = worker.job().layout().branches();
    values = new FutureValues(context.scaled(), worker.job().layout());
  }

  private static IntegerWorker of(NodeWorker worker) {
    return worker.part(IntegerWorker.class, IntegerWorker::new);
  }

  private Task.Done<Answers<Evaluation>> answer(Ask task) {
    Branch branch = branches.get(task.pieces.get(0).branch);
    int stage = branch.stage();
    LpSolver main = context.solvers().borrow();
    LpSolver spare = context.solvers().borrow();
    try {
      NodeModel model =
          new NodeModel(
              values,
              stage,
              context.of(branch).scaled().template(stage),
              branch.future(),
              main,
              context.stop());
      Workspace space =
          new Workspace(
              values, stage, branch.future(), model, new TreeSearch(model), spare, context.stop());
      List<Evaluation> answers = new ArrayList<>();
      task.pieces.forEach(piece -> answers.addAll(answer(task.question, piece, space)));
      return new Task.Done<>(Answers.of(answers), model.effort());
    } catch (GiveUp e) {
      return new Task.Done<>(Answers.failed(e), Effort.NONE);
    } finally {
      context.solvers().giveBack(spare);
      context.solvers().giveBack(main);
    }
  }

  private List<Evaluation> answer(Question question, Piece piece, Workspace space) {
    Branch branch = branches.get(piece.branch);
    ScaledProgram scaled = context.of(branch).scaled();
    List<EvaluationSum> sums = new ArrayList<>();
    piece.sites.forEach(unused -> sums.add(new EvaluationSum()));
    for (int outcome = piece.from; outcome < piece.to; outcome++) {
      space.model().setBlock(scaled.block(branch.stage(), branch.outcome(outcome)));
      double weight = piece.weighted ? branch.weights()[outcome] : 1;
      for (int k = 0; k < sums.size(); k++) {
        if (sums.get(k).isFeasible()) {
          sums.get(k).add(weight, question.ask(space, piece.sites.get(k)));
        }
      }
    }
    return sums.stream().map(EvaluationSum::total).toList();
  }
}
