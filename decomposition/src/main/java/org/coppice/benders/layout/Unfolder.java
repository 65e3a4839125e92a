package org.coppice.benders.layout;

import it.unimi.dsi.fastutil.doubles.DoubleArrayList;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Deque;
import java.util.List;
import org.coppice.internal.Diagnoses;
import org.coppice.model.Node;
import org.coppice.model.StochasticProgram;
import org.coppice.solver.UnsupportedProgramException;

/** Copies shared futures until every node of the scenario tree has its own: the textbook method. */
final class Unfolder {
  private static final double MOST_INNER_NODES = 200_000;

  /** A future whose groups are still to be copied from the shared one. */
  private record Pending(Future shared, Future copy) {}

  private final List<Group> groups;
  private final List<Branch> branches;
  private final Deque<Pending> pending = new ArrayDeque<>();

  Unfolder(StochasticProgram program, List<Group> groups, List<Branch> branches) {
    this.groups = groups;
    this.branches = branches;
    double inner = Arrays.stream(program.treeNodeCounts(), 0, program.stages().size() - 1).sum();
    if (inner > MOST_INNER_NODES) {
      throw new UnsupportedProgramException(
          UnsupportedProgramException.Reason.TREE_TOO_LARGE,
          "without cut sharing the tree needs "
              + Diagnoses.count(inner)
              + " sets of cuts, and the limit is "
              + Diagnoses.count(MOST_INNER_NODES)
              + "; switch sharing on");
    }
  }

  Future unfold(Future shared) {
    Future root = copy(shared);
    while (!pending.isEmpty()) {
      Pending next = pending.remove();
      Arrays.setAll(next.copy.groups(), g -> copy(next.shared.groups()[g]));
    }
    return root;
  }

  private Future copy(Future shared) {
    Future copy = new Future(new Group[shared.groups().length], shared.weights());
    pending.add(new Pending(shared, copy));
    return copy;
  }

  private Group copy(Group shared) {
    List<Branch> members = new ArrayList<>();
    DoubleArrayList weights = new DoubleArrayList();
    for (int b = 0; b < shared.branches().length; b++) {
      Branch branch = shared.branches()[b];
      if (branch.future().isEnd()) {
        members.add(branch);
        weights.add(shared.weights()[b]);
        continue;
      }
      for (int k = 0; k < branch.size(); k++) {
        Branch single =
            new Branch(
                branches.size(),
                new Node[] {branch.nodes()[k]},
                new int[] {branch.numbers()[k]},
                new double[] {1},
                copy(branch.future()),
                false);
        branches.add(single);
        members.add(single);
        weights.add(shared.weights()[b] * branch.weights()[k]);
      }
    }
    Group group =
        new Group(
            groups.size(),
            shared.id(),
            members.toArray(new Branch[0]),
            weights.toDoubleArray(),
            shared.risk());
    groups.add(group);
    return group;
  }
}
