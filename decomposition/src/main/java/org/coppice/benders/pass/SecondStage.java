package org.coppice.benders.pass;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import org.coppice.benders.node.Scope;

/** One pass of a two-stage program, whose groups are solved some at a time. */
final class SecondStage {

  private final Subproblems subproblems;
  private final Visit root;
  private final Scope scope;
  private final PassResult result;
  private final List<Trial> solved = new ArrayList<>();
  private double mass;
  private double shortfall;

  SecondStage(Subproblems subproblems, RootSolution start, Scope scope) {
    this.subproblems = subproblems;
    this.scope = scope;
    root = start.visit();
    root.children = new Trial[root.branch.future().groups().length];
    result = new PassResult(start);
  }

  /** Solves some groups from a position on, going round to the first after the last. */
  void solve(int first, int count) {
    solve(first, count, subproblems.oracle()::solve);
  }

  /** Does the same with another source of results. */
  void solve(int first, int count, Consumer<List<Visit>> solver) {
    double[] weights = root.branch.future().weights();
    Level batch = subproblems.newLevel(scope);
    for (int k = first; k < first + count; k++) {
      Trial trial = batch.trial(root, 0, k % weights.length);
      batch.open(trial, root, 0);
      root.children[k % weights.length] = trial;
      solved.add(trial);
    }
    solver.accept(batch.visits);
    result.note(batch.visits);
    for (int k = first; k < first + count; k++) {
      int g = k % weights.length;
      mass += weights[g];
      shortfall += weights[g] * requireNonNull(root.children[g]).shortfall(subproblems.risk());
    }
  }

  boolean isFeasible() {
    return result.isFeasible();
  }

  int solved() {
    return solved.size();
  }

  /** Returns by how much the cuts have been seen to fall short. */
  double shortfall() {
    return shortfall;
  }

  /** Makes the cuts, and prices the root's decision if every outcome was solved. */
  PassResult finish() {
    result.exact = solved.size() == root.children.length && scope.bunch() == 1;
    result.estimate = root.result().value() + shortfall / mass * root.branch.future().blocks();
    if (result.exact) {
      for (Trial trial : solved) {
        trial.makePlan(subproblems.risk(), new ArrayList<>());
      }
      result.price();
    }
    result.cut(solved, subproblems.separator());
    return result;
  }
}
