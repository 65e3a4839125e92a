package org.coppice.analysis;

import static com.google.common.base.Preconditions.checkArgument;

import com.google.common.collect.Lists;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.function.BooleanSupplier;
import org.coppice.benders.Policy;
import org.coppice.internal.Cycles;
import org.coppice.model.Constraint;
import org.coppice.model.Node;
import org.coppice.model.StochasticProgram;
import org.coppice.model.Variable;
import org.coppice.parallel.Job;
import org.coppice.parallel.Worker;
import org.coppice.sampling.Sampler;
import org.coppice.sampling.Step;
import org.coppice.solver.SolveOptions;
import org.coppice.solver.Status;

/**
 * Runs a policy along fresh or given paths. Immutable. The result depends on the seed, and not on
 * where the work runs.
 */
public final class Simulator {
  private static final int MOST_PATHS_PER_CHUNK = 128;
  private static final int MOST_STEPS_PER_CHUNK = 50_000;
  private static final int BYTES_PER_PATH = 120;
  private static final int BYTES_PER_NUMBER = 12;

  private final SolveOptions options;
  private final Recorded recorded;

  /** Some paths, which are drawn or read where they are run. */
  private interface Chunk extends Serializable {
    List<List<Step>> paths(StochasticProgram program);
  }

  private record Fresh(Sampler sampler, int count, int steps) implements Chunk {
    @Override
    public List<List<Step>> paths(StochasticProgram program) {
      return sampler.paths(program, count, steps);
    }
  }

  private record Given(List<List<Step>> steps) implements Chunk {
    @Override
    public List<List<Step>> paths(StochasticProgram program) {
      return steps;
    }
  }

  private record SimulationJob(Policy policy, Recorded recorded)
      implements Job<Serializable, Chunk, Trace[]> {
    @Override
    public Worker<Serializable, Chunk, Trace[]> newWorker(BooleanSupplier stop) {
      return chunk -> {
        try (PathRunner runner = new PathRunner(policy, recorded, stop)) {
          return chunk.paths(policy.program()).stream().map(runner::run).toArray(Trace[]::new);
        }
      };
    }
  }

  private Simulator(SolveOptions options, Recorded recorded) {
    this.options = options;
    this.recorded = recorded;
  }

  /** Returns a simulator with the default options, which records costs only. */
  public static Simulator create() {
    return create(SolveOptions.defaults());
  }

  /** Returns a simulator with this seed, executor, time limit and cancellation. */
  public static Simulator create(SolveOptions options) {
    return new Simulator(options, Recorded.NOTHING);
  }

  /** Returns a simulator that keeps the values of these variables on every path. */
  public Simulator recording(List<Variable> variables) {
    return new Simulator(options, new Recorded(variables, recorded.constraints()));
  }

  /** Returns a simulator that keeps the duals of these constraints on every path. */
  public Simulator recordingDuals(List<Constraint> constraints) {
    return new Simulator(options, new Recorded(recorded.variables(), constraints));
  }

  /**
   * Runs a policy on independent paths of the program that it was trained on. On a cycle they go on
   * until the discount has fallen to 0.001.
   */
  public Simulation simulate(Policy policy, int paths) {
    return simulate(policy, paths, Cycles.fullLength(policy.program()));
  }

  /**
   * Runs a policy on independent paths of at most {@code steps} stages, the first included. On a
   * cycle their costs are discounted, and what would come after the last step is left out.
   */
  public Simulation simulate(Policy policy, int paths, int steps) {
    checkArgument(steps >= 1, "there must be at least one step");
    int longest = policy.program().cycle().isPresent() ? steps : policy.program().stages().size();
    check(policy.program(), paths, longest);
    int size = chunkSize(longest);
    Sampler sampler = Sampler.monteCarlo(options.seed());
    List<Chunk> chunks = new ArrayList<>();
    for (int first = 0; first < paths; first += size) {
      chunks.add(new Fresh(sampler.stream(chunks.size()), Math.min(size, paths - first), steps));
    }
    return run(policy, chunks);
  }

  /**
   * Runs a policy on given paths. Each starts at the root, has one step a stage, and may end early.
   * Neither its outcomes nor its transitions need be among the program's.
   */
  public Simulation simulate(Policy policy, List<List<Step>> paths) {
    int longest =
        paths.stream().mapToInt(List::size).reduce(policy.program().stages().size(), Math::max);
    check(policy.program(), paths.size(), longest);
    for (int path = 0; path < paths.size(); path++) {
      List<Step> steps = paths.get(path);
      checkArgument(!steps.isEmpty(), "path %s is empty", path + 1);
      for (int t = 0; t < steps.size(); t++) {
        Node node = steps.get(t).node(policy.program());
        int stage = Cycles.stageAt(policy.program(), t);
        checkArgument(
            node.stage() == stage,
            "in path %s, node %s is not in stage %s",
            path + 1,
            node,
            stage + 1);
      }
    }
    List<Chunk> chunks = new ArrayList<>();
    for (List<List<Step>> part : Lists.partition(paths, chunkSize(longest))) {
      chunks.add(new Given(part.stream().map(List::copyOf).toList()));
    }
    return run(policy, chunks);
  }

  private Simulation run(Policy policy, List<Chunk> chunks) {
    List<Trace> traces = new ArrayList<>();
    Optional<Status> stoppedBy =
        new Campaign(options)
            .run(
                new SimulationJob(policy, recorded),
                chunks,
                part -> Collections.addAll(traces, part));
    return new Simulation(policy.program(), recorded, traces, stoppedBy.orElse(null));
  }

  private void check(StochasticProgram program, int paths, int steps) {
    checkArgument(paths >= 1, "there must be at least one path");
    int stages = program.stages().size();
    for (Variable variable : recorded.variables()) {
      checkArgument(
          variable.stage() < stages
              && variable.equals(program.stage(variable.stage()).variable(variable.name())),
          "%s belongs to another program",
          variable);
    }
    for (Constraint row : recorded.constraints()) {
      checkArgument(
          row.stage() < stages && row.equals(program.stage(row.stage()).constraint(row.name())),
          "%s belongs to another program",
          row);
    }
    double bytes =
        paths
            * (BYTES_PER_PATH
                + BYTES_PER_NUMBER
                    * (steps + (double) Cycles.rounds(program, steps) * recorded.size()));
    checkArgument(
        2 * bytes < (double) Runtime.getRuntime().maxMemory(),
        "%s paths need a heap of about %s MB; simulate fewer, record fewer variables, or raise"
            + " -Xmx",
        paths,
        (long) (2 * bytes / 1e6));
  }

  private static int chunkSize(int steps) {
    return Math.max(1, Math.min(MOST_PATHS_PER_CHUNK, MOST_STEPS_PER_CHUNK / steps));
  }
}
