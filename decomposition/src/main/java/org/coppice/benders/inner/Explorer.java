package org.coppice.benders.inner;

import com.google.common.collect.Lists;
import it.unimi.dsi.fastutil.longs.Long2ObjectOpenHashMap;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.coppice.benders.layout.Future;
import org.coppice.benders.method.Engine;
import org.coppice.benders.node.Evaluation;
import org.coppice.benders.node.Scope;
import org.coppice.benders.pass.NextOutcomes;
import org.coppice.benders.pass.PathPlace;
import org.coppice.benders.pass.Subproblems;
import org.coppice.benders.pass.Visit;
import org.coppice.benders.tuning.HullTuning;
import org.coppice.internal.Risk;
import org.coppice.support.Weights;
import org.jspecify.annotations.Nullable;

/**
 * Chooses trial states. Its paths take the decisions of the cuts, and the outcomes at which the two
 * bounds differ most: each is drawn in proportion to its weight times that difference.
 */
final class Explorer {

  private static final int LONGEST_PATH = 100_000;

  /**
   * The children that a path compares.
   *
   * @param probabilities what each stands for
   * @param preferences the factors by which the path sampling raises their chances
   */
  private record Comparison(
      Site site, double[] probabilities, double[] preferences, List<Visit> below) {}

  /** Where those children lead, the chance of each, and the gap of them all. */
  private record Choices(@Nullable Site[] next, double[] chances, double gap) {}

  private final Engine engine;
  private final HullOracle above;
  private final Subproblems below;

  /** On a cycle that only chance ends, the outcomes with a gap are those that stay on it. */
  private final double mostSurvival;

  private int passes;

  Explorer(Engine engine, HullOracle above, double horizon) {
    this.engine = engine;
    this.above = above;
    below = engine.subproblems();
    mostSurvival = 1 - 0.5 / horizon;
  }

  /**
   * Returns the sites that some paths visit, step by step.
   *
   * @param negligible a gap at which a path ends
   */
  List<List<Site>> paths(double[] start, PathPlace.Pass pass, double negligible) {
    boolean thorough = ++passes % HullTuning.THOROUGH_INTERVAL == 0;
    Long2ObjectOpenHashMap<Choices> known = new Long2ObjectOpenHashMap<>();
    List<List<Site>> steps = new ArrayList<>();
    List<Site> heads = Collections.nCopies(pass.paths(), new Site(above.forks.get(0), start));
    int[] paths = IntStream.range(0, pass.paths()).toArray();
    while (!heads.isEmpty() && steps.size() < LONGEST_PATH) {
      steps.add(heads);
      Map<Long, Comparison> unknown = new LinkedHashMap<>();
      for (int k = 0; k < heads.size(); k++) {
        Site head = heads.get(k);
        int path = paths[k];
        if (!known.containsKey(head.key()) && head.fork().leadsOn()) {
          unknown.computeIfAbsent(head.key(), unused -> compare(head, pass, path, thorough));
        }
      }
      List<Comparison> open = List.copyOf(unknown.values());
      below.oracle().solve(open.stream().flatMap(one -> one.below.stream()).toList());
      List<InnerLp.@Nullable Move[]> moves =
          above.solve(Lists.transform(open, Comparison::site), false);
      for (int k = 0; k < open.size(); k++) {
        known.put(open.get(k).site.key(), choices(open.get(k), moves.get(k)));
      }
      List<Site> next = new ArrayList<>();
      for (int k = 0; k < heads.size(); k++) {
        Site head = heads.get(k);
        Choices choices = known.get(head.key());
        Site chosen =
            choices != null && choices.gap > negligible && survives(head)
                ? choices.next[below.draw(choices.chances)]
                : null;
        if (chosen != null) {
          paths[next.size()] = paths[k];
          next.add(chosen);
        }
      }
      heads = next;
    }
    return steps;
  }

  private boolean survives(Site site) {
    return !above.forks.isCyclic()
        || below.random().nextDouble() < Math.min(mostSurvival, site.fork().discount());
  }

  /** Takes all children, or a systematic sample in which a likely one may come more than once. */
  private Comparison compare(Site site, PathPlace.Pass pass, int path, boolean thorough) {
    Fork fork = site.fork();
    double[] weights = thorough ? fork.probabilities() : sampledWeights(site, pass, path);
    int[] children = site.children();
    double[] probabilities = fork.probabilities();
    double[] preferences = new double[fork.size()];
    Arrays.setAll(preferences, k -> weights[k] / fork.probabilities()[k]);
    if (!thorough && fork.size() > 2 * HullTuning.COMPARED) {
      double start = below.random().nextDouble();
      children =
          IntStream.range(0, HullTuning.COMPARED)
              .map(k -> Weights.positionAt(weights, (start + k) / HullTuning.COMPARED))
              .toArray();
      probabilities = new double[HullTuning.COMPARED];
      Arrays.fill(probabilities, fork.discount() / HullTuning.COMPARED);
      preferences = probabilities;
    }
    List<Visit> visits =
        Arrays.stream(children)
            .mapToObj(k -> fork.children()[k])
            .map(child -> Visit.at(child.branch(), site.state(), Scope.step(child.position())))
            .toList();
    return new Comparison(
        new Site(fork, site.state(), children), probabilities, preferences, visits);
  }

  private double[] sampledWeights(Site site, PathPlace.Pass pass, int path) {
    Future future = site.fork().future();
    PathPlace place =
        new PathPlace(pass, path, site.state(), engine.pools().units(future.groups()[0]));
    double[] weights =
        new NextOutcomes(place, future, below.oracle()).weights(engine.settings().pathSampling());
    return Arrays.stream(site.fork().children())
        .mapToDouble(child -> weights[child.index()])
        .toArray();
  }

  private Choices choices(Comparison compared, InnerLp.@Nullable Move[] moves) {
    Fork fork = compared.site.fork();
    @Nullable Site[] next = new Site[moves.length];
    double[] upper = new double[moves.length];
    double[] gaps = new double[moves.length];
    double[] unbounded = new double[moves.length];
    for (int k = 0; k < moves.length; k++) {
      Evaluation lower = compared.below.get(k).result();
      InnerLp.Move move = moves[k];
      int following = fork.children()[compared.site.children()[k]].next();
      if (!lower.isFeasible()) {
        return new Choices(next, gaps, 0);
      }
      upper[k] = move == null ? 0 : move.value();
      if (following != Fork.END) {
        next[k] = new Site(above.forks.get(following), lower.exits()[0].state());
        unbounded[k] = move == null || !lower.isBound() ? compared.probabilities[k] : 0;
        gaps[k] = Math.max(0, upper[k] - lower.value());
      }
    }
    if (Weights.sum(unbounded) > 0) {
      return new Choices(next, unbounded, Double.POSITIVE_INFINITY);
    }
    // The gap of the fork is at most the children's gaps under the weights of their upper values.
    double[] weights =
        upper.length == fork.size() || Risk.ignoresOrder(fork.future().groups()[0].risk())
            ? fork.risk().weigh(compared.probabilities, upper).weights()
            : compared.probabilities;
    Arrays.setAll(gaps, k -> weights[k] * gaps[k]);
    double gap = Weights.sum(gaps);
    Arrays.setAll(gaps, k -> gaps[k] > 0 ? gaps[k] * compared.preferences[k] : 0);
    return new Choices(next, gaps, gap);
  }
}
