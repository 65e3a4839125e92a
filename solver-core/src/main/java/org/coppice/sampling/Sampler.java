package org.coppice.sampling;

import static com.google.common.base.Preconditions.checkArgument;

import it.unimi.dsi.fastutil.HashCommon;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.coppice.internal.Cycles;
import org.coppice.model.Distribution;
import org.coppice.model.Node;
import org.coppice.model.Outcome;
import org.coppice.model.StochasticProgram;
import org.coppice.solver.UnsupportedProgramException;

/**
 * A way of sampling, with its seed. Immutable: the same call gives the same sample, and {@link
 * #stream} gives independent ones. The scenario tree is never enumerated.
 *
 * <p>Probabilities that do not add up to exactly 1 are drawn in proportion. A sample too large for
 * the heap is refused with an {@link UnsupportedProgramException}.
 */
public final class Sampler implements Serializable {
  private static final long GOLDEN_RATIO = 0x9e3779b97f4a7c15L;

  private final long seed;
  private final boolean stratified;

  private Sampler(long seed, boolean stratified) {
    this.seed = seed;
    this.stratified = stratified;
  }

  /** Returns a sampler whose draws are independent. */
  public static Sampler monteCarlo(long seed) {
    return new Sampler(seed, false);
  }

  /**
   * Returns a sampler whose n draws of a distribution, or of a node's transitions, fall one in each
   * of n equally likely strata, in random order (McKay, Beckman and Conover, 1979). Means stay
   * unbiased and usually vary less, but the draws of one sample are not independent.
   */
  public static Sampler latinHypercube(long seed) {
    return new Sampler(seed, true);
  }

  /** Returns a sampler of the same kind, independent of this one and of its other streams. */
  public Sampler stream(long number) {
    long mixed = HashCommon.murmurHash3(seed) + GOLDEN_RATIO * (number + 1);
    return new Sampler(HashCommon.murmurHash3(mixed), stratified);
  }

  /**
   * Draws paths and merges them into a tree whose probabilities are their frequencies. Paths share
   * a node for as long as they have met the same nodes and outcomes. Stages that no path reaches
   * are left out.
   *
   * <p>A path that has parted from all others knows its future, so with more than two stages the
   * optimum approaches the program's only as paths come to share their nodes. With continuous
   * distributions they never do: use {@link #outcomes} there.
   */
  public StochasticProgram tree(StochasticProgram program, int paths) {
    Cycles.refuse(program, "its paths make no tree; sample the outcomes of each node instead");
    return SampledTree.of(program, paths, draws());
  }

  /**
   * Keeps the graph, and replaces each node's distributions by {@code count} joint outcomes of
   * equal weight. Repeated outcomes merge, and nodes with the same distributions get the same
   * sample. A policy for the result also applies to the program.
   */
  public StochasticProgram outcomes(StochasticProgram program, int count) {
    Footprint footprint = Footprint.ofBatch(program, count);
    Draws draws = draws();
    Map<List<Distribution>, List<Distribution>> samples = new HashMap<>();
    samples.put(List.of(), List.of());
    return program.withNodes(
        Node::data,
        node ->
            samples.computeIfAbsent(
                node.distributions(),
                given -> List.of(empirical(draws.outcomes(given, count), footprint))));
  }

  /**
   * Draws paths from the root to a node without transitions, with one step for each stage. On a
   * cycle they go on until the discount has fallen to 0.001.
   */
  public List<List<Step>> paths(StochasticProgram program, int count) {
    return paths(program, count, Cycles.fullLength(program));
  }

  /**
   * Draws paths of at most {@code steps} steps. A discount does not end a path: transitions are
   * drawn in proportion to their probabilities.
   */
  public List<List<Step>> paths(StochasticProgram program, int count, int steps) {
    checkArgument(steps >= 1, "a path has at least one step");
    Footprint footprint = Footprint.ofBatch(program, count);
    List<List<Step>> paths = new ArrayList<>();
    for (int path = 0; path < count; path++) {
      paths.add(new ArrayList<>());
    }
    Walk walk = new Walk(program, count, draws());
    for (int taken = 0; taken < steps && !walk.hasEnded(); taken++) {
      walk.advance(
          (path, node, step) -> {
            footprint.addDraw(step.outcome());
            paths.get(path).add(step);
          });
    }
    return paths.stream().map(List::copyOf).toList();
  }

  @Override
  public String toString() {
    return stratified ? "Latin hypercube" : "Monte Carlo";
  }

  private Draws draws() {
    return new Draws(seed, stratified);
  }

  private static Distribution empirical(Outcome[] drawn, Footprint footprint) {
    Map<Outcome, Integer> frequencies = new LinkedHashMap<>();
    for (Outcome outcome : drawn) {
      frequencies.merge(outcome, 1, Integer::sum);
    }
    frequencies.keySet().forEach(footprint::addDraw);
    return Distribution.discrete(
        List.copyOf(frequencies.keySet()),
        frequencies.values().stream().mapToDouble(n -> (double) n / drawn.length).toArray());
  }
}
