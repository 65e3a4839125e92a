package org.coppice.analysis;

import static com.google.common.base.Preconditions.checkArgument;

import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.SortedMap;
import java.util.TreeMap;
import org.coppice.internal.Cycles;
import org.coppice.model.Constraint;
import org.coppice.model.Node;
import org.coppice.model.StochasticProgram;
import org.coppice.model.Variable;
import org.coppice.solver.ConfidenceInterval;
import org.coppice.solver.Status;
import org.jspecify.annotations.Nullable;

/**
 * What a policy did along some paths, in the program's own sense and units. Immutable. Arrays have
 * one entry for each path, in order. A path on which the policy failed is never left out.
 */
public final class Simulation {
  private final StochasticProgram program;
  private final Map<Variable, Integer> positions;
  private final Map<Constraint, Integer> dualPositions;
  private final List<Trace> traces;
  private final @Nullable Status stoppedBy;
  private final int round;

  Simulation(
      StochasticProgram program,
      Recorded recorded,
      List<Trace> traces,
      @Nullable Status stoppedBy) {
    this.program = program;
    this.traces = traces;
    this.stoppedBy = stoppedBy;
    round = 0;
    positions = new HashMap<>();
    dualPositions = new HashMap<>();
    for (int k = 0; k < recorded.variables().size(); k++) {
      positions.put(recorded.variables().get(k), k);
    }
    for (int k = 0; k < recorded.constraints().size(); k++) {
      dualPositions.put(recorded.constraints().get(k), k);
    }
  }

  private Simulation(Simulation source, int round) {
    program = source.program;
    traces = source.traces;
    stoppedBy = source.stoppedBy;
    positions = source.positions;
    dualPositions = source.dualPositions;
    this.round = round;
  }

  /** Returns the most times that any path entered the program's cycle; 1 if there is none. */
  public int roundCount() {
    return Cycles.rounds(
        program, traces.stream().mapToInt(trace -> trace.nodes().length).max().orElse(0));
  }

  /**
   * Returns this simulation with the stage costs, values and duals of another round of the cycle.
   * It starts with those of round 0, which alone has the stages before the cycle.
   */
  public Simulation round(int number) {
    checkArgument(number >= 0, "there is no round %s", number);
    return new Simulation(this, number);
  }

  /** Returns the number of paths that were run. */
  public int pathCount() {
    return traces.size();
  }

  /** Returns {@code TIME_LIMIT} or {@code INTERRUPTED} if only the leading paths were run. */
  public Optional<Status> stoppedBy() {
    return Optional.ofNullable(stoppedBy);
  }

  /** Returns the paths, from 0, on which the policy had no feasible decision, each with where. */
  public SortedMap<Integer, String> failures() {
    SortedMap<Integer, String> failures = new TreeMap<>();
    for (int path = 0; path < traces.size(); path++) {
      String failure = traces.get(path).failure();
      if (failure != null) {
        failures.put(path, failure);
      }
    }
    return failures;
  }

  /** Returns the nodes of a path at which the policy decided, one for each step. */
  public List<Node> nodes(int path) {
    return Arrays.stream(traces.get(path).nodes()).mapToObj(program.nodes()::get).toList();
  }

  /** Returns each path's objective, which is infinitely bad where the policy failed. */
  public double[] costs() {
    return traces.stream().mapToDouble(trace -> trace.cost(program)).toArray();
  }

  /** Returns one stage's part of each path's objective; NaN where the stage was not decided. */
  public double[] stageCosts(int stage) {
    Objects.checkIndex(stage, program.stages().size());
    int step = Cycles.stepOf(program, stage, round);
    return traces.stream()
        .map(Trace::stageCosts)
        .mapToDouble(costs -> step >= 0 && step < costs.length ? costs[step] : Double.NaN)
        .toArray();
  }

  /** Returns a recorded variable's value on each path; NaN where its stage was not decided. */
  public double[] values(Variable variable) {
    int position = positions.getOrDefault(variable, -1);
    checkArgument(position >= 0, "%s was not recorded", variable);
    return traces.stream().mapToDouble(trace -> inRound(trace.values(), position)).toArray();
  }

  /**
   * Returns a recorded constraint's dual on each path; NaN where its stage was not decided. It is
   * the rate at which the objective from that stage on changes with the right-hand side, as the
   * policy's cuts see it. For a reservoir's balance that is the water value.
   */
  public double[] duals(Constraint constraint) {
    int position = dualPositions.getOrDefault(constraint, -1);
    checkArgument(position >= 0, "the dual of %s was not recorded", constraint);
    return traces.stream().mapToDouble(trace -> inRound(trace.duals(), position)).toArray();
  }

  /**
   * Returns Student's interval for the policy's expected objective, which is valid if the paths are
   * independent. It is the plain expectation, whatever the program's risk measure. There is none if
   * the policy failed on a path, or fewer than two were run.
   */
  public Optional<ConfidenceInterval> interval(double level) {
    return Values.interval(costs(), level);
  }

  /** Returns the least objective that a share {@code level} of all paths does not exceed. */
  public double costQuantile(double level) {
    return quantile(costs(), level);
  }

  /** Returns the same for a recorded variable, over the paths that decided it; NaN if none did. */
  public double quantile(Variable variable, double level) {
    return quantile(values(variable), level);
  }

  /** Returns the same for a recorded dual. */
  public double dualQuantile(Constraint constraint, double level) {
    return quantile(duals(constraint), level);
  }

  private double inRound(double[][] rounds, int position) {
    return round < rounds.length ? rounds[round][position] : Double.NaN;
  }

  private static double quantile(double[] values, double level) {
    checkArgument(level >= 0 && level <= 1, "the level of a quantile must lie between 0 and 1");
    double[] sorted =
        Arrays.stream(values).filter(value -> !Double.isNaN(value)).sorted().toArray();
    // Rounding must not push a product such as 0.07 * 100 past a whole number.
    int rank = (int) Math.ceil(level * sorted.length * (1 - 1e-12));
    return sorted.length == 0 ? Double.NaN : sorted[Math.max(rank, 1) - 1];
  }
}
