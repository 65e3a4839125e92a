package org.coppice.benders.integer;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CancellationException;
import java.util.function.Consumer;
import org.coppice.benders.integer.tree.BackendSearch;
import org.coppice.benders.method.Run;
import org.coppice.benders.pass.RootSolution;
import org.coppice.benders.tuning.IntegerTuning;
import org.coppice.lp.LpSolver;

/**
 * Lets the back end search the first stage where our own tree is the weaker, as it is when that
 * stage needs cutting planes of its own.
 *
 * <p>Each time the tree's work has grown fourfold, the back end gets a share of as much. If it
 * proves more with that, it searches again and again: with the cuts of its last point, and with
 * twice the work unless it got to the end.
 */
final class MasterHandover {
  private final Run run;
  private final IntegerRoot root;
  private final Consumer<RootSolution> examine;
  private final List<double[]> states = new ArrayList<>();
  private double due = IntegerTuning.FIRST_TRIAL;

  MasterHandover(Run run, IntegerRoot root, Consumer<RootSolution> examine) {
    this.run = run;
    this.root = root;
    this.examine = examine;
  }

  /**
   * Tries the back end if that is due.
   *
   * @param work the tree's own so far
   * @return whether it has outdone the tree, and then got as far as its cuts allow
   */
  boolean outdoesTree(long work) {
    if (work < due) {
      return false;
    }
    due = 4.0 * work;
    long allowed = (long) (IntegerTuning.TRIAL_SHARE * work);
    int version = root.knowledge.values.version();
    BackendSearch search = search(allowed);
    if (search.bound() <= root.tree.bound()) {
      return false;
    }
    while (!search.isComplete() || root.knowledge.values.version() > version) {
      allowed *= search.isComplete() ? 1 : 2;
      version = root.knowledge.values.version();
      search = search(allowed);
    }
    return true;
  }

  private BackendSearch search(long work) {
    BackendSearch search;
    try (LpSolver solver = run.engine().context().solvers().openBackend()) {
      solver.setIntegerGap(root.firstStage().constant == 0 ? gap() / 4 : 0);
      search = BackendSearch.of(root.model, states, solver, work, run.clock());
    }
    root.raiseLower(search.bound());
    double[] point = search.point();
    if (point != null) {
      root.offer(
          point,
          proposal -> {
            states.add(proposal.state());
            examine.accept(proposal);
          });
    }
    root.checkIn(search.bound());
    if (run.clock().getAsBoolean()) {
      throw new CancellationException();
    }
    return search;
  }

  private double gap() {
    return run.engine().settings().options().gap();
  }
}
