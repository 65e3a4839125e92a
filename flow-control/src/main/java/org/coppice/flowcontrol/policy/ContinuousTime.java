package org.coppice.flowcontrol.policy;

import static com.google.common.base.Preconditions.checkArgument;

import com.google.common.collect.ImmutableList;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.function.BooleanSupplier;
import org.coppice.benders.Controller;
import org.coppice.benders.Policy;
import org.coppice.flowcontrol.MachineState;
import org.coppice.flowcontrol.Rates;
import org.coppice.flowcontrol.Workshop;
import org.coppice.flowcontrol.WorkshopProgram;
import org.coppice.parallel.Crew;
import org.coppice.parallel.Job;
import org.coppice.solver.SolveOptions;

/**
 * Runs a policy on the workshop that the stochastic program approximates. Machines fail and are
 * repaired at any moment, and the cost is integrated over time: equation (7) of the paper. The
 * policy is asked at the start of each period and after each failure or repair, and its rates hold
 * until then. A terminal cost is not charged. A stationary workshop runs until the discount has
 * fallen to a thousandth, or for 100,000 periods.
 *
 * <p>The options give the seed, the executor and the cancellation. One seed gives the same failures
 * and repairs under every policy.
 */
public final class ContinuousTime {
  private static final int PATHS_PER_TASK = 100;
  private static final long BYTES_PER_NUMBER = 16;
  private static final double WEIGHT_LEFT = 1e-3;
  private static final int MOST_PERIODS = 100_000;

  private record Task(long seed, int paths) implements Serializable {}

  private record Trained(WorkshopProgram model, Controller controller) implements FeedbackLaw {
    @Override
    public Rates rates(int period, MachineState state, Map<String, Double> stocks) {
      return rates(period, state, stocks, Map.of());
    }

    @Override
    public Rates rates(
        int period, MachineState state, Map<String, Double> stocks, Map<String, Double> demands) {
      return model.decide(controller, period, state, stocks, demands);
    }
  }

  private ContinuousTime() {}

  /** Runs a policy that was trained on the model's own program, not on a sample of it. */
  public static Trajectories simulate(
      WorkshopProgram model, Policy policy, int paths, SolveOptions options) {
    return simulate(model, policy, paths, finite(model.workshop()).periods(), options);
  }

  /** Runs a policy for so many periods, or to the horizon if that comes first. */
  public static Trajectories simulate(
      WorkshopProgram model, Policy policy, int paths, int periods, SolveOptions options) {
    checkArgument(
        policy.program().nodes().equals(model.program().nodes()),
        "continuous time needs a policy for the workshop's whole program, not for a sample");
    Workshop whole = model.workshop();
    Floor floor =
        new Floor(
            whole.isStationary()
                ? whole.toBuilder().periods(periods).build()
                : whole.slice(0, Math.min(periods, whole.periods())));
    return run(
        floor,
        paths,
        options,
        stop ->
            task -> {
              try (Controller controller = policy.open()) {
                return follow(floor, Control.of(floor, new Trained(model, controller)), task, stop);
              }
            });
  }

  /** Runs a feedback law, such as a {@link GridPolicy} that was solved for all machine states. */
  public static Trajectories simulate(
      Workshop workshop, FeedbackLaw law, int paths, SolveOptions options) {
    Floor floor = new Floor(finite(workshop));
    return run(
        floor, paths, options, stop -> task -> follow(floor, Control.of(floor, law), task, stop));
  }

  /** Cuts an infinite horizon off where little of its weight is left. */
  static Workshop finite(Workshop workshop) {
    if (!workshop.isStationary()) {
      return workshop;
    }
    double periods = -Math.log(WEIGHT_LEFT) / (workshop.discountRate() * workshop.step(0));
    return workshop.toBuilder().periods((int) Math.min(MOST_PERIODS, Math.ceil(periods))).build();
  }

  private static Trajectories run(
      Floor floor,
      int paths,
      SolveOptions options,
      Job<Boolean, Task, ImmutableList<Run.Trace>> job) {
    long bytesPerPath =
        BYTES_PER_NUMBER * ((floor.stocks.size() + 1L) * floor.workshop.periods() + 10);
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
      return new Trajectories(floor, crew.run(tasks).stream().flatMap(List::stream).toList());
    }
  }

  private static ImmutableList<Run.Trace> follow(
      Floor floor, Control control, Task task, BooleanSupplier stop) {
    SplittableRandom random = new SplittableRandom(task.seed());
    ImmutableList.Builder<Run.Trace> traces = ImmutableList.builder();
    for (int path = 0; path < task.paths(); path++) {
      traces.add(new Run(floor, random).follow(control, stop));
    }
    return traces.build();
  }
}
