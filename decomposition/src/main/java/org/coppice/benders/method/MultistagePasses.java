package org.coppice.benders.method;

import java.util.Arrays;
import org.coppice.benders.cuts.CutPools;
import org.coppice.benders.node.Scope;
import org.coppice.benders.pass.PassResult;
import org.coppice.benders.pass.Passes;
import org.coppice.benders.pass.PathPasses;
import org.coppice.benders.pass.RootSolution;
import org.coppice.benders.pass.TreePasses;
import org.coppice.benders.strategy.TrialPoints;
import org.jspecify.annotations.Nullable;

/**
 * Chooses the kind and the width of each pass.
 *
 * <p>An exact pass under a poor policy is wasted, so passes start as a few sampled paths. As cuts
 * dry up they widen, until they are exact or no longer fit the budget.
 */
final class MultistagePasses implements Passes {
  /** Where no proof fits, more passes teach more than wider ones. */
  private static final int MOST_PATHS = 1024;

  /** From this share of useful trials on, a solve on the way down is seldom final. */
  private static final double PATH_SHARE = 0.3;

  /** A tree with this few nodes is priced sooner than it is sampled. */
  private static final int SMALL_TREE = 200;

  /** From this many stages on, a wide pass borrows most of its states instead of sampling paths. */
  private static final int LONG_HORIZON = 100;

  private static final int PATHS_WHEN_BORROWING = 2;

  /** What is known of whether an exact pass fits the budget. */
  private enum Proof {
    UNKNOWN,
    REQUESTED,
    AFFORDABLE,
    UNWANTED,
    UNAFFORDABLE
  }

  private final TreePasses tree;
  private final PathPasses paths;
  private final CutPools pools;
  private final TrialPoints trialPoints;

  private final Clock clock;
  private final Progress progress;
  private final boolean simulatesAtEnd;
  private final boolean small;
  private final int mostPaths;

  /** Null where the user chooses the width. */
  private final @Nullable PathCount measured;

  private boolean lastWasMeasured;

  private int passes;
  private int width;
  private double usefulShare = 1;
  private boolean sampled;
  private Proof proof;

  MultistagePasses(Run run) {
    Engine engine = run.engine();
    tree = engine.treePasses();
    paths = engine.pathPasses();
    pools = engine.pools();

    trialPoints = engine.settings().trialPoints();
    clock = run.clock();
    progress = run.progress();
    simulatesAtEnd = run.program().isRiskNeutral();
    double nodes = Arrays.stream(run.program().treeNodeCounts()).sum();
    proof =
        !trialPoints.seeksProof()
            ? Proof.UNWANTED
            : 4 * nodes <= tree.budget() ? Proof.AFFORDABLE : Proof.UNKNOWN;
    small = nodes <= SMALL_TREE && proof != Proof.UNWANTED;
    mostPaths = (int) Math.max(1, Math.min(MOST_PATHS, Settings.DEFAULT_BUDGET / tree.stages()));
    measured = trialPoints.equals(TrialPoints.automatic()) ? new PathCount(mostPaths) : null;
    width = trialPoints.width(0, engine.job().layout().sharesLittle() ? Integer.MAX_VALUE : 0, 1);
  }

  @Override
  public PassResult run(RootSolution root) {
    if (measured != null && lastWasMeasured) {
      measured.record((double) progress.effort().work(), root.value());
      lastWasMeasured = false;
    }
    width = proof == Proof.UNAFFORDABLE ? Math.min(width, mostPaths) : width;
    boolean plentiful = usefulShare > PATH_SHARE && width <= MOST_PATHS && !small;
    boolean byPaths =
        proof != Proof.REQUESTED && root.isBound() && (plentiful || proof == Proof.UNAFFORDABLE);
    PassResult pass = byPaths ? runPaths(root) : runTree(root);
    setSampled(!pass.isExact());
    usefulShare = pass.usefulShare();
    width = Math.max(1, trialPoints.width(++passes, width, usefulShare));
    return pass;
  }

  private PassResult runPaths(RootSolution root) {
    setSampled(true);
    pools.select();
    if (measured == null || usefulShare <= PATH_SHARE) {
      return paths.run(root, Math.max(1, width), Scope.CUT);
    }
    int count = measured.next();
    width = proof == Proof.UNAFFORDABLE ? count : Math.max(width, count);
    lastWasMeasured = true;
    int followed = tree.stages() >= LONG_HORIZON ? Math.min(count, PATHS_WHEN_BORROWING) : count;
    return paths.runBorrowing(root, followed, count - followed);
  }

  /**
   * Runs a pass along paths whose cuts come from cells of outcomes, if there is a bound to raise.
   */
  PassResult runOnCells(RootSolution root, int count, Scope cells) {
    if (!root.isBound()) {
      return run(root);
    }
    setSampled(true);
    pools.select();
    return paths.run(root, count, cells);
  }

  private PassResult runTree(RootSolution root) {
    int chosen = proof == Proof.REQUESTED ? Integer.MAX_VALUE : Math.max(1, width);
    PassResult pass = tree.run(root, chosen);
    if (pass.isOverBudget()) {
      proof = Proof.UNAFFORDABLE;
    } else if (chosen == Integer.MAX_VALUE && proof != Proof.UNWANTED) {
      proof = Proof.AFFORDABLE;
    }
    return pass;
  }

  private void setSampled(boolean value) {
    sampled = value;
    clock.reserve(sampled && simulatesAtEnd);
  }

  /** Returns whether the last pass left states out, so that a stop now calls for an estimate. */
  boolean hasSampled() {
    return sampled;
  }

  /** Returns whether the solve may have to end with an estimate. */
  boolean mayNeedEstimate() {
    return proof != Proof.AFFORDABLE;
  }

  /** Returns whether an exact pass may fit, and has not been tried. */
  boolean mayProve() {
    return proof == Proof.UNKNOWN;
  }

  /** Makes the next pass exact, if it fits. */
  void requestProof() {
    proof = Proof.REQUESTED;
  }
}
