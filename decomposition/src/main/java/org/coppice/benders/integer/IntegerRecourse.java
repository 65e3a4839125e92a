package org.coppice.benders.integer;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.coppice.benders.integer.work.Site;
import org.coppice.benders.layout.Future;
import org.coppice.benders.layout.Group;
import org.coppice.benders.method.Run;
import org.coppice.benders.node.Scope;
import org.coppice.benders.pass.PassResult;
import org.coppice.benders.pass.Passes;
import org.coppice.benders.pass.Plan;
import org.coppice.benders.pass.RootSolution;
import org.coppice.benders.pass.Subproblems;
import org.coppice.benders.pass.Trial;
import org.coppice.benders.tuning.IntegerTuning;

/**
 * A second and last stage with integer variables: the integer L-shaped method (Laporte and
 * Louveaux, 1993), alternating as Angulo, Ahmed and Dey (2016) do. Integer problems are solved only
 * at a point that the LPs' cuts cannot reject. They are searched briefly before they are solved.
 * Each step takes one batch of outcomes at a time, and the tree hears of the first cut, which often
 * makes the rest needless.
 */
final class IntegerRecourse implements Passes {

  /** The batches that have been through each step at one state, and the best plans found there. */
  private static final class Examination {
    final BitSet relaxed = new BitSet();
    final BitSet searched = new BitSet();
    final BitSet decided = new BitSet();
    final Map<Group, Plan> plans = new HashMap<>();
  }

  private final Run run;
  private final Knowledge knowledge;
  private final IntegerSeparator separator;
  private final Future future;
  private final List<List<Group>> batches = new ArrayList<>();
  private final Map<Site, Examination> examined = new HashMap<>();
  private int cursor;

  IntegerRecourse(Run run, Knowledge knowledge, IntegerSeparator separator) {
    this.run = run;
    this.knowledge = knowledge;
    this.separator = separator;
    future = run.engine().job().layout().root();
    int groups = future.groups().length;
    int count = Math.max(1, Math.min(groups / 2, future.outcomes() / IntegerTuning.LEAST_BATCH));
    for (int k = 0; k < count; k++) {
      batches.add(
          Arrays.asList(future.groups()).subList(k * groups / count, (k + 1) * groups / count));
    }
    separator.postponeDuals(4 * count);
  }

  @Override
  public PassResult run(RootSolution point) {
    Examination done =
        examined.computeIfAbsent(new Site(point.state(), 0), unused -> new Examination());
    int version = knowledge.values.version();
    untilCut(done.relaxed, version, point, separator::addBendersCuts);
    if (knowledge.domain(1).isDiscrete()) {
      untilCut(done.searched, version, point, trials -> search(trials, true, done));
      offer(point, done);
      untilCut(
          done.decided,
          version,
          point,
          trials -> separator.addIntegerCuts(search(trials, false, done)));
      offer(point, done);
    } else if (knowledge.values.version() == version) {
      separator.addIntegerCuts(price(point));
    }
    run.clock().reserve(!Double.isFinite(run.bounds().upper()));
    return PassResult.sampled(point);
  }

  /** Offers an upper bound from a point, whatever the cuts say of it, and returns its trials. */
  List<Trial> price(RootSolution point) {
    Examination own = new Examination();
    List<Trial> trials =
        search(
            trials(Arrays.asList(future.groups()), point), knowledge.domain(1).isDiscrete(), own);
    offer(point, own);
    return trials;
  }

  private static List<Trial> trials(List<Group> groups, RootSolution point) {
    int cell = point.visit().exit(0).cell();
    return groups.stream().map(group -> Trial.at(group, point.state(), cell, Scope.CUT)).toList();
  }

  /** Solves the integer problems of some trials, and keeps their plans. */
  private List<Trial> search(List<Trial> trials, boolean briefly, Examination done) {
    if (briefly) {
      separator.searchBriefly(trials);
    } else {
      separator.solve(Trial.visitsOf(trials));
    }
    Subproblems subproblems = run.engine().subproblems();
    for (Trial trial : trials) {
      Plan plan = trial.lastPlan(subproblems.risk());
      if (plan != null) {
        subproblems.cutMaker().checkStatedBound(trial.group, plan.value());
        done.plans.put(trial.group, plan);
      }
    }
    return trials;
  }

  private void offer(RootSolution point, Examination done) {
    Plan[] plans = new Plan[future.groups().length];
    double cost = point.visit().result().cost();
    for (int g = 0; g < plans.length; g++) {
      Plan plan = done.plans.get(future.groups()[g]);
      if (plan == null) {
        return;
      }
      plans[g] = plan;
      cost += future.weights()[g] * plan.value();
    }
    run.bounds().offerUpper(cost, point.primal(), plans);
  }

  /** Works through the batches that are not done yet, for as long as nothing has been learnt. */
  private void untilCut(BitSet done, int version, RootSolution point, Consumer<List<Trial>> step) {
    while (done.cardinality() < batches.size() && knowledge.values.version() == version) {
      cursor = (cursor + 1) % batches.size();
      if (!done.get(cursor)) {
        done.set(cursor);
        step.accept(trials(batches.get(cursor), point));
      }
    }
  }
}
