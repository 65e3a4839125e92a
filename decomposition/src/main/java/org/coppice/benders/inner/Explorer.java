package org.coppice.benders.inner;

import it.unimi.dsi.fastutil.longs.Long2ObjectOpenHashMap;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.apache.commons.rng.UniformRandomProvider;
import org.jspecify.annotations.Nullable;

/**
 * Chooses trial states. Its paths take the decisions of the cuts, and the outcomes at which the two
 * bounds differ most: each is drawn in proportion to its weight times that difference.
 */
final class Explorer {
  /** Of a fork with more than twice as many children, a path usually compares this many. */
  private static final int COMPARED = 8;

  /** Every so many passes all children are compared, so that a rare one is not missed for long. */
  private static final int THOROUGH_INTERVAL = 16;

  private static final int LONGEST_PATH = 100_000;

  /** Where the children that were compared lead, and each one's part of the gap. */
  private record Choices(Survey.@Nullable Site[] next, double[] gaps, double total) {}

  private final Survey survey;
  private final UniformRandomProvider random;

  /** On a cycle that only chance ends, the outcomes with a gap are those that stay on it. */
  private final double mostSurvival;

  private int passes;

  Explorer(Survey survey, UniformRandomProvider random, double horizon) {
    mostSurvival = 1 - 0.5 / horizon;
    this.survey = survey;
    this.random = random;
  }

  /**
   * Returns the sites that some paths visit, step by step.
   *
   * @param negligible a gap at which a path ends
   */
  List<List<Survey.Site>> paths(double[] start, int count, double negligible) {
    boolean thorough = ++passes % THOROUGH_INTERVAL == 0;
    Long2ObjectOpenHashMap<Choices> known = new Long2ObjectOpenHashMap<>();
    List<List<Survey.Site>> steps = new ArrayList<>();
    List<Survey.Site> heads =
        Collections.nCopies(count, new Survey.Site(survey.forks.get(0), start));
    while (!heads.isEmpty() && steps.size() < LONGEST_PATH) {
      steps.add(heads);
      Map<Long, Survey.Site> unknown = new LinkedHashMap<>();
      for (Survey.Site head : heads) {
        if (!known.containsKey(head.key()) && head.fork().leadsOn()) {
          unknown.computeIfAbsent(head.key(), unused -> thorough ? head : sample(head));
        }
      }
      List<Survey.Site> sites = List.copyOf(unknown.values());
      List<Probe.Finding> findings = survey.probe(sites, Probe.Kind.BOTH);
      for (int k = 0; k < sites.size(); k++) {
        known.put(sites.get(k).key(), choices(sites.get(k), findings.get(k)));
      }
      List<Survey.Site> next = new ArrayList<>();
      for (Survey.Site head : heads) {
        Choices choices = known.get(head.key());
        boolean goesOn =
            choices != null
                && choices.total > negligible
                && (!survey.forks.isCyclic()
                    || random.nextDouble() < Math.min(mostSurvival, head.fork().discount()));
        Survey.Site chosen = goesOn ? choices.next[draw(choices.gaps)] : null;
        if (chosen != null) {
          next.add(chosen);
        }
      }
      heads = next;
    }
    return steps;
  }

  /** Takes a systematic sample, in which a likely child may come more than once. */
  private Survey.Site sample(Survey.Site site) {
    Fork fork = site.fork();
    if (fork.size() <= 2 * COMPARED) {
      return site;
    }
    int[] children = new int[COMPARED];
    double spacing = fork.discount() / COMPARED;
    double level = spacing * random.nextDouble();
    int child = 0;
    for (int k = 0; k < COMPARED; k++, level += spacing) {
      while (child < fork.size() - 1 && level >= fork.probabilities()[child]) {
        level -= fork.probabilities()[child++];
      }
      children[k] = child;
    }
    return new Survey.Site(fork, site.state(), children);
  }

  private Choices choices(Survey.Site site, Probe.Finding finding) {
    Fork fork = site.fork();
    int[] children =
        site.children() != null ? site.children() : IntStream.range(0, fork.size()).toArray();
    double[] probabilities = fork.probabilities();
    if (site.children() != null) {
      probabilities = new double[children.length];
      Arrays.fill(probabilities, fork.discount() / children.length);
    }
    Survey.@Nullable Site[] next = new Survey.Site[children.length];
    double[] above = new double[children.length];
    double[] gaps = new double[children.length];
    double[] unbounded = new double[children.length];
    for (int k = 0; k < children.length; k++) {
      Probe.Below below = finding.below()[k];
      InnerLp.Move move = finding.above()[k];
      int following = fork.children()[children[k]].next();
      if (!below.isFeasible()) {
        return new Choices(next, gaps, 0);
      }
      if (following != Fork.END) {
        next[k] = new Survey.Site(survey.forks.get(following), below.exit());
        unbounded[k] = move == null || !below.isBound() ? probabilities[k] : 0;
      }
      above[k] = move == null ? 0 : move.value();
      gaps[k] = following == Fork.END ? 0 : Math.max(0, above[k] - below.value());
    }
    if (Arrays.stream(unbounded).sum() > 0) {
      return new Choices(next, unbounded, Double.POSITIVE_INFINITY);
    }
    // The gap of the fork is at most the children's gaps under the weights of their upper values.
    double[] weights = fork.risk().weigh(probabilities, above).weights();
    Arrays.setAll(gaps, k -> weights[k] * gaps[k]);
    return new Choices(next, gaps, Arrays.stream(gaps).sum());
  }

  private int draw(double[] weights) {
    double level = random.nextDouble() * Arrays.stream(weights).sum();
    int k = 0;
    while (k < weights.length - 1 && level >= weights[k]) {
      level -= weights[k++];
    }
    return k;
  }
}
