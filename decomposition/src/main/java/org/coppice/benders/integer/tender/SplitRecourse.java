package org.coppice.benders.integer.tender;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.CancellationException;
import java.util.function.BooleanSupplier;
import org.coppice.benders.integer.space.WholeStates;
import org.coppice.benders.layout.Branch;
import org.coppice.benders.layout.Future;
import org.coppice.benders.layout.Group;
import org.coppice.benders.node.NodeJob;
import org.coppice.benders.presolve.Reduction;
import org.coppice.benders.presolve.Subblock;
import org.coppice.internal.Block;
import org.coppice.internal.Tolerances;

/**
 * A second and last stage, split into a {@link Subproblem} for each block and outcome. It follows
 * from the job alone, so each worker makes its own.
 */
final class SplitRecourse {
  private record Scenario(Substitution stage, double probability) {}

  /** The limits that the second stage puts on a tender, whatever it decides. */
  record Limits(int tender, double lower, double upper) {
    Limits and(Limits other) {
      return new Limits(tender, Math.max(lower, other.lower), Math.min(upper, other.upper));
    }
  }

  final List<Tender> tenders = new ArrayList<>();

  /** Which tenders take whole values. */
  final BitSet integer = new BitSet();

  /** By block, and then by outcome. */
  final List<List<Subproblem>> subproblems = new ArrayList<>();

  /** By tender. */
  final Map<Integer, Limits> limits = new LinkedHashMap<>();

  /** The expected cost of the determined columns, as a function of the state. */
  final double[] slope;

  double constant;

  /** Whether some row or bound fails at every state. */
  boolean isInfeasible;

  private final boolean[] whole;
  private final Map<Tender, Integer> positions = new HashMap<>();

  SplitRecourse(NodeJob job, BooleanSupplier stop) {
    whole = WholeStates.of(job.scaled(), 1);
    Block template = job.scaled().template(1);
    Reduction reduction = job.presolve().ofStage(1);
    slope = new double[template.incoming];
    List<Scenario> scenarios = scenarios(job, reduction);
    scenarios.forEach(scenario -> takeDetermined(scenario, reduction));
    for (Subblock block : blocks(job)) {
      if (stop.getAsBoolean()) {
        throw new CancellationException();
      }
      subproblems.add(split(block, scenarios));
    }
  }

  /** Returns the blocks with integer columns, and the rest as one, since an LP is cheap. */
  static List<Subblock> blocks(NodeJob job) {
    List<Subblock> blocks = new ArrayList<>();
    List<Subblock> linear = new ArrayList<>();
    for (Subblock block : job.presolve().subblocks(1)) {
      (block.hasIntegers(job.scaled().template(1)) ? blocks : linear).add(block);
    }
    if (!linear.isEmpty()) {
      blocks.add(Subblock.union(linear));
    }
    return blocks;
  }

  private static List<Scenario> scenarios(NodeJob job, Reduction reduction) {
    List<Scenario> scenarios = new ArrayList<>();
    Future future = job.layout().root();
    for (int g = 0; g < future.groups().length / future.blocks(); g++) {
      Group group = future.groups()[g];
      for (int b = 0; b < group.branches().length; b++) {
        Branch branch = group.branches()[b];
        for (int k = 0; k < branch.size(); k++) {
          scenarios.add(
              new Scenario(
                  new Substitution(job.scaled().block(1, branch.outcome(k)), reduction),
                  future.weights()[g] * group.weights()[b] * branch.weights()[k]));
        }
      }
    }
    return scenarios;
  }

  private void takeDetermined(Scenario scenario, Reduction reduction) {
    Block block = scenario.stage.block;
    constant += scenario.probability * block.constant;
    for (Reduction.Pivot pivot : reduction.determined()) {
      int j = pivot.column();
      Substitution.Sum value = scenario.stage.ofColumn(j);
      limit(value, block.lower[j], block.upper[j]);
      double cost = scenario.probability * block.cost[j];
      constant += cost * value.constant();
      Tender tender = value.tender();
      for (int k = 0; tender != null && k < tender.components().length; k++) {
        slope[tender.components()[k]] += cost * value.multiple() * tender.weights()[k];
      }
    }
    for (int row : reduction.checked()) {
      limit(scenario.stage.ofRow(row), block.rowLower(row, 0), block.rowUpper(row, 0));
    }
  }

  private void limit(Substitution.Sum sum, double lower, double upper) {
    double low = lower - sum.constant();
    double high = upper - sum.constant();
    Tender tender = sum.tender();
    if (tender == null) {
      isInfeasible |= low > Tolerances.LP || high < -Tolerances.LP;
    } else if (Double.isFinite(low) || Double.isFinite(high)) {
      double multiple = sum.multiple();
      Limits own =
          new Limits(
              positionOf(tender),
              (multiple > 0 ? low : high) / multiple,
              (multiple > 0 ? high : low) / multiple);
      limits.merge(own.tender, own, Limits::and);
    }
  }

  private List<Subproblem> split(Subblock block, List<Scenario> scenarios) {
    List<Substitution.Sum[]> sums = new ArrayList<>();
    Set<Tender> ofRows = new LinkedHashSet<>();
    for (Scenario scenario : scenarios) {
      Substitution.Sum[] own = new Substitution.Sum[block.rows().length];
      Arrays.setAll(own, i -> scenario.stage.ofRow(block.rows()[i]));
      sums.add(own);
      Arrays.stream(own)
          .map(Substitution.Sum::tender)
          .filter(Objects::nonNull)
          .forEach(ofRows::add);
    }
    List<Tender> components =
        ofRows.stream()
            .flatMapToInt(tender -> Arrays.stream(tender.components()))
            .distinct()
            .sorted()
            .mapToObj(Tender::of)
            .toList();
    // Random weights make many sums of few components, which are then the smaller space.
    Map<Tender, Integer> seen = new LinkedHashMap<>();
    for (Tender tender : ofRows.size() <= components.size() ? ofRows : components) {
      seen.put(tender, seen.size());
    }
    int[] own = seen.keySet().stream().mapToInt(this::positionOf).toArray();
    List<Subproblem> split = new ArrayList<>();
    for (int s = 0; s < scenarios.size(); s++) {
      Scenario scenario = scenarios.get(s);
      Subproblem problem =
          Subproblem.of(scenario.stage, block, sums.get(s), seen, own, scenario.probability);
      for (int k = 0; k < own.length; k++) {
        problem.block().integers.set(problem.ownColumns() + k, integer.get(own[k]));
      }
      split.add(problem);
    }
    return split;
  }

  private int positionOf(Tender tender) {
    if (positions.putIfAbsent(tender, tenders.size()) == null) {
      integer.set(tenders.size(), tender.isInteger(whole));
      tenders.add(tender);
    }
    return requireNonNull(positions.get(tender));
  }
}
