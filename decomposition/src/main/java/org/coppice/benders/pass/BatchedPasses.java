package org.coppice.benders.pass;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.List;
import java.util.function.DoubleSupplier;
import org.coppice.benders.node.Scope;

/**
 * Solves the second stage of a two-stage program a few groups at a time, and stops as soon as they
 * show that the root's decision is not optimal (Blanchot, Clautiaux, Detienne, Froger and Ruiz,
 * 2023). Most trial points are then refuted by a small part of the scenarios.
 */
public final class BatchedPasses implements Passes {
  private static final int GROUPS_PER_BATCH = 4;

  /** Once in this many rounds through the groups, a pass is completed for its upper bound. */
  private static final int ROUNDS_BETWEEN_BOUNDS = 12;

  private final Subproblems subproblems;
  private final DoubleSupplier target;
  private int next;
  private int solvedSinceBound;

  /**
   * Prepares the passes.
   *
   * @param target the highest cost that would close the gap
   */
  public BatchedPasses(Subproblems subproblems, DoubleSupplier target) {
    this.subproblems = subproblems;
    this.target = target;
  }

  @Override
  public PassResult run(RootSolution root) {
    Visit parent = root.visit();
    double[] weights = parent.branch.future().weights();
    int count = weights.length;
    boolean all = !root.isBound() || solvedSinceBound >= ROUNDS_BETWEEN_BOUNDS * count;
    int size = all ? count : Math.max(GROUPS_PER_BATCH, count / 8);
    double enough = Math.max(0, target.getAsDouble() - root.value());
    PassResult result = new PassResult(root);
    parent.children = new Trial[count];
    List<Trial> solved = new ArrayList<>();
    double shortfall = 0;
    while (solved.size() < count && !(shortfall > enough)) {
      Level batch = subproblems.newLevel(Scope.CUT);
      for (int k = solved.size(); k < Math.min(count, solved.size() + size); k++) {
        int g = (next + k) % count;
        Trial trial = batch.trial(parent, 0, g);
        trial.mass += weights[g];
        batch.open(trial, parent, 0);
        parent.children[g] = trial;
      }
      subproblems.dispatcher().solve(batch.visits);
      result.note(batch.visits);
      for (int k = solved.size(), end = Math.min(count, k + size); k < end; k++) {
        int g = (next + k) % count;
        solved.add(requireNonNull(parent.children[g]));
        shortfall += weights[g] * solved.get(k).shortfall(subproblems.risk());
      }
    }
    next = (next + solved.size()) % count;
    result.exact = solved.size() == count;
    solvedSinceBound = result.exact ? 0 : solvedSinceBound + solved.size();
    result.estimate = root.value() + shortfall * count / solved.size();
    for (Trial trial : solved) {
      trial.makePlan(subproblems.risk(), new ArrayList<>());
    }
    result.price();
    result.cut(solved, subproblems.cutMaker());
    return result;
  }
}
