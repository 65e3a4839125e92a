package org.coppice.benders.integer;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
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
 * at a point that the LPs' cuts cannot reject. Either kind is solved one batch of outcomes at a
 * time, and the tree hears of the first cut, which often makes the other batches needless.
 */
final class IntegerRecourse implements Recourse {
  private static final int LEAST_BATCH = 96;

  /** The batches that have been solved at a state, as LPs and as integer problems. */
  private record Visited(BitSet relaxed, BitSet decided) {}

  private final Run run;
  private final Refiner refiner;
  private final Future future;
  private final List<Future> batches = new ArrayList<>();
  private final Map<Site, Visited> visited = new HashMap<>();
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
    Visited state =
        visited.computeIfAbsent(
            new Site(site.state(), 0), unused -> new Visited(new BitSet(), new BitSet()));
    if (untilCut(state.relaxed, site, refiner::addBendersCuts)) {
      return true;
    }
    // A rejected point may still be the best policy, and without one nothing can be pruned.
    boolean inBatches =
        refiner.isDiscrete(1) && Double.isFinite(run.bounds().upper()) && batches.size() > 1;
    if (inBatches && untilCut(state.decided, site, refiner::addIntegerCuts)) {
      return true;
    }
    Trial whole = new Trial(future, site);
    Inquiry.Answers decided = refiner.decide(List.of(whole));
    Plan[] plans = refiner.plans(whole, decided, Map.of());
    double before = run.bounds().upper();
    if (plans != null) {
      double cost = candidate.cost() + Refiner.costOf(future, plans);
      run.bounds().offerUpper(cost, candidate.primal(), plans);
    }
    return refiner.addIntegerCuts(List.of(whole)) || run.bounds().upper() < before;
  }

  /** Works through the batches that are not done yet, until one gives a cut. */
  private boolean untilCut(BitSet done, Site site, Predicate<List<Trial>> step) {
    while (done.cardinality() < batches.size()) {
      cursor = (cursor + 1) % batches.size();
      if (!done.get(cursor)) {
        done.set(cursor);
        if (step.test(List.of(new Trial(batches.get(cursor), site)))) {
          return true;
        }
      }
    }
    return false;
  }
}
