package org.coppice.benders.integer;

import it.unimi.dsi.fastutil.doubles.DoubleArrayList;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.concurrent.CancellationException;
import org.coppice.benders.integer.tree.Candidate;
import org.coppice.benders.integer.work.Answer;
import org.coppice.benders.integer.work.Inquiry;
import org.coppice.benders.integer.work.Site;
import org.coppice.benders.integer.work.Trial;
import org.coppice.benders.layout.Branch;
import org.coppice.benders.layout.Group;
import org.coppice.benders.method.Run;
import org.coppice.benders.pass.Plan;
import org.jspecify.annotations.Nullable;

/** Follows the cuts' integer decisions from the first stage to the last, merging equal states. */
final class ForwardPasses {
  /** Batches start small, so that a short time limit still leaves an estimate. */
  private static final int FIRST_BATCH = 50;

  /**
   * The trials that a pass met, stage by stage, and the cost of each of its paths.
   *
   * @param costs for an exact pass, the one cost of the policy. Infinite where a path was stuck.
   */
  record Pass(List<List<Trial>> levels, double[] costs) {
    double estimate() {
      double mean = Arrays.stream(costs).average().orElseThrow();
      return Double.isFinite(mean) ? mean : Double.NaN;
    }
  }

  /** Where a sampled path is, and what the cuts said that its future costs. */
  private static final class Path {
    Trial trial;
    double believed;
    double cost;

    /** Not 1 only where probabilities, as written, do not add up to 1. */
    double weight = 1;

    Path(Trial trial, Candidate first) {
      this.trial = trial;
      believed = first.value() - first.cost();
      cost = first.value();
    }
  }

  private final Run run;
  private final Refiner refiner;
  private final SplittableRandom random;

  ForwardPasses(Run run, Refiner refiner) {
    this.run = run;
    this.refiner = refiner;
    random = new SplittableRandom(run.engine().settings().options().seed());
  }

  /**
   * Follows every state, and offers the plan as an upper bound. Returns null if it is too large.
   */
  @Nullable Pass exact(Candidate first, long mostNodes) {
    List<List<Trial>> levels = new ArrayList<>();
    List<Inquiry.Answers> decided = new ArrayList<>();
    List<Trial> level = List.of(start(first));
    long nodes = 0;
    while (!level.isEmpty()) {
      long load = level.stream().mapToLong(trial -> trial.future().outcomes()).sum();
      int stagesLeft = run.program().stages().size() - level.get(0).stage();
      if (nodes + load * stagesLeft > mostNodes) {
        return null;
      }
      nodes += load;
      levels.add(level);
      decided.add(refiner.decide(level));
      level = successors(level, decided.get(decided.size() - 1));
    }
    Map<Trial, Plan[]> plans = new HashMap<>();
    for (int t = levels.size() - 1; t >= 0; t--) {
      for (Trial trial : levels.get(t)) {
        Plan[] own = refiner.plans(trial, decided.get(t), plans);
        if (own != null) {
          plans.put(trial, own);
        }
      }
    }
    Plan[] top = plans.get(start(first));
    double cost = Double.POSITIVE_INFINITY;
    if (top != null) {
      cost = first.cost() + Refiner.costOf(start(first).future(), top);
      run.bounds().offerUpper(cost, first.primal(), top);
    }
    return new Pass(levels, new double[] {cost});
  }

  /**
   * Follows random paths. A path costs the first stage's value plus what the cuts fall short by at
   * each step, which has the policy's cost as its mean, and no variance once the cuts are exact.
   */
  Pass sampled(Candidate first, int count) {
    List<Path> paths = new ArrayList<>();
    while (paths.size() < count) {
      paths.add(new Path(start(first), first));
    }
    List<List<Trial>> levels = new ArrayList<>();
    List<Path> moving = new ArrayList<>(paths);
    while (!moving.isEmpty()) {
      List<Trial> level = moving.stream().map(path -> path.trial).distinct().toList();
      levels.add(level);
      Inquiry.Answers decided = refiner.decide(level);
      Map<Trial, Double> attained = new HashMap<>();
      moving.removeIf(
          path ->
              !step(
                  path,
                  decided,
                  attained.computeIfAbsent(path.trial, at -> refiner.attained(at, decided))));
    }
    return new Pass(levels, paths.stream().mapToDouble(path -> path.cost).toArray());
  }

  /** Returns the costs of fresh paths, as many as time allows; none if one of them was stuck. */
  double[] simulate(Candidate first, int count) {
    DoubleArrayList costs = new DoubleArrayList();
    try {
      while (costs.size() < count) {
        int batch = Math.min(count - costs.size(), FIRST_BATCH + 3 * costs.size());
        Pass pass = sampled(first, batch);
        if (Double.isNaN(pass.estimate())) {
          return new double[0];
        }
        costs.addElements(costs.size(), pass.costs);
      }
    } catch (CancellationException e) {
      // The batches that were completed still make an estimate.
    }
    return costs.toDoubleArray();
  }

  /** Moves a path on, and returns whether it has a future. */
  private boolean step(Path path, Inquiry.Answers decided, double attained) {
    path.cost += path.weight * (attained - path.believed);
    if (!Double.isFinite(path.cost)) {
      return false;
    }
    double[] weights = path.trial.future().weights();
    path.weight *= Arrays.stream(weights).sum();
    Group group = path.trial.future().groups()[draw(weights)];
    int b = draw(group.weights());
    Branch branch = group.branches()[b];
    if (branch.future().isEnd()) {
      return false;
    }
    Answer.Exit exit = decided.of(group, path.trial.site()).get(b).exits()[draw(branch.weights())];
    path.trial = new Trial(branch.future(), exit.site());
    path.believed = exit.believed();
    return true;
  }

  private int draw(double[] weights) {
    double rest = random.nextDouble() * Arrays.stream(weights).sum();
    int position = 0;
    while (position < weights.length - 1 && (rest -= weights[position]) >= 0) {
      position++;
    }
    return position;
  }

  private Trial start(Candidate first) {
    return new Trial(run.engine().job().layout().root(), new Site(first.state(), first.cell().id));
  }

  private static List<Trial> successors(List<Trial> level, Inquiry.Answers decided) {
    Set<Trial> next = new LinkedHashSet<>();
    for (Trial trial : level) {
      for (Group group : trial.future().groups()) {
        List<Answer> answers = decided.of(group, trial.site());
        for (int b = 0; b < answers.size(); b++) {
          for (Answer.Exit exit : answers.get(b).exits()) {
            next.add(new Trial(group.branches()[b].future(), exit.site()));
          }
        }
      }
    }
    return List.copyOf(next);
  }
}
