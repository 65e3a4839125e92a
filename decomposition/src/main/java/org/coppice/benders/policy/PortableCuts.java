package org.coppice.benders.policy;

import static com.google.common.base.Preconditions.checkArgument;

import com.google.common.collect.Iterables;
import com.google.common.collect.LinkedHashMultimap;
import com.google.common.collect.SetMultimap;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.coppice.benders.cuts.Cut;
import org.coppice.benders.cuts.CutStore;
import org.coppice.benders.layout.Group;
import org.coppice.benders.layout.Layout;
import org.coppice.benders.layout.Shape;
import org.coppice.benders.partition.Switches;
import org.coppice.benders.presolve.Subblock;
import org.coppice.benders.strategy.CutAggregation;
import org.coppice.internal.Child;
import org.coppice.internal.ScaledProgram;
import org.coppice.internal.Scaling;
import org.coppice.lp.LpBackend;
import org.coppice.model.Node;
import org.coppice.model.StochasticProgram;
import org.coppice.model.Variable;

/**
 * Cuts apart from any scaling or layout: in the program's own units, as costs to minimise. In this
 * form they move to a file, to another grouping, or to a program with another first stage.
 *
 * @param pools for each group of each node, the number of its pool. Groups may share a pool.
 * @param cuts each with the number of its pool, in the order in which they were found. They may be
 *     made or read as they are asked for, so go through them only once.
 */
record PortableCuts(Shape shape, int[][] pools, Iterable<CutStore.Entry> cuts) {
  /** The number of a pool that has no cuts. */
  static final int EMPTY = -1;

  static PortableCuts of(TrainedCuts trained) {
    Layout layout = trained.job().layout();
    int[][] pools = new int[trained.program.nodes().size()][];
    for (Node node : trained.program.nodes()) {
      pools[node.index()] =
          Arrays.stream(layout.futureOf(node).groups()).mapToInt(Group::id).toArray();
    }
    ScaledProgram scaled = trained.job().scaled();
    Iterable<CutStore.Entry> cuts =
        Iterables.transform(
            trained.entries,
            entry ->
                new CutStore.Entry(
                    entry.group(),
                    convert(entry.cut(), scaled, layout.groups().get(entry.group()), -1)));
    return new PortableCuts(trained.shape, pools, cuts);
  }

  /**
   * Returns these cuts without the root's, for a program whose root has other outcomes after it.
   */
  PortableCuts withoutRoot(StochasticProgram program) {
    int[][] ends = shape.groupEnds().clone();
    int outcomes = (int) Child.countAfter(program.root());
    if (shape.isPartitioned(program)) {
      ends[0] = new int[] {1};
    } else if (ends[0].length == 0
        || ends[0][ends[0].length - 1] != Child.countAfter(program.root())) {
      ends[0] =
          ends[0].length == 1
              ? new int[] {outcomes}
              : Shape.of(program, CutAggregation.automatic()).groupEnds()[0];
    }
    int[][] kept = pools.clone();
    kept[0] = new int[ends[0].length];
    Arrays.fill(kept[0], EMPTY);
    return new PortableCuts(new Shape(ends), kept, cuts);
  }

  /**
   * Files the cuts under the groups of a program, or throws {@link IllegalArgumentException} if
   * they do not fit it. A pool that no group has is dropped.
   */
  TrainedCuts fileUnder(StochasticProgram program, Scaling scaling, LpBackend backend) {
    checkShape(program);
    List<CutStore.Entry> entries = new ArrayList<>();
    TrainedCuts trained = new TrainedCuts(program, scaling, shape, entries, backend);
    Layout layout = trained.job().layout();
    SetMultimap<Integer, Integer> users = LinkedHashMultimap.create();
    for (Node node : program.nodes()) {
      Group[] groups = layout.futureOf(node).groups();
      for (int g = 0; g < groups.length; g++) {
        users.put(pools[node.index()][g], groups[g].id());
      }
    }
    for (CutStore.Entry entry : cuts) {
      for (int id : users.get(entry.group())) {
        Group group = layout.groups().get(id);
        entries.add(new CutStore.Entry(id, convert(entry.cut(), trained.job().scaled(), group, 1)));
      }
    }
    return trained;
  }

  private void checkShape(StochasticProgram program) {
    checkArgument(shape.groupEnds().length == program.nodes().size());
    for (Subblock block : shape.blocks()) {
      checkArgument(program.stages().size() == 2 && program.cycle().isEmpty());
      checkIndices(block.columns(), program.stage(1).variables().size());
      checkIndices(block.rows(), program.stage(1).constraints().size());
    }
    boolean partitions = shape.isPartitioned(program) && Switches.allowPartitions(program);
    for (Node node : program.nodes()) {
      int[] ends = shape.groupEnds()[node.index()];
      for (int g = 0; g < ends.length; g++) {
        checkArgument(ends[g] > (g == 0 ? 0 : ends[g - 1]));
      }
      checkArgument(
          ends.length == 0
              || ends[ends.length - 1] == Child.countAfter(node)
              || (partitions && shape.isPartitioned(node)));
    }
  }

  private static void checkIndices(int[] indices, int size) {
    for (int k = 0; k < indices.length; k++) {
      checkArgument(indices[k] > (k == 0 ? -1 : indices[k - 1]) && indices[k] < size);
    }
  }

  /** Scales a cut of a group (power 1), or unscales it (power -1). Both are exact. */
  static Cut convert(Cut cut, ScaledProgram scaled, Group group, int power) {
    List<Variable> state = scaled.incomingState(group.stage());
    checkArgument(cut.slope().length == state.size(), "a cut does not fit the state");
    double factor = cut.feasibility() ? 1 : Math.pow(Math.abs(scaled.scaling().cost()), power);
    double[] slope = new double[state.size()];
    for (int k = 0; k < slope.length; k++) {
      double scale = scaled.scaling().column(state.get(k));
      slope[k] = cut.slope()[k] * factor * (power > 0 ? scale : 1 / scale);
    }
    return new Cut(cut.intercept() * factor, slope, cut.feasibility());
  }
}
