package org.coppice.benders.pass;

import java.util.ArrayList;
import java.util.List;
import org.coppice.benders.node.Effort;
import org.coppice.benders.node.Task;
import org.coppice.benders.node.Update;
import org.coppice.parallel.Crew;
import org.coppice.support.CoreSharing;
import org.coppice.support.WorkMeter;

/** The one crew of an engine, as every oracle sees it. */
public final class Workers implements AutoCloseable {
  private final Crew<Update, Task<?>, Task.Done<?>> crew;
  private final List<Update> waiting = new ArrayList<>();
  private Effort effort = Effort.NONE;

  public Workers(Crew<Update, Task<?>, Task.Done<?>> crew) {
    this.crew = crew;
  }

  /** Has every worker take in a change before its next task. */
  public void tell(Update update) {
    waiting.add(update);
  }

  /** Runs tasks, and returns their results in order. */
  @SuppressWarnings("unchecked") // The crew returns each task's own result.
  public <R> List<R> run(List<? extends Task<R>> tasks) {
    if (tasks.isEmpty()) {
      return List.of();
    }
    if (!waiting.isEmpty()) {
      crew.publish(new Update.Batch(List.copyOf(waiting)));
      waiting.clear();
    }
    List<R> results = new ArrayList<>(tasks.size());
    for (Task.Done<?> done : crew.run(List.copyOf(tasks))) {
      effort = effort.plus(done.effort());
      WorkMeter.add(done.metered());
      results.add((R) done.result());
    }
    return results;
  }

  /** Returns how many tasks can run at once. No result may depend on it. */
  public int parallelism() {
    return crew.parallelism();
  }

  /** Sets whether a crew on this machine leaves one of its cores to other work. */
  public void leaveCore(boolean left) {
    if (crew instanceof CoreSharing local) {
      local.leaveCore(left);
    }
  }

  /** Counts work that the coordinator has done in a worker's stead. */
  public void count(Effort spent) {
    effort = effort.plus(spent);
  }

  /** Returns what all tasks so far took. Unlike time, it is the same in every run. */
  public Effort effort() {
    return effort;
  }

  @Override
  public void close() {
    crew.close();
  }
}
