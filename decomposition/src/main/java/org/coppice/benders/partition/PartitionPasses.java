package org.coppice.benders.partition;

import com.google.common.collect.ImmutableList;
import it.unimi.dsi.fastutil.doubles.DoubleArrayList;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.BooleanSupplier;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.coppice.benders.cuts.CutStore;
import org.coppice.benders.method.Run;
import org.coppice.benders.node.Accuracy;
import org.coppice.benders.node.Effort;
import org.coppice.benders.node.NewCuts;
import org.coppice.benders.node.NodeJob;
import org.coppice.benders.partition.Task.Findings;
import org.coppice.benders.partition.Task.Learnt;
import org.coppice.benders.partition.Task.Step;
import org.coppice.parallel.Crew;
import org.coppice.parallel.Job;
import org.coppice.solver.SolveOptions;

/** Passes along a few drawn paths, one for each lane: down by the policy, and back with cuts. */
final class PartitionPasses implements AutoCloseable {
  /** An LP could not be solved. */
  static final class Failure extends RuntimeException {}

  private record LaneJob(NodeJob job) implements Job<ImmutableList<Learnt>, Task, Findings> {
    @Override
    public Lanes newWorker(BooleanSupplier stop) {
      return new Lanes(job, stop);
    }

    @Override
    public int affinity(Task task, int position) {
      return task.lane();
    }
  }

  private final Crew<ImmutableList<Learnt>, Task, Findings> crew;
  private final Run run;
  private final CutStore cuts;
  private final CutAges ages;
  private final int stages;
  private final SplittableRandom random;
  private final List<Learnt> news = new ArrayList<>();
  private int published;
  private int publishedDrops;

  PartitionPasses(Run run) {
    this.run = run;
    cuts = run.engine().cuts();
    ages = new CutAges(cuts, run.engine().job().layout().groups());
    stages = run.program().stages().size();
    SolveOptions options = run.engine().settings().options();
    random = new SplittableRandom(options.seed() + ((long) cuts.version() << Integer.SIZE));
    crew = options.executor().start(new LaneJob(run.engine().job()), run.clock());
  }

  /** Runs a pass from the state that leaves the root, and returns a true path's cost, or NaN. */
  double run(double[] start, int cells, Accuracy accuracy) {
    List<Findings> paths =
        inEachLane(lane -> new Task.Walk(lane, start, random.nextLong(), accuracy));
    for (int stage = stages - 1; stage > 0; stage--) {
      List<Task> solves = new ArrayList<>();
      for (int lane = 0; lane < paths.size(); lane++) {
        if (stage <= paths.get(lane).steps.size()) {
          Step step = paths.get(lane).steps.get(stage - 1);
          solves.add(new Task.Solve(lane, stage, step, random.nextLong(), cells, accuracy));
        }
      }
      dispatch(solves);
    }
    ages.endPass();
    DoubleArrayList costs = paths.get(Lanes.UNBIASED).costs;
    return costs.isEmpty() ? Double.NaN : costs.getDouble(0);
  }

  /**
   * Prices some fresh paths in each lane, without changing the policy.
   *
   * @return their costs after the root; none if the policy failed on one
   */
  double[] price(double[] start, int pathsPerLane, int cells, Accuracy accuracy) {
    DoubleArrayList costs = new DoubleArrayList();
    inEachLane(
            lane ->
                new Task.Price(lane, start, random.longs(pathsPerLane).toArray(), cells, accuracy))
        .forEach(found -> costs.addAll(found.costs));
    return costs.size() == pathsPerLane * Lanes.COUNT ? costs.toDoubleArray() : new double[0];
  }

  private List<Findings> inEachLane(IntFunction<Task> task) {
    return dispatch(IntStream.range(0, Lanes.COUNT).mapToObj(task).toList());
  }

  private List<Findings> dispatch(List<Task> tasks) {
    if (published < cuts.version() || publishedDrops < cuts.dropCount()) {
      news.add(
          new Task.Stored(new NewCuts(cuts.since(published), cuts.dropsSince(publishedDrops))));
      published = cuts.version();
      publishedDrops = cuts.dropCount();
    }
    crew.publish(ImmutableList.copyOf(news));
    news.clear();
    List<Findings> results = crew.run(tasks);
    for (Findings found : results) {
      run.progress().add(new Effort(found.lpSolves, found.nodeSolves, 0));
      if (found.failed) {
        throw new Failure();
      }
      news.addAll(found.learnt);
      found.cuts.forEach(ages::add);
      for (int k = 0; k < found.usedCuts.size(); k += 2) {
        ages.markUsed(found.usedCuts.getInt(k), found.usedCuts.getInt(k + 1));
      }
    }
    return results;
  }

  @Override
  public void close() {
    crew.close();
  }
}
