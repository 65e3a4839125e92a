package org.coppice.benders.partition;

import com.google.common.collect.ImmutableList;
import com.google.common.collect.Lists;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.BooleanSupplier;
import org.coppice.benders.node.NodeContext;
import org.coppice.benders.node.NodeJob;
import org.coppice.benders.partition.StageLp.Answer;
import org.coppice.benders.partition.StageLp.Optimum;
import org.coppice.benders.partition.StageLp.Purpose;
import org.coppice.benders.partition.Task.Findings;
import org.coppice.benders.partition.Task.News;
import org.coppice.benders.partition.Task.Visit;
import org.coppice.internal.Block;
import org.coppice.internal.Rounding;
import org.coppice.model.Node;
import org.coppice.parallel.Worker;

/** The worker of one process. It keeps a desk for each stage after the first. */
final class PartitionWorker implements Worker<ImmutableList<News>, Task, Findings> {
  private final NodeContext context;
  private final List<StageDesk> desks = new ArrayList<>();
  private final Partitions partitions = new Partitions();

  PartitionWorker(NodeJob job, BooleanSupplier stop) {
    context = job.newContext(stop);
    List<Node> nodes = job.scaled().program().nodes();
    double floor = 0;
    for (Node node : Lists.reverse(nodes.subList(1, nodes.size()))) {
      StageDesk desk = new StageDesk(context, job.layout(), node, floor);
      desks.add(desk);
      floor += leastCost(desk.rows.base);
      floor -= Rounding.wideMargin(Math.abs(floor));
    }
    Collections.reverse(desks);
  }

  private static double leastCost(Block block) {
    double least = block.constant;
    for (int j = 0; j < block.columns(); j++) {
      double cost = block.cost[j];
      least += cost == 0 ? 0 : cost * (cost > 0 ? block.lower[j] : block.upper[j]);
    }
    return least;
  }

  private StageDesk desk(int stage) {
    return desks.get(stage - 1);
  }

  @Override
  public void update(ImmutableList<News> news) {
    for (News item : news) {
      StageDesk own = desk(item.stage());
      if (item instanceof Task.NewDual found) {
        own.duals().add(found.dual());
      } else if (item instanceof Task.UsedDuals used) {
        own.duals().markUsed(used.positions());
      } else if (item instanceof Task.Usual usual) {
        own.setIncoming(usual.state());
      }
      // The cuts on the second stage are the master's.
      if (item.stage() > 1) {
        updateFuture(desk(item.stage() - 1), item);
      }
    }
  }

  private static void updateFuture(StageDesk before, News item) {
    if (item instanceof Task.NewCut found) {
      before.future().add(found.cut(), found.shelf());
    } else if (item instanceof Task.KeptCuts kept) {
      before.future().screen.retain(kept.members());
    } else if (item instanceof Task.Usual usual) {
      before.setOutgoing(usual.state());
    }
  }

  @Override
  public Findings run(Task task) {
    Findings findings = new Findings();
    if (task instanceof Task.Solve solve) {
      solve(solve, findings);
    } else if (task instanceof Task.Separate separate) {
      separate(separate, findings);
    } else if (task instanceof Task.Price price) {
      price(price, findings);
    }
    return findings;
  }

  private void solve(Task.Solve task, Findings findings) {
    try (StageSolver solver = new StageSolver(desk(task.stage()), task.accuracy(), findings)) {
      for (Visit visit : task.visits()) {
        findings.answers.add(
            task.purpose() == Purpose.DUAL
                ? solver.solveNear(visit, task.core())
                : solver.solve(visit, task.purpose()));
      }
    }
  }

  private void separate(Task.Separate task, Findings findings) {
    StageDesk desk = desk(task.stage());
    for (double[] state : desk.duals().isEmpty() ? List.<double[]>of() : task.states()) {
      Assignment best = desk.duals().assign(desk.rows, partitions.at(desk.rows, state), state);
      findings.cuts.add(best.cut());
      for (int position : best.chosen()) {
        findings.usedDuals.set(position);
      }
    }
  }

  /** The paths go abreast, so that a stage's cuts are fetched from memory once for all. */
  private void price(Task.Price task, Findings findings) {
    SplittableRandom random = new SplittableRandom(task.seed());
    double[][] states = new double[task.paths()][];
    Arrays.fill(states, task.state());
    double[] costs = new double[states.length];
    for (StageDesk desk : desks) {
      try (StageSolver solver = new StageSolver(desk, task.accuracy(), findings)) {
        for (int path = 0; path < states.length; path++) {
          Visit visit = new Visit(states[path], desk.rows.draw(random, 0));
          Answer answer = solver.solve(visit, Purpose.DECISION);
          if (!(answer instanceof Optimum optimum)) {
            findings.answers.add(answer);
            return;
          }
          costs[path] += optimum.cost() - luck(desk, visit);
          states[path] = optimum.outgoing();
        }
      }
    }
    findings.costs.addElements(0, costs);
  }

  /**
   * Returns by how much an outcome is worse than the mean, as the duals see it. Its expectation is
   * exactly zero, so it serves as a control variate.
   */
  private double luck(StageDesk desk, Visit visit) {
    if (desk.duals().isEmpty()) {
      return 0;
    }
    RandomRows rows = desk.rows;
    double[] state = visit.state();
    Partition partition = partitions.at(rows, state);
    Assignment best = desk.duals().assign(rows, partition, state);
    double[] shifts = rows.shifts(0, rows.outcome(visit.drawn()), rows.multiplied(state));
    return best.of(partition.cellOf(visit.drawn())).valueAt(state, shifts) - best.mean();
  }

  @Override
  public void close() {
    desks.forEach(StageDesk::close);
    context.solvers().close();
  }
}
