package org.coppice.benders.layout;

import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import org.coppice.benders.presolve.Presolve;
import org.coppice.benders.presolve.Separation;
import org.coppice.benders.presolve.Subblock;
import org.coppice.benders.strategy.CutAggregation;
import org.coppice.benders.tuning.ChoiceTuning;
import org.coppice.internal.Child;
import org.coppice.internal.Diagnoses;
import org.coppice.model.Node;
import org.coppice.model.StochasticProgram;
import org.coppice.model.Transition;
import org.coppice.solver.UnsupportedProgramException;

/**
 * The choices from which a {@link Layout} follows. Cuts make sense only with their shape.
 *
 * @param groupEnds for each node, where each group ends in the list of the outcomes that can follow
 *     it. A node that has transitions but no groups is solved together with its subtree.
 * @param blocks the {@link Separation} of a second and last stage, or none. The root then has its
 *     groups once for each block, one block after the other.
 */
public record Shape(int[][] groupEnds, List<Subblock> blocks) implements Serializable {
  /** The most outcomes that may follow one node. Every cut needs all of them solved. */
  private static final int MOST_OUTCOMES = 2_000_000;

  /** Makes a shape in which no stage is split. */
  public Shape(int[][] groupEnds) {
    this(groupEnds, List.of());
  }

  /** Returns this shape of two stages with the second split into blocks, if it has any. */
  public Shape separated(Presolve presolve) {
    int most = ChoiceTuning.MOST_BLOCK_GROUPS / groupEnds[0].length;
    return new Shape(groupEnds, Separation.of(presolve, 1, most));
  }

  /** Returns how many times a node has each of its groups. */
  public int copies(int node) {
    return node == 0 ? Math.max(1, blocks.size()) : 1;
  }

  /** Chooses the shape of a program. */
  public static Shape of(StochasticProgram program, CutAggregation aggregation) {
    checkOutcomes(program);
    if (program.cycle().isPresent()) {
      return single(program);
    }
    boolean sampled = isLong(program);
    int[][] ends = new int[program.nodes().size()][];
    for (Node node : program.nodes()) {
      int outcomes = (int) Child.countAfter(node);
      int groups =
          program.isRiskNeutral() && outcomes > 0 ? aggregation.groups(node.stage(), outcomes) : 1;
      int usual = CutAggregation.automatic().groups(node.stage(), 1);
      if (sampled && groups == usual && aggregation.groups(node.stage(), 1) == usual) {
        groups = sampledGroups(program, node, Math.min(groups, outcomes));
      }
      ends[node.index()] =
          outcomes == 0
              ? new int[0]
              : split(node, Math.max(1, Math.min(groups, outcomes)), outcomes);
    }
    return new Shape(ends);
  }

  /**
   * On a long horizon, the first few groups teach most of what many would, at a share of the cost.
   * Beside a small LP even they cost too much, and so they do in a lattice, whose nodes cannot
   * share groups that span several successors.
   */
  private static int sampledGroups(StochasticProgram program, Node node, int wanted) {
    if (wanted <= ChoiceTuning.FEW_GROUPS) {
      return wanted;
    }
    int rows = program.stage(node.stage()).constraints().size();
    return wanted > rows || node.transitions().size() > ChoiceTuning.FEW_GROUPS
        ? 1
        : ChoiceTuning.FEW_GROUPS;
  }

  private static boolean isLong(StochasticProgram program) {
    return program.stages().size() > 3
        && Arrays.stream(program.treeNodeCounts()).sum() > ChoiceTuning.LARGE_TREE;
  }

  /** Returns the shape with one group after each node, and no whole subtrees. */
  public static Shape single(StochasticProgram program) {
    checkOutcomes(program);
    return new Shape(
        program.nodes().stream()
            .map(
                node ->
                    node.transitions().isEmpty()
                        ? new int[0]
                        : new int[] {(int) Child.countAfter(node)})
            .toArray(int[][]::new));
  }

  /** Returns the shape of a chain of nodes whose outcomes are partitioned, not listed. */
  public static Shape partitioned(StochasticProgram program) {
    return new Shape(
        program.nodes().stream()
            .map(node -> node.transitions().isEmpty() ? new int[0] : new int[] {1})
            .toArray(int[][]::new));
  }

  /** Returns this shape without blocks, and with groups after all nodes that have outcomes. */
  public Shape listing(StochasticProgram program) {
    int[][] listed = of(program, CutAggregation.automatic()).groupEnds;
    for (Node node : program.nodes()) {
      if (!isWhole(node) && !isPartitioned(node)) {
        listed[node.index()] = groupEnds[node.index()];
      }
    }
    return new Shape(listed);
  }

  /** Returns whether the outcomes after some node, the root apart, are left unlisted. */
  public boolean isPartitioned(StochasticProgram program) {
    return program.nodes().stream().skip(1).anyMatch(this::isPartitioned);
  }

  /** Returns whether the one group after a node leaves its outcomes unlisted. */
  public boolean isPartitioned(Node node) {
    int[] ends = groupEnds[node.index()];
    return ends.length == 1 && ends[0] == 1 && Child.countAfter(node) > 1;
  }

  /** Returns whether a node's LP is its whole subtree. */
  public boolean isWhole(Node node) {
    return groupEnds[node.index()].length == 0 && !node.transitions().isEmpty();
  }

  private static void checkOutcomes(StochasticProgram program) {
    for (Node node : program.nodes()) {
      double outcomes = Child.countAfter(node);
      if (outcomes > MOST_OUTCOMES) {
        String count =
            Double.isInfinite(outcomes)
                    || (program.cycle().isEmpty() && program.scenarioCount().isEmpty())
                ? "infinitely many"
                : Diagnoses.count(outcomes);
        throw new UnsupportedProgramException(
            UnsupportedProgramException.Reason.TOO_MANY_OUTCOMES,
            program.stage(node.transitions().get(0).target().stage()).title()
                + " has "
                + count
                + " outcomes, and the limit is "
                + Diagnoses.count(MOST_OUTCOMES)
                + "; solve a sample of the program");
      }
    }
  }

  /** Groups stay within one target where they can, so that other nodes can share them. */
  private static int[] split(Node node, int groups, int outcomes) {
    List<Transition> arcs = node.transitions();
    IntArrayList ends = new IntArrayList();
    int start = 0;
    for (int k = 0; k < arcs.size(); k++) {
      int size = (int) arcs.get(k).target().outcomeCount();
      long share = (k + 1L) * groups / arcs.size() - (long) k * groups / arcs.size();
      long parts =
          groups == outcomes
              ? size
              : Math.min(size, groups >= arcs.size() ? groups / arcs.size() : share);
      for (long part = 1; part <= parts; part++) {
        ends.add(start + (int) (part * size / parts));
      }
      start += size;
    }
    return ends.toIntArray();
  }
}
