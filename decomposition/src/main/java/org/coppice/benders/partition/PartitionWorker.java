package org.coppice.benders.partition;

import com.google.common.collect.Lists;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import org.coppice.benders.node.NodeWorker;
import org.coppice.internal.Rounding;
import org.coppice.model.Node;
import org.jspecify.annotations.Nullable;

/** What a worker keeps for cuts from partitions: each stage after the first. */
final class PartitionWorker implements NodeWorker.Part {
  private final List<WorkerStage> stages = new ArrayList<>();
  private final Partitions partitions = new Partitions();

  private PartitionWorker(NodeWorker worker) {
    List<Node> nodes = worker.job().scaled().program().nodes();
    double floor = 0;
    for (Node node : Lists.reverse(nodes.subList(1, nodes.size()))) {
      WorkerStage stage = new WorkerStage(worker.context(), worker.job().layout(), node, floor);
      stages.add(stage);
      floor += stage.rows.base.leastCost(Double.POSITIVE_INFINITY);
      floor -= Rounding.wideMargin(Math.abs(floor));
    }
    Collections.reverse(stages);
  }

  static PartitionWorker of(NodeWorker worker) {
    return worker.part(PartitionWorker.class, PartitionWorker::new);
  }

  WorkerStage stage(int number) {
    return stages.get(number - 1);
  }

  int lastStage() {
    return stages.size();
  }

  void update(StageUpdate update) {
    WorkerStage own = stage(update.stage());
    if (update instanceof StageUpdate.NewDual found) {
      own.duals().add(found.dual());
    } else if (update instanceof StageUpdate.UsedDuals used) {
      own.duals().markUsed(used.positions());
    } else if (update instanceof StageUpdate.Usual usual) {
      own.setIncoming(usual.state());
    }
    // The cuts on the second stage are the master's.
    if (update.stage() > 1) {
      updateFuture(stage(update.stage() - 1), update);
    }
  }

  private static void updateFuture(WorkerStage before, StageUpdate update) {
    if (update instanceof StageUpdate.NewCut found) {
      before.future().add(found.cut(), found.shelf());
    } else if (update instanceof StageUpdate.KeptCuts kept) {
      before.future().screen.retain(kept.members());
    } else if (update instanceof StageUpdate.Usual usual) {
      before.setOutgoing(usual.state());
    }
  }

  /** Gives each cell of a stage a dual that is high at a state; null if there is no dual yet. */
  @Nullable Assignment assign(int number, double[] state) {
    WorkerStage stage = stage(number);
    return stage.duals().isEmpty()
        ? null
        : stage
            .duals()
            .assign(stage.rows, partitions.at(stage.rows, state), state)
            .under(stage.risk);
  }

  /**
   * Returns by how much an outcome is worse than the mean, as the duals see it. Its expectation is
   * exactly zero, so it serves as a control variate. Under risk it is a guide.
   */
  double luck(int number, Draw draw) {
    Assignment best = assign(number, draw.state());
    return best == null ? 0 : best.valueOf(draw.drawn()) - best.evaluation().value();
  }

  @Override
  public void close() {
    stages.forEach(WorkerStage::close);
  }
}
