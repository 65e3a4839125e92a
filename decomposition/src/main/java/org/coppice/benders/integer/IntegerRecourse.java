package org.coppice.benders.integer;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntConsumer;
import java.util.stream.IntStream;
import org.coppice.benders.integer.tree.Candidate;
import org.coppice.benders.integer.work.Inquiry;
import org.coppice.benders.integer.work.Site;
import org.coppice.benders.integer.work.Trial;
import org.coppice.benders.layout.Future;
import org.coppice.benders.method.Run;
import org.coppice.benders.pass.Plan;

/**
 * A second and last stage with integer variables: the integer L-shaped method (Laporte and
 * Louveaux, 1993), alternating as Angulo, Ahmed and Dey (2016) do. Integer problems are solved only
 * at a point that the LPs' cuts cannot reject. They are searched briefly before they are solved.
 * Each step takes one batch of outcomes at a time, and the tree hears of the first cut, which often
 * makes the rest needless.
 */
final class IntegerRecourse implements Recourse {
  private static final int LEAST_BATCH = 96;

  /** The batches that have been through each step at one state, and the best plans found there. */
  private static final class Visit {
    final BitSet relaxed = new BitSet();
    final BitSet glanced = new BitSet();
    final BitSet decided = new BitSet();
    final Map<Integer, Plan[]> plans = new HashMap<>();
  }

  private final Run run;
  private final Refiner refiner;
  private final Future future;
  private final List<Future> batches = new ArrayList<>();
  private final Map<Site, Visit> visited = new HashMap<>();
  private int cursor;

  IntegerRecourse(Run run, Refiner refiner) {
    this.run = run;
    this.refiner = refiner;
    future = run.engine().job().layout().root();
    int groups = future.groups().length;
    int count = Math.max(1, Math.min(groups / 2, future.outcomes() / LEAST_BATCH));
    for (int k = 0; k < count; k++) {
      int from = k * groups / count;
      int to = (k + 1) * groups / count;
      batches.add(
          new Future(
              Arrays.copyOfRange(future.groups(), from, to),
              Arrays.copyOfRange(future.weights(), from, to)));
    }
    refiner.postponeDuals(4 * count);
  }

  @Override
  public boolean examine(Candidate candidate) {
    Site site = new Site(candidate.state(), candidate.cell().id);
    Visit visit = visited.computeIfAbsent(new Site(site.state(), 0), unused -> new Visit());
    int version = refiner.version();
    double upper = run.bounds().upper();
    untilCut(visit.relaxed, version, b -> refiner.addBendersCuts(List.of(trial(b, site))));
    if (refiner.isDiscrete(1)) {
      untilCut(
          visit.glanced, version, b -> keepPlans(visit, b, site, refiner.glance(trial(b, site))));
      offer(candidate, visit);
      untilCut(
          visit.decided,
          version,
          b -> {
            keepPlans(visit, b, site, refiner.decide(List.of(trial(b, site))));
            refiner.addIntegerCuts(List.of(trial(b, site)), 0);
          });
      offer(candidate, visit);
    } else if (refiner.version() == version) {
      price(candidate);
      refiner.addIntegerCuts(List.of(new Trial(future, site)), 0);
    }
    run.clock().reserve(!Double.isFinite(run.bounds().upper()));
    return refiner.version() > version || run.bounds().upper() < upper;
  }

  @Override
  public int diveInterval() {
    return 20_000;
  }

  /** Offers an upper bound from a point, whatever the cuts say of it. */
  void price(Candidate candidate) {
    Site site = new Site(candidate.state(), candidate.cell().id);
    Trial whole = new Trial(future, site);
    Visit visit = new Visit();
    Inquiry.Answers found =
        refiner.isDiscrete(1) ? refiner.glance(whole) : refiner.decide(List.of(whole));
    IntStream.range(0, batches.size()).forEach(b -> keepPlans(visit, b, site, found));
    offer(candidate, visit);
  }

  private Trial trial(int batch, Site site) {
    return new Trial(batches.get(batch), site);
  }

  private void keepPlans(Visit visit, int batch, Site site, Inquiry.Answers answers) {
    Plan[] plans = refiner.plans(trial(batch, site), answers, Map.of());
    if (plans != null) {
      visit.plans.put(batch, plans);
    }
  }

  private void offer(Candidate candidate, Visit visit) {
    if (visit.plans.size() == batches.size()) {
      Plan[] plans =
          IntStream.range(0, batches.size())
              .mapToObj(visit.plans::get)
              .flatMap(Arrays::stream)
              .toArray(Plan[]::new);
      run.bounds()
          .offerUpper(candidate.cost() + Refiner.costOf(future, plans), candidate.primal(), plans);
    }
  }

  /** Works through the batches that are not done yet, for as long as nothing has been learnt. */
  private void untilCut(BitSet done, int version, IntConsumer step) {
    while (done.cardinality() < batches.size() && refiner.version() == version) {
      cursor = (cursor + 1) % batches.size();
      if (!done.get(cursor)) {
        done.set(cursor);
        step.accept(cursor);
      }
    }
  }
}
