package org.coppice.benders.partition;

import it.unimi.dsi.fastutil.doubles.DoubleArrayList;
import java.util.List;
import java.util.concurrent.CancellationException;
import org.coppice.benders.method.FutureBounds;
import org.coppice.benders.method.Run;
import org.coppice.benders.method.Termination;
import org.coppice.benders.node.Accuracy;
import org.coppice.benders.pass.NodeFailure;
import org.coppice.benders.pass.RootSolution;
import org.coppice.solver.ConfidenceInterval;
import org.coppice.solver.Diagnosis;
import org.coppice.solver.Status;

/** Trains with {@link PartitionPasses} until the policy's interval is close to the true bound. */
public final class PartitionMethod {
  /** A test must pass with room to spare, so that the reported paths seldom overturn it. */
  private static final double MARGIN = 0.9;

  private static final int FIRST_TEST = 12;

  /** A session may give the first stage a ray. Sampling cannot prove that no cut will end it. */
  private static final int MOST_BOXED_PASSES = 30;

  private static final int FEWEST_PATHS = 32;

  /** Fewer paths may all miss a rare event, and so agree. */
  private static final int FEWEST_TO_CONVERGE = 128;

  private static final int FINAL_PATHS = 2000;
  private static final int MOST_PATHS = 20_000;
  private static final int MOST_PATHS_PER_TASK = 16;
  private static final int PRICING_TASKS = 8;

  /** A test may price one path for so many that were trained on. */
  private static final int WALKED_PER_PRICED = 4;

  private final Run run;
  private final PartitionPasses passes;
  private final double gap;
  private final Slack slack;

  private PartitionMethod(Run run, PartitionPasses passes) {
    this.run = run;
    this.passes = passes;
    gap = run.engine().settings().statisticalGap();
    slack = new Slack(gap);
  }

  /** Solves a program that {@link Switches#allowPartitions}. */
  public static Termination solve(Run run) {
    try (PartitionPasses passes = new PartitionPasses(run)) {
      return new PartitionMethod(run, passes).trainAndPrice();
    } catch (CancellationException e) {
      return Termination.of(run.clock().status());
    } catch (Rounds.Failure | NodeFailure e) {
      return ended(Status.NUMERICAL_FAILURE, "An LP could not be solved.");
    }
  }

  private Termination trainAndPrice() {
    Termination end;
    try {
      FutureBounds.add(run);
      run.clock().reserve(true);
      end = train();
    } catch (CancellationException e) {
      end = Termination.of(run.clock().status());
    }
    run.clock().reserve(false);
    if (end.diagnosis() != null
        || (end.status() != Status.TIME_LIMIT && end.status() != Status.ITERATION_LIMIT)) {
      return end;
    }
    int paths = end.status() == Status.TIME_LIMIT ? MOST_PATHS : FINAL_PATHS;
    return estimated(end.status(), solveRoot(), paths);
  }

  private Termination train() {
    int nextTest = FIRST_TEST;
    int boxedPasses = 0;
    DoubleArrayList recent = new DoubleArrayList();
    for (RootSolution root = solveRoot(); root.isFeasible(); ) {
      slack.note(run.bounds().lower());
      double estimate = ownCost(root) + passes.run(root.state(), accuracy());
      recent.add(estimate);
      root = solveRoot();
      run.progress().report(false, estimate);
      Status limit = run.progress().limitReached();
      if (limit != null && root.isFeasible()) {
        return Termination.of(limit);
      }
      boxedPasses = root.isBound() ? 0 : boxedPasses + 1;
      if (boxedPasses > MOST_BOXED_PASSES) {
        return ended(
            Status.ITERATION_LIMIT,
            "No cut bounds the first stage, so the program may be unbounded.");
      }
      if (run.progress().iterations() == nextTest) {
        int needed = root.isBound() && mayBeClose(recent) ? test(root) : 0;
        recent.clear();
        // Passes widen, so this is a third more work.
        nextTest += nextTest / 6;
        if (needed > 0) {
          // Other paths are reported than those tested, so the decision to stop cannot bias them.
          Termination end =
              estimated(Status.ITERATION_LIMIT, root, Math.max(FINAL_PATHS, 2 * needed));
          if (end.status() == Status.CONVERGED) {
            return end;
          }
        }
      }
    }
    return ended(
        Status.INFEASIBLE, "No first-stage decision leaves every later outcome a feasible one.");
  }

