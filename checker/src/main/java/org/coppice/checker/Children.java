package org.coppice.checker;

import java.util.Arrays;
import java.util.List;
import org.coppice.model.DiscreteDistribution;
import org.coppice.model.Node;
import org.coppice.model.Transition;

/** What can follow a node: for each of its transitions in order, the target's outcomes. */
final class Children {
  /** An outcome of a node, with its probability given the parent. */
  record Child(Node node, int outcome, Interval probability) {}

  private final List<Transition> transitions;

  /** The first child of each transition, and then the number of children. */
  private final int[] firstChild;

  private final int[] sortedTargets;

  /** The parts into which cuts divide the children: where each ends. */
  private int[] partEnds;

  private boolean partsAreSettled;

  Children(Node parent) {
    transitions = parent.transitions();
    firstChild = new int[transitions.size() + 1];
    for (int k = 0; k < transitions.size(); k++) {
      firstChild[k + 1] = firstChild[k] + (int) transitions.get(k).target().outcomeCount();
    }
    sortedTargets = transitions.stream().mapToInt(arc -> arc.target().index()).sorted().toArray();
    partEnds = transitions.isEmpty() ? new int[0] : new int[] {firstChild[transitions.size()]};
  }

  int count() {
    return firstChild[transitions.size()];
  }

  Child get(int number) {
    int found = Arrays.binarySearch(firstChild, number);
    int arc = found >= 0 ? found : -found - 2;
    Node target = transitions.get(arc).target();
    int outcome = number - firstChild[arc];
    Interval probability = Interval.of(transitions.get(arc).probability());
    int rest = outcome;
    for (int k = target.distributions().size() - 1; k >= 0; k--) {
      DiscreteDistribution distribution = (DiscreteDistribution) target.distributions().get(k);
      int size = distribution.outcomes().size();
      probability = probability.times(distribution.probability(rest % size));
      rest /= size;
    }
    return new Child(target, outcome, probability);
  }

  boolean include(Node target) {
    return Arrays.binarySearch(sortedTargets, target.index()) >= 0;
  }

  int partCount() {
    return partEnds.length;
  }

  int partSize(int part) {
    return partEnds[part] - (part == 0 ? 0 : partEnds[part - 1]);
  }

  /** Returns the children in a part. From then on the parts cannot change. */
  Child[] part(int part) {
    partsAreSettled = true;
    Child[] members = new Child[partSize(part)];
    Arrays.setAll(members, k -> get(partEnds[part] - members.length + k));
    return members;
  }

  void split(int[] ends) {
    if (partsAreSettled) {
      throw new Misfit("a node's parts must be given once, and before its cuts");
    }
    boolean rising = ends.length > 0 && ends[ends.length - 1] == count();
    for (int k = 0; k < ends.length; k++) {
      rising &= ends[k] > (k == 0 ? 0 : ends[k - 1]);
    }
    if (!rising) {
      throw new Misfit("the ends of the parts must rise to " + count() + ", the node's children");
    }
    partEnds = ends;
    partsAreSettled = true;
  }
}
