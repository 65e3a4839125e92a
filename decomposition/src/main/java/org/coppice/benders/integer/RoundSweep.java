package org.coppice.benders.integer;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.coppice.benders.cuts.AffineTable;
import org.coppice.benders.integer.space.Cell;
import org.coppice.benders.integer.space.Finding;
import org.coppice.benders.layout.Group;
import org.coppice.benders.method.Run;
import org.coppice.benders.node.Scope;
import org.coppice.benders.pass.Trial;
import org.jspecify.annotations.Nullable;

/**
 * Rounds of dynamic programming over all states of a cycle, where they are finitely many.
 *
 * <p>If some rounds raise the cuts by some amount at every state, all later rounds would add that
 * again and again, with their discount (MacQueen, 1966). So the point cuts take that sum at once,
 * and a discount near 1 needs no more rounds than any other.
 */
final class RoundSweep {
  /**
   * The states of one stage with their values.
   *
   * @param rise the least by which a value exceeds the cuts that the stage before has used
   * @param discount the least of any outcome
   */
  private record Level(List<Trial> trials, double[] values, double rise, double discount) {}

  private final Run run;
  private final Knowledge knowledge;
  private final IntegerSeparator separator;
  private final int first;
  private final int stages;
  private int rounds;

  RoundSweep(Run run, Knowledge knowledge, IntegerSeparator separator) {
    this.run = run;
    this.knowledge = knowledge;
    this.separator = separator;
    first = run.program().cycle().orElseThrow().firstStage();
    stages = run.program().stages().size();
  }

  /** Returns the pairs of group and state that a sweep solves; infinity if they have no end. */
  double size() {
    return IntStream.range(first, stages)
        .mapToDouble(stage -> groups(stage).size() * knowledge.domain(stage).size())
        .sum();
  }

  private List<Group> groups(int stage) {
    return run.engine().stageGroups().of(stage);
  }

  /**
   * Sweeps once more than the time before. Values that rise in turns do so evenly over a multiple
   * of their period, and only the least rise counts.
   */
  void run() {
    rounds++;
    double[] before = states(first).stream().mapToDouble(this::known).toArray();
    Level level = null;
    double rise = 0;
    double discount = 1;
    for (int round = 1; round <= rounds; round++) {
      for (int stage = stages - 1; stage >= first; stage--) {
        level = solve(stage, round == rounds && stage == first ? before : null);
        rise = level.rise + level.discount * rise;
        discount *= level.discount;
      }
    }
    if (level != null && discount < 1 && rise > 0 && Double.isFinite(rise)) {
      // The true values exceed those before the sweep by the sum of all the rises.
      store(level.trials, level.values, rise / (1 - discount) - level.rise);
    }
  }

  private List<Trial> states(int stage) {
    List<Trial> trials = new ArrayList<>();
    for (Group group : groups(stage)) {
      knowledge.domain(stage).states().forEach(at -> trials.add(Trial.at(group, at, Scope.CUT)));
    }
    return trials;
  }

  /**
   * Solves a stage at all states, and stores the values.
   *
   * @param used what the cuts were when the stage before used them; null if it is still to do so
   */
  private Level solve(int stage, double @Nullable [] used) {
    List<Trial> trials = states(stage);
    separator.solve(Trial.visitsOf(trials));
    double[] values = trials.stream().mapToDouble(separator::lowerValue).toArray();
    store(trials, values, 0);
    double rise = Double.POSITIVE_INFINITY;
    for (int k = 0; k < values.length; k++) {
      double known = used != null ? used[k] : known(trials.get(k));
      rise = known < Double.POSITIVE_INFINITY ? Math.min(rise, values[k] - known) : rise;
    }
    double discount =
        Trial.visitsOf(trials).stream()
            .mapToDouble(visit -> Arrays.stream(visit.branch.future().weights()).sum())
            .min()
            .orElse(0);
    return new Level(trials, values, rise, discount);
  }

  private double known(Trial trial) {
    Cell leaf = knowledge.cellOf(trial).leafAt(trial.state);
    return knowledge.values.value(trial.group, leaf, trial.state, new AffineTable.Scan());
  }

  private void store(List<Trial> trials, double[] values, double lift) {
    for (int k = 0; k < values.length; k++) {
      Trial trial = trials.get(k);
      if (values[k] + lift > known(trial)) {
        knowledge.add(new Finding.PointCut(trial.group.id(), trial.state, values[k] + lift));
      }
    }
  }
}