  /** Returns whether the costs of the latest passes' own paths leave a test any hope. */
  private boolean mayBeClose(DoubleArrayList estimates) {
    return estimates.doubleStream().allMatch(Double::isFinite)
        && gapTo(interval(estimates).lower()) <= gap;
  }

  /** Returns after how many paths the policy was seen to be within the gap; 0 if it was not. */
  private int test(RootSolution root) {
    long affordable = passes.pathsWalked() / WALKED_PER_PRICED;
    DoubleArrayList costs = new DoubleArrayList();
    long most = Math.max(FEWEST_TO_CONVERGE, Math.min(affordable, MOST_PATHS / 2));
    for (int paths = FEWEST_PATHS; paths <= most; paths *= 2) {
      if (!price(root, paths, costs) || gapTo(interval(costs).mean()) > MARGIN * gap) {
        return 0;
      }
      if (paths >= FEWEST_TO_CONVERGE && widestGap(costs) <= MARGIN * gap) {
        return paths;
      }
    }
    return 0;
  }

  /** Prices the policy for as long as there is time. */
  private Termination estimated(Status otherwise, RootSolution root, int paths) {
    DoubleArrayList costs = new DoubleArrayList();
    try {
      if (!root.isBound() || !price(root, paths, costs)) {
        return Termination.of(otherwise);
      }
    } catch (CancellationException e) {
      if (costs.size() < FEWEST_PATHS / 4) {
        return Termination.of(run.clock().status());
      }
    }
    run.bounds().adopt(root.primal());
    Status status =
        costs.size() >= FEWEST_TO_CONVERGE && widestGap(costs) <= gap
            ? Status.CONVERGED
            : otherwise;
    return new Termination(status, costs.toDoubleArray(), null);
  }

  /** Adds paths until there are so many, and returns whether the policy was feasible on all. */
  private boolean price(RootSolution root, int paths, DoubleArrayList costs) {
    while (costs.size() < paths) {
      int each = Math.min(MOST_PATHS_PER_TASK, 1 + costs.size() / (8 * PRICING_TASKS));
      double[] later =
          passes.price(root.state(), PRICING_TASKS, each, run.engine().precision().accuracy());
      if (later.length == 0) {
        return false;
      }
      for (double cost : later) {
        costs.add(ownCost(root) + cost);
      }
    }
    return true;
  }

  private RootSolution solveRoot() {
    RootSolution root = run.engine().master().solve(null);
    run.bounds().raiseLower(root);
    run.engine().precision().aimAt(run.bounds().allowance());
    return root;
  }

  private Accuracy accuracy() {
    Accuracy full = run.engine().precision().accuracy();
    double perStage = slack.perPath() / run.program().stages().size();
    return new Accuracy(Math.max(full.cutTolerance(), perStage), full.reach(), full.awaitsCuts());
  }

  /** A mean below the lower bound is luck or rounding, and counts against the gap as one above. */
  private double widestGap(DoubleArrayList costs) {
    ConfidenceInterval interval = interval(costs);
    return gapTo(interval.upper() + 2 * Math.max(0, run.bounds().lower() - interval.mean()));
  }

  private double gapTo(double cost) {
    return run.bounds().gapBetween(run.bounds().lower(), cost);
  }

  private static double ownCost(RootSolution root) {
    return root.visit().result().cost();
  }

  private static ConfidenceInterval interval(DoubleArrayList costs) {
    return ConfidenceInterval.ofMean(costs.toDoubleArray(), Termination.CONFIDENCE);
  }

  private static Termination ended(Status status, String why) {
    return Termination.of(status, new Diagnosis(why, 0, List.of(), List.of(), null));
  }
}
