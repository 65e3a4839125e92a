package org.coppice.benders.policy;

import com.google.common.collect.Iterables;
import com.google.common.collect.Lists;
import com.google.common.collect.Maps;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import org.coppice.benders.cuts.Cut;
import org.coppice.benders.cuts.CutStore;
import org.coppice.benders.integer.IntegerPolicy;
import org.coppice.benders.layout.Layout;
import org.coppice.benders.layout.Shape;
import org.coppice.internal.Child;
import org.coppice.internal.Scaling;
import org.coppice.lp.LpBackend;
import org.coppice.model.Node;
import org.coppice.model.StochasticProgram;
import org.coppice.model.Transition;

/**
 * Adds a user's cuts to trained ones. Such a cut bounds a node's whole future, so that future must
 * have one group and no blocks, and no LP above it may take it in as part of a subtree.
 */
public final class OwnCuts {
  private final TrainedCuts trained;
  private final int[][] ends;
  private final int[][] pools;
  private final List<CutStore.Entry> entries;
  private int nextPool;

  private OwnCuts(TrainedCuts trained) {
    this.trained = trained;
    PortableCuts portable = PortableCuts.of(trained);
    ends = portable.shape().groupEnds().clone();
    pools = portable.pools();
    entries = Lists.newArrayList(portable.cuts());
    nextPool = trained.job().layout().groups().size();
  }

  /** Returns no cuts yet, with one group after every node. */
  public static TrainedCuts none(StochasticProgram program) {
    return new TrainedCuts(
        program, Scaling.of(program), Shape.single(program), List.of(), LpBackend.highs());
  }

  /** Returns the same without the work of scaling, for a solve that has run out of time. */
  public static TrainedCuts unscaled(StochasticProgram program) {
    return new TrainedCuts(
        program, Scaling.none(program), Shape.single(program), List.of(), LpBackend.highs());
  }

  /** Returns the trained cuts and further ones on a node's future, in the program's units. */
  public static TrainedCuts add(TrainedCuts trained, Node node, List<Cut> cuts) {
    OwnCuts edit = new OwnCuts(trained);
    edit.splitSubtreesAbove(node);
    int pool = edit.mergeGroups(node);
    Shape shape = new Shape(edit.ends);
    // A cut bounds its group before the weight, which is a cycle's discount or may miss 1.
    double weight = new Layout(trained.program, shape, true).futureOf(node).weights()[0];
    for (Cut cut : Iterables.concat(GroupMerger.merge(new FutureCost(trained, node)), cuts)) {
      edit.entries.add(new CutStore.Entry(pool, cut.feasibility() ? cut : divide(cut, weight)));
    }
    return new PortableCuts(shape, edit.pools, edit.entries)
        .fileUnder(trained.program, trained.scaling, trained.backend)
        // The integer section names groups by their positions, which have just changed.
        .withSections(Maps.filterKeys(trained.sections, tag -> !tag.equals(IntegerPolicy.SECTION)));
  }

  private static Cut divide(Cut cut, double weight) {
    double[] slope = Arrays.stream(cut.slope()).map(entry -> entry / weight).toArray();
    return new Cut(cut.intercept() / weight, slope, false);
  }

  private void splitSubtreesAbove(Node node) {
    BitSet above = new BitSet();
    above.set(node.index());
    for (int index = node.index() - 1; index >= 0; index--) {
      Node earlier = trained.program.nodes().get(index);
      if (earlier.transitions().stream()
          .map(Transition::target)
          .anyMatch(n -> above.get(n.index()))) {
        above.set(index);
        if (trained.shape.isWhole(earlier)) {
          giveOneGroup(earlier, PortableCuts.EMPTY);
        }
      }
    }
  }

  /** Gives one new pool to the node, and to those that share its future. */
  @SuppressWarnings("ReferenceEquality") // Equal futures are one object.
  private int mergeGroups(Node node) {
    int pool = nextPool++;
    Layout layout = trained.job().layout();
    for (Node other : trained.program.nodes()) {
      if (other.equals(node)
          || (!layout.futureOf(node).isEnd() && layout.futureOf(other) == layout.futureOf(node))) {
        giveOneGroup(other, pool);
      }
    }
    return pool;
  }

  private void giveOneGroup(Node node, int pool) {
    // Partitioned outcomes have one group already, and may be too many to list.
    if (!trained.shape.isPartitioned(node)) {
      ends[node.index()] = new int[] {(int) Child.countAfter(node)};
    }
    pools[node.index()] = new int[] {pool};
  }
}
