package org.coppice.benders.integer.space;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.coppice.benders.layout.Branch;
import org.coppice.benders.layout.Layout;
import org.coppice.internal.ScaledProgram;
import org.coppice.model.Outcome;

/**
 * A superset of the states that can enter a stage. Lagrangian and point cuts hold on it, and need
 * not hold elsewhere.
 *
 * @param integer which components take whole values
 */
public record Domain(Box box, boolean[] integer) {
  /** A state nearer than this to a face lies on it, as far as an LP can tell. */
  private static final double LEAST_DEPTH = 1e-7;

  /** Returns the domain of each stage, given the first stage's data. */
  public static List<Domain> of(ScaledProgram scaled, Layout layout, Outcome firstStage) {
    int stages = scaled.program().stages().size();
    List<List<Branch>> branches = new ArrayList<>();
    IntStream.range(0, stages).forEach(unused -> branches.add(new ArrayList<>()));
    layout.branches().forEach(branch -> branches.get(branch.stage()).add(branch));

    List<Box> boxes = new ArrayList<>(List.of(Box.everywhere(0)));
    for (int stage = 0; stage + 1 < stages; stage++) {
      boxes.add(
          stage == 0
              ? Propagation.outgoing(scaled.block(0, firstStage), boxes.get(0))
              : after(scaled, branches.get(stage), stage, boxes.get(stage)));
    }
    if (scaled.program().cycle().isPresent()) {
      WholeStates.check(scaled, firstStage);
      closeCycle(scaled, branches, boxes);
    }
    return IntStream.range(0, stages)
        .mapToObj(stage -> new Domain(boxes.get(stage), WholeStates.of(scaled, stage)))
        .toList();
  }

  /** Returns a box of the states that can leave a stage. */
  private static Box after(ScaledProgram scaled, List<Branch> branches, int stage, Box incoming) {
    Box hull = null;
    for (Branch branch : branches) {
      for (int k = 0; k < branch.size(); k++) {
        Box own = Propagation.outgoing(scaled.block(stage, branch.outcome(k)), incoming);
        hull = hull == null ? own : hull.hull(own);
      }
    }
    return hull == null ? Box.everywhere(scaled.template(stage).outgoing.length) : hull;
  }

  /**
   * Widens the boxes of a cycle until a round leaves none of them. Each side that a round passes is
   * dropped, and in the end the rows put back what they can.
   */
  private static void closeCycle(
      ScaledProgram scaled, List<List<Branch>> branches, List<Box> boxes) {
    int first = scaled.program().cycle().orElseThrow().firstStage();
    Box opening = boxes.get(first);
    Box closing = round(scaled, branches, boxes, first);
    while (!boxes.get(first).contains(closing)) {
      boxes.set(first, boxes.get(first).openedTowards(closing));
      closing = round(scaled, branches, boxes, first);
    }
    boxes.set(first, opening.hull(closing));
    round(scaled, branches, boxes, first);
  }

  /** Works out the boxes after that of a cycle's first stage, and returns what comes back to it. */
  private static Box round(
      ScaledProgram scaled, List<List<Branch>> branches, List<Box> boxes, int first) {
    int last = boxes.size() - 1;
    for (int stage = first; stage < last; stage++) {
      boxes.set(stage + 1, after(scaled, branches.get(stage), stage, boxes.get(stage)));
    }
    return after(scaled, branches.get(last), last, boxes.get(last));
  }

  /** Returns whether every component is integer or constant. */
  public boolean isDiscrete() {
    return components().allMatch(k -> integer[k] || box.width(k) == 0);
  }

  /** Returns the number of states, which is infinite unless the domain is discrete. */
  public double size() {
    return isDiscrete()
        ? components().mapToDouble(k -> box.width(k) + 1).reduce(1, (a, b) -> a * b)
        : Double.POSITIVE_INFINITY;
  }

  /** Returns the longest edge. */
  public double widest() {
    return components().mapToDouble(box::width).max().orElse(0);
  }

  /** Lists the states of a small discrete domain. */
  public List<double[]> states() {
    List<double[]> states = new ArrayList<>();
    for (int number = 0; number < size(); number++) {
      double[] state = box.lower().clone();
      int rest = number;
      for (int k = 0; k < state.length; k++) {
        int values = (int) box.width(k) + 1;
        state[k] += rest % values;
        rest /= values;
      }
      states.add(state);
    }
    return states;
  }

  /** Returns the component in which a state lies deepest within a cell; -1 at a corner. */
  public int mostInterior(Box cell, double[] state) {
    Box both = cell.intersect(box);
    int best = -1;
    double deepest = 0;
    for (int k = 0; k < state.length; k++) {
      double depth = Math.min(state[k] - both.lower()[k], both.upper()[k] - state[k]);
      double size = 1 + Math.abs(state[k]);
      double share = depth / (Double.isFinite(box.width(k)) ? box.width(k) : size);
      if (depth > LEAST_DEPTH * size && share > deepest) {
        best = k;
        deepest = share;
      }
    }
    return best;
  }

  public boolean contains(Domain other) {
    return box.contains(other.box) && components().allMatch(k -> other.integer[k] || !integer[k]);
  }

  private IntStream components() {
    return IntStream.range(0, integer.length);
  }
}
