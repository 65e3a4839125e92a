package org.coppice.benders.partition;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import org.coppice.benders.node.Accuracy;
import org.coppice.benders.node.Effort;
import org.coppice.benders.node.Evaluation;
import org.coppice.benders.node.NodeWorker;
import org.coppice.benders.node.Task;
import org.coppice.benders.partition.StageLp.Answer;
import org.coppice.benders.partition.StageLp.Optimum;
import org.coppice.benders.partition.StageLp.Purpose;
import org.coppice.benders.pass.SamplePath;

/** What workers do on partitions. No task keeps an LP, so no result depends on who runs it. */
final class PartitionTasks {
  private PartitionTasks() {}

  /** Solves a stage for each of some draws. */
  record Solve(int stage, List<Draw> draws, Purpose purpose, Accuracy accuracy, CorePoint core)
      implements Task<List<Answer>> {
    @Override
    public Done<List<Answer>> runOn(NodeWorker worker) {
      try (StageSolver solver =
          new StageSolver(PartitionWorker.of(worker).stage(stage), accuracy)) {
        List<Answer> answers = new ArrayList<>(draws.size());
        for (Draw draw : draws) {
          answers.add(
              purpose == Purpose.DUAL ? solver.solveNear(draw, core) : solver.solve(draw, purpose));
        }
        return new Done<>(answers, solver.effort());
      }
    }
  }

  /** A stage's value at each of some states, and the positions of the duals that gave them. */
  record Values(List<Evaluation> evaluations, BitSet usedDuals) implements Serializable {}

  /** Bounds a stage's value at some states, from the duals in its pool. */
  record Evaluate(int stage, List<double[]> states) implements Task<Values> {
    @Override
    public Done<Values> runOn(NodeWorker worker) {
      PartitionWorker own = PartitionWorker.of(worker);
      Values values = new Values(new ArrayList<>(), new BitSet());
      for (double[] state : states) {
        Assignment best = own.assign(stage, state);
        values.evaluations.add(best == null ? Evaluation.unknown(state.length) : best.evaluation());
        for (int position : best == null ? new int[0] : best.chosen()) {
          values.usedDuals.set(position);
        }
      }
      return new Done<>(values, Effort.NONE);
    }
  }

  /** Paths that were followed, and for each stage their draws, if those were asked for. */
  record Followed(List<SamplePath> paths, List<List<Draw>> draws) implements Serializable {}

  /** Follows the policy along some paths, abreast, so that a stage's cuts are fetched once. */
  record Follow(Evaluation.Exit start, List<SamplePath> paths, boolean recorded, Accuracy accuracy)
      implements Task<Followed> {
    @Override
    public Done<Followed> runOn(NodeWorker worker) {
      PartitionWorker own = PartitionWorker.of(worker);
      // A task may be run again, so it leaves its own paths as they are.
      Followed followed =
          new Followed(paths.stream().map(SamplePath::again).toList(), new ArrayList<>());
      double[][] states = new double[paths.size()][];
      double[] believed = new double[states.length];
      Arrays.fill(states, start.state());
      Arrays.fill(believed, start.futureValues()[0]);
      Effort effort = Effort.NONE;
      for (int number = 1; number <= own.lastStage(); number++) {
        WorkerStage stage = own.stage(number);
        List<Draw> draws = new ArrayList<>();
        try (StageSolver solver = new StageSolver(stage, accuracy)) {
          for (int p = 0; p < states.length; p++) {
            SamplePath path = followed.paths.get(p);
            if (path.hasFailed()) {
              continue;
            }
            Draw draw = new Draw(states[p], stage.rows.draw(path));
            draws.add(draw);
            if (solver.solve(draw, Purpose.DECISION) instanceof Optimum optimum) {
              double future = number == own.lastStage() ? 0 : optimum.future();
              path.step(optimum.cost() + future - own.luck(number, draw) - believed[p]);
              states[p] = optimum.outgoing();
              believed[p] = future;
            } else {
              path.fail();
            }
          }
          effort = effort.plus(solver.effort());
        }
        followed.draws.add(recorded ? draws : List.of());
      }
      return new Done<>(followed, effort);
    }
  }
}
