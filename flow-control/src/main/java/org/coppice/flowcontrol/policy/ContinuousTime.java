package org.coppice.flowcontrol.policy;

import static com.google.common.base.Preconditions.checkArgument;

import com.google.common.collect.ImmutableList;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.BooleanSupplier;
import org.coppice.benders.Controller;
import org.coppice.benders.Policy;
import org.coppice.flowcontrol.Workshop;
import org.coppice.flowcontrol.WorkshopProgram;
import org.coppice.parallel.Crew;
import org.coppice.parallel.Job;
import org.coppice.solver.SolveOptions;

/**
 * Runs a policy on the workshop that the stochastic program approximates. Machines fail and are
 * repaired at any moment, and the cost is integrated over time: equation (7) of the paper. The
 * policy is asked at the start of each period and after each failure or repair, and its rates hold
 * until then. A terminal cost is not charged.
 *
 * <p>The options give the seed, the executor and the cancellation. One seed gives the same failures
 * and repairs under every policy.
 */
public final class ContinuousTime {
  private static final int PATHS_PER_TASK = 100;
  private static final long BYTES_PER_NUMBER = 16;

  private record Task(long seed, int paths) implements Serializable {}

  private ContinuousTime() {}

  /** Runs a policy that was trained on the model's own program, not on a sample of it. */
  public static Trajectories simulate(
      WorkshopProgram model, Policy policy, int paths, SolveOptions options) {
    checkArgument(
        policy.program().nodes().equals(model.program().nodes()),
        "continuous time needs a policy for the workshop's whole program, not for a sample");
    return run(
        model.workshop(),
        paths,
        options,
        stop ->
            task -> {
              try (Controller controller = policy.open()) {
                FeedbackLaw law =
                    (period, state, stocks) -> model.decide(controller, period, state, stocks);
                return follow(model.workshop(), law, task, stop);
              }
            });
  }

  /** Runs a feedback law, such as a {@link GridPolicy} that was solved for all machine states. */
  public static Trajectories simulate(
      Workshop workshop, FeedbackLaw law, int paths, SolveOptions options) {
    return run(workshop, paths, options, stop -> task -> follow(workshop, law, task, stop));
  }

  private static Trajectories run(
      Workshop workshop,
      int paths,
      SolveOptions options,
      Job<Boolean, Task, ImmutableList<Run.Trace>> job) {
    List<String> stocks = List.copyOf(workshop.initialStocks().keySet());
    long bytesPerPath = BYTES_PER_NUMBER * ((stocks.size() + 1L) * workshop.periods() + 10);
    long most = Runtime.getRuntime().maxMemory() / bytesPerPath;
    checkArgument(paths >= 2, "a simulation needs at least two paths");
    checkArgument(paths <= most, "the Java heap holds %s paths; use fewer, or raise -Xmx", most);
    SplittableRandom seeds = new SplittableRandom(options.seed());
    List<Task> tasks = new ArrayList<>();
    for (int left = paths; left > 0; left -= PATHS_PER_TASK) {
      tasks.add(new Task(seeds.nextLong(), Math.min(left, PATHS_PER_TASK)));
    }
    try (Crew<Boolean, Task, ImmutableList<Run.Trace>> crew =
        options.executor().start(job, options::isCancelled)) {
      return new Trajectories(stocks, crew.run(tasks).stream().flatMap(List::stream).toList());
    }
  }

  private static ImmutableList<Run.Trace> follow(
      Workshop workshop, FeedbackLaw law, Task task, BooleanSupplier stop) {
    SplittableRandom random = new SplittableRandom(task.seed());
    ImmutableList.Builder<Run.Trace> traces = ImmutableList.builder();
    for (int path = 0; path < task.paths(); path++) {
      traces.add(new Run(workshop, random).follow(law, stop));
    }
    return traces.build();
  }
}
