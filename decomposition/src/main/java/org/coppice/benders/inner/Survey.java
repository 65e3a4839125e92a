package org.coppice.benders.inner;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.coppice.benders.cuts.CutStore;
import org.coppice.benders.method.Engine;
import org.coppice.parallel.Crew;
import org.jspecify.annotations.Nullable;

/** Has the workers solve forks at states, in probes that do not depend on how many there are. */
final class Survey implements AutoCloseable {
  /** A probe loads its LPs afresh, which pays from some dozens of solves on. */
  private static final int SOLVES_PER_PROBE = 192;

  /** A state at which to solve a fork's children, or only some of them, in order. */
  record Site(Fork fork, double[] state, int @Nullable [] children) {
    Site(Fork fork, double[] state) {
      this(fork, state, null);
    }

    long key() {
      return Vertices.key(fork, state);
    }
  }

  /** The coordinator's own copy of everything, whose cuts are the engine's. */
  final Prober local;

  final Forks forks;
  Probe.Tolerances tolerances = new Probe.Tolerances(0, 0);
  long lpSolves;

  /** Children solved. Unlike time, it is the same in every run. */
  long work;

  private final Crew<Approximations.Change, Probe, Probe.Answer> crew;
  private final List<Approximations.Change> unpublished = new ArrayList<>();
  private int publishedCuts;
  private int publishedDrops;

  Survey(Engine engine) {
    local = new Prober(engine.job(), engine.context());
    forks = local.forks;
    crew =
        engine
            .settings()
            .options()
            .executor()
            .start(new Prober.Source(engine.job()), engine.context().stop());
  }

  CutStore cuts() {
    return local.context.cuts();
  }

  void apply(Approximations.Change change) {
    local.update(change);
    unpublished.add(change);
  }

  /** Returns what is found at each site. Neighbours at one fork share their LPs. */
  List<Probe.Finding> probe(List<Site> sites, Probe.Kind kind) {
    if (sites.isEmpty()) {
      return List.of();
    }
    if (publishedCuts < cuts().version() || publishedDrops < cuts().dropCount()) {
      unpublished.add(
          new Approximations.NewCuts(
              cuts().since(publishedCuts), cuts().dropsSince(publishedDrops)));
      publishedCuts = cuts().version();
      publishedDrops = cuts().dropCount();
    }
    if (!unpublished.isEmpty()) {
      crew.publish(new Approximations.Changes(List.copyOf(unpublished)));
      unpublished.clear();
    }
    List<Probe> probes = new ArrayList<>();
    List<Integer> parts = new ArrayList<>();
    int to = 0;
    while (to < sites.size()) {
      int from = to++;
      Site first = sites.get(from);
      int[] children =
          first.children != null ? first.children : IntStream.range(0, first.fork.size()).toArray();
      while (to < sites.size()
          && (to - from + 1L) * children.length <= (sites.size() > 16 ? SOLVES_PER_PROBE : 32)
          && sites.get(to).fork.id() == first.fork.id()
          && Arrays.equals(sites.get(to).children, first.children)) {
        to++;
      }
      double[][] states =
          sites.subList(from, to).stream().map(Site::state).toArray(double[][]::new);
      parts.add((children.length + SOLVES_PER_PROBE - 1) / SOLVES_PER_PROBE);
      for (int start = 0; start < children.length; start += SOLVES_PER_PROBE) {
        int end = Math.min(children.length, start + SOLVES_PER_PROBE);
        probes.add(
            new Probe(
                first.fork.id(),
                Arrays.copyOfRange(children, start, end),
                states,
                kind,
                tolerances));
      }
      work += (long) states.length * children.length;
    }
    return collect(crew.run(probes), parts);
  }

  private List<Probe.Finding> collect(List<Probe.Answer> answers, List<Integer> parts) {
    answers.forEach(answer -> lpSolves += answer.lpSolves());
    List<Probe.Finding> findings = new ArrayList<>();
    int next = 0;
    for (int count : parts) {
      if (count == 1) {
        findings.addAll(Arrays.asList(answers.get(next).findings()));
      } else {
        List<Probe.Finding> pieces =
            answers.subList(next, next + count).stream().map(one -> one.findings()[0]).toList();
        findings.add(
            new Probe.Finding(
                pieces.stream()
                    .flatMap(one -> Arrays.stream(one.below()))
                    .toArray(Probe.Below[]::new),
                pieces.stream()
                    .flatMap(one -> Arrays.stream(one.above()))
                    .toArray(InnerLp.Move[]::new)));
      }
      next += count;
    }
    return findings;
  }

  @Override
  public void close() {
    crew.close();
  }
}
