package org.coppice.benders.partition;

import com.google.common.collect.ImmutableList;
import java.util.ArrayList;
import java.util.List;
import java.util.function.BooleanSupplier;
import java.util.function.Function;
import org.coppice.benders.method.Progress;
import org.coppice.benders.method.Run;
import org.coppice.benders.node.Effort;
import org.coppice.benders.node.NodeJob;
import org.coppice.benders.partition.StageLp.Declined;
import org.coppice.benders.partition.Task.Findings;
import org.coppice.benders.partition.Task.News;
import org.coppice.parallel.Crew;
import org.coppice.parallel.Job;

/** Shares work among the workers, and tells them the news before they start. */
final class Rounds implements AutoCloseable {
  /** An LP could not be solved. */
  static final class Failure extends RuntimeException {}

  /** Fewer items than this are not worth a task of their own. */
  private static final int FEWEST_PER_TASK = 8;

  private static final int MOST_TASKS = 32;

  private record PartitionJob(NodeJob job) implements Job<ImmutableList<News>, Task, Findings> {
    @Override
    public PartitionWorker newWorker(BooleanSupplier stop) {
      return new PartitionWorker(job, stop);
    }
  }

  private final Crew<ImmutableList<News>, Task, Findings> crew;
  private final Progress progress;
  private final List<News> news = new ArrayList<>();

  Rounds(Run run) {
    progress = run.progress();
    crew =
        run.engine()
            .settings()
            .options()
            .executor()
            .start(new PartitionJob(run.engine().job()), run.clock());
  }

  void tell(News item) {
    news.add(item);
  }

  /** Makes tasks of runs of the items, and returns their findings in order. */
  <T> List<Findings> share(List<T> items, Function<List<T>, Task> task) {
    int size = items.size();
    int count = Math.min(size, Math.min(MOST_TASKS, 2 + size / (2 * FEWEST_PER_TASK) * 2));
    List<Task> tasks = new ArrayList<>();
    for (int k = 0; k < count; k++) {
      tasks.add(task.apply(List.copyOf(items.subList(k * size / count, (k + 1) * size / count))));
    }
    return run(tasks);
  }

  List<Findings> run(List<Task> tasks) {
    if (!news.isEmpty()) {
      crew.publish(ImmutableList.copyOf(news));
      news.clear();
    }
    List<Findings> results = crew.run(tasks);
    for (Findings found : results) {
      progress.add(new Effort(found.lpSolves, found.nodeSolves, 0));
      if (found.answers.stream().anyMatch(Declined.class::isInstance)) {
        throw new Failure();
      }
    }
    return results;
  }

  @Override
  public void close() {
    crew.close();
  }
}
