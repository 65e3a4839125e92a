package org.coppice.benders.integer;

import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.DoubleConsumer;
import org.coppice.benders.integer.space.Box;
import org.coppice.benders.integer.space.Cell;
import org.coppice.benders.integer.tree.Candidate;
import org.coppice.benders.integer.tree.Minimum;
import org.coppice.benders.integer.tree.NodeModel;
import org.coppice.benders.integer.tree.TreeSearch;
import org.coppice.benders.layout.Branch;
import org.coppice.benders.method.Conflicts;
import org.coppice.benders.method.Ended;
import org.coppice.benders.method.NestedBenders;
import org.coppice.benders.method.Root;
import org.coppice.benders.method.Run;
import org.coppice.benders.method.Termination;
import org.coppice.benders.node.Evaluation;
import org.coppice.benders.pass.GiveUp;
import org.coppice.benders.pass.PassResult;
import org.coppice.benders.pass.RootSolution;
import org.coppice.internal.Block;
import org.coppice.internal.Diagnoses;
import org.coppice.internal.Tolerances;
import org.coppice.lp.LpStatus;
import org.coppice.model.Node;
import org.coppice.solver.Status;
import org.jspecify.annotations.Nullable;

/** A first stage that is searched to optimality, under cuts that need not be convex. */
class IntegerRoot implements Root {
  /** The LPs spent on finding a first stage to report, after a limit has been reached. */
  private static final int LAST_SEARCH = 2000;

  final Run run;
  final NodeModel model;
  final TreeSearch tree;
  final Knowledge knowledge;

  /** Lets whatever runs beside the search catch up. */
  private DoubleConsumer pace = bound -> {};

  IntegerRoot(Run run, Knowledge knowledge, NodeModel model) {
    this.run = run;
    this.knowledge = knowledge;
    this.model = model;
    tree = new TreeSearch(model);
  }

  @Override
  public RootSolution solve() {
    model.pose(new double[0]);
    Minimum minimum = Minimum.of(model, tree, knowledge.tolerance(run));
    if (minimum.isInfeasible()) {
      return noPoint();
    }
    Candidate best = minimum.best();
    if (best == null) {
      throw new GiveUp("the cuts leave the first stage unbounded");
    }
    run.bounds().raiseLower(minimum.bound());

    if (!Double.isFinite(run.bounds().upper())) {
      run.bounds().adopt(best.primal());
    }
    return proposal(best);
  }

  /** Searches briefly for the point that the cuts favour; null if none is found. */
  final @Nullable RootSolution anyPoint() {
    model.pose(new double[0]);
    Candidate best = Minimum.roughly(model, new TreeSearch(model), 0, LAST_SEARCH).best();
    return best == null ? null : proposal(best);
  }

  /** Returns a point as the start of a pass, and sets how finely that pass is to cut. */
  final RootSolution proposal(Candidate point) {
    run.engine().precision().aimAt(IntegerSeparator.allowance(run) / 2);
    Branch root = run.engine().master().branch();
    Evaluation.Exit[] exits =
        root.future().isEnd()
            ? Evaluation.NO_EXITS
            : new Evaluation.Exit[] {
              knowledge.values.exit(root.future(), point.cell(), point.state())
            };
    Evaluation result =
        new Evaluation(
            LpStatus.OPTIMAL,
            0,
            point.value(),
            new double[0],
            point.cost(),
            model.isBound(),
            false,
            exits,
            List.of());
    return RootSolution.of(root, result, point.primal(), new double[0], Double.NEGATIVE_INFINITY);
  }

  /** Prices decisions that were found by other means, unless they break the first stage's rows. */
  final void offer(double[] found, Consumer<RootSolution> price) {
    double[] primal =
        new Box(firstStage().lower, firstStage().upper).clamp(firstStage().rounded(found));
    if (firstStage().holdsAt(primal, Tolerances.LP)) {
      price.accept(proposal(primal));
    }
  }

  /** Offers an upper bound from a point whose second stage is linear. */
  final void priceByLps(RootSolution point) {
    run.bounds().offerUpper(cutByLps(point));
  }

  /** Solves a linear second stage at a point, which may be fractional, and adds its cuts. */
  final PassResult cutByLps(RootSolution point) {
    PassResult pass = run.engine().treePasses().run(point);
    knowledge.takeOrdinaryCuts();
    return pass;
  }

  /** Returns decisions that were found by other means as the start of a pass. */
  final RootSolution proposal(double[] primal) {
    Block block = firstStage();
    double[] state = Arrays.stream(block.outgoing).mapToDouble(j -> primal[j]).toArray();
    Cell cell = knowledge.values.cell(1, 0).leafAt(state);
    double cost = block.costOf(primal);
    return proposal(new Candidate(primal, state, cell, cost, cost));
  }

  /** Has something hear of the search's own bound, at places that are the same in every run. */
  final void atEachStep(DoubleConsumer listener) {
    pace = pace.andThen(listener);
  }

  /** Takes in a search's bound and what has been found beside it. Throws if that ends the solve. */
  final void checkIn(double bound) {
    raiseLower(bound);
    pace.accept(bound < Double.POSITIVE_INFINITY ? bound : Double.NEGATIVE_INFINITY);
    if (run.bounds().proveOptimality() || run.bounds().contradict()) {
      throw new Ended(end());
    }
  }

  /** Returns the bound from which a part of a search cannot hold a point worth having. */
  final double cutoff() {
    return run.bounds().upper() - 0.9 * IntegerSeparator.allowance(run);
  }

  /** A search that finds no point says so by other means. */
  final void raiseLower(double bound) {
    if (bound < Double.POSITIVE_INFINITY) {
      run.bounds().raiseLower(bound);
    }
  }

  /** Returns the end of a search that is over, or gives up if the bounds have not met. */
  final Termination end() {
    run.progress().report(true, run.bounds().upper());
    Termination end = NestedBenders.byBounds(run, noPoint());
    if (end == null) {
      throw new GiveUp("the cuts cannot close the gap");
    }
    return end;
  }

  /** Runs one iteration from a proposal, and throws if that ends the solve. */
  static PassResult examine(Loop loop, RootSolution point) {
    PassResult pass = loop.pass(point);
    Termination end = loop.endIteration(pass, point);
    if (end != null) {
      throw new Ended(end);
    }
    return pass;
  }

  final Block firstStage() {
    return model.block();
  }

  final RootSolution noPoint() {
    return RootSolution.of(
        run.engine().master().branch(),
        Evaluation.infeasible(0, new double[0]),
        new double[0],
        new double[0],
        Double.NEGATIVE_INFINITY);
  }

  @Override
  public final Termination infeasibility(RootSolution proposal) {
    if (Double.isFinite(run.bounds().upper())) {
      return new Conflicts(run)
          .failure("rounding errors made a feasibility cut invalid", proposal.visit());
    }
    Node root = run.program().root();
    return Termination.of(
        Status.INFEASIBLE,
        Diagnoses.infeasible(
            run.program().stage(0),
            List.of(root.name()),
            List.of(),
            firstStage().toLinearProgram(new double[0], 1).build()));
  }
}
