package org.coppice.benders.integer.work;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import java.util.function.BooleanSupplier;
import org.coppice.benders.integer.space.Finding;
import org.coppice.benders.integer.space.FutureValues;
import org.coppice.benders.integer.tree.NodeModel;
import org.coppice.benders.integer.tree.SearchFailure;
import org.coppice.benders.integer.tree.TreeSearch;
import org.coppice.benders.layout.Branch;
import org.coppice.benders.node.NodeJob;
import org.coppice.benders.node.SolverPool;
import org.coppice.benders.strategy.Technique;
import org.coppice.internal.ScaledProgram;
import org.coppice.lp.LpBackend;
import org.coppice.lp.LpSolver;
import org.coppice.parallel.Job;
import org.coppice.parallel.Worker;
import org.jspecify.annotations.Nullable;

/**
 * Answers questions about the integer nodes of one program. A task starts from nothing but the
 * cuts, so its reply does not depend on which worker gets it.
 */
record IntegerJob(NodeJob nodes, LpBackend backend)
    implements Job<IntegerJob.News, IntegerJob.Task, IntegerJob.Reply> {
  /** What has been found since the workers last heard. */
  record News(List<Finding> findings) implements Serializable {}

  /** A run of a branch's outcomes, at some sites. */
  record Piece(int branch, int from, int to, List<Site> sites) implements Serializable {}

  /** Asks one question of pieces that have the same stage and future, and so share a warm LP. */
  record Task(Question question, List<Piece> pieces) implements Serializable {}

  /**
   * The answers by piece and site, weighted by the probabilities within the whole branch.
   *
   * @param failure why there are none
   */
  record Reply(List<Answer> answers, long solves, long work, @Nullable String failure)
      implements Serializable {}

  @Override
  public Worker<News, Task, Reply> newWorker(BooleanSupplier stop) {
    return new IntegerWorker(nodes, new SolverPool(backend, nodes.uses(Technique.PIVOTING)), stop);
  }

  private static final class IntegerWorker implements Worker<News, Task, Reply> {
    private final ScaledProgram scaled;
    private final List<Branch> branches;
    private final FutureValues values;
    private final SolverPool solvers;
    private final BooleanSupplier stop;

    IntegerWorker(NodeJob nodes, SolverPool solvers, BooleanSupplier stop) {
      this.solvers = solvers;
      this.stop = stop;
      scaled = nodes.scaled();
      branches = nodes.layout().branches();
      values = new FutureValues(scaled, nodes.layout());
    }

    @Override
    public void update(News news) {
      news.findings.forEach(values::add);
    }

    @Override
    public Reply run(Task task) {
      Branch branch = branches.get(task.pieces.get(0).branch);
      int stage = branch.stage();
      LpSolver main = solvers.borrow();
      LpSolver spare = solvers.borrow();
      try {
        NodeModel model =
            new NodeModel(values, stage, scaled.template(stage), branch.future(), main, stop);
        Bench bench =
            new Bench(
                values, stage, !branch.future().isEnd(), model, new TreeSearch(model), spare, stop);
        List<Answer> answers = new ArrayList<>();
        task.pieces.forEach(piece -> answers.addAll(answer(task.question, piece, bench)));
        return new Reply(answers, model.solves(), model.work(), null);
      } catch (SearchFailure e) {
        return new Reply(List.of(), 0, 0, e.getMessage());
      } finally {
        solvers.giveBack(spare);
        solvers.giveBack(main);
      }
    }

    private List<Answer> answer(Question question, Piece piece, Bench bench) {
      Branch branch = branches.get(piece.branch);
      List<AnswerSum> sums = new ArrayList<>();
      piece.sites.forEach(unused -> sums.add(new AnswerSum()));
      for (int outcome = piece.from; outcome < piece.to; outcome++) {
        bench.model().setBlock(scaled.block(branch.stage(), branch.outcome(outcome)));
        for (int k = 0; k < sums.size(); k++) {
          if (sums.get(k).isFeasible()) {
            sums.get(k).add(branch.weights()[outcome], question.ask(bench, piece.sites.get(k)));
          }
        }
      }
      return sums.stream().map(AnswerSum::total).toList();
    }

    @Override
    public void close() {
      solvers.close();
    }
  }
}
