package org.coppice.benders.method;

import java.util.Arrays;
import org.coppice.benders.cuts.CutPools;
import org.coppice.benders.node.Scope;
import org.coppice.benders.pass.ExactBudget;
import org.coppice.benders.pass.ListedPaths;
import org.coppice.benders.pass.PassResult;
import org.coppice.benders.pass.PathPasses;
import org.coppice.benders.pass.PolicyPaths;
import org.coppice.benders.pass.PriceCorners;
import org.coppice.benders.pass.RootSolution;
import org.coppice.benders.pass.TreePasses;
import org.coppice.benders.strategy.TrialPoints;
import org.coppice.benders.tuning.PassTuning;
import org.coppice.benders.tuning.Tuning;

/**
 * Chooses the kind and the width of each pass.
 *
 * <p>An exact pass under a poor policy is wasted, so passes start as a few sampled paths. As cuts
 * dry up they widen, until they are exact or no longer fit the budget.
 */
public final class MultistagePasses implements SampledPasses {

  /** When to try the first exact pass, on a tree that is sure to fit the budget. */
  public enum FirstExactPass {
    AT_ONCE,
    ONCE_CUTS_DRY_UP,
    /**
     * As on any larger tree. Integer cuts on a continuous state need never dry up, so all later
     * passes are exact too.
     */
    ONCE_A_SAMPLE_LOOKS_GOOD
  }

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
  private final Widths widths;

  private final Clock clock;
  private final Progress progress;
  private final boolean simulatesAtEnd;
  private final boolean small;
  private final boolean staysExact;
  private final int mostPaths;

  private final PathCount measured;

  private boolean lastWasMeasured;

  private int width;
  private double usefulShare = 1;
  private boolean sampled;
  private Proof proof;

  public MultistagePasses(Run run, TreePasses tree, FirstExactPass first) {
    Engine engine = run.engine();
    this.tree = tree;
    pools = engine.pools();
    paths =
        new PathPasses(
            tree.subproblems(),
            engine.settings().pathSampling(),
            engine.stageGroups(),
            pools,
            new PriceCorners(engine.job().scaled(), engine.settings().saddles()),
            run::nextPass);
    TrialPoints trialPoints = engine.settings().trialPoints();
    staysExact = first == FirstExactPass.ONCE_A_SAMPLE_LOOKS_GOOD;
    clock = run.clock();
    progress = run.progress();
    simulatesAtEnd = run.mayEstimate();
    double nodes = Arrays.stream(run.program().treeNodeCounts()).sum();
    boolean fits =
        ExactBudget.surelyHolds(tree.budget(), run.program())
            && first != FirstExactPass.ONCE_A_SAMPLE_LOOKS_GOOD;
    proof = !trialPoints.seeksProof() ? Proof.UNWANTED : fits ? Proof.AFFORDABLE : Proof.UNKNOWN;
    small = nodes <= PassTuning.SMALL_TREE && proof != Proof.UNWANTED;
    mostPaths =
        (int) Math.max(1, Math.min(PassTuning.MOST_PATHS, Tuning.DEFAULT_BUDGET / tree.stages()));
    measured = new PathCount(mostPaths);
    boolean exact = engine.job().layout().sharesLittle() || first == FirstExactPass.AT_ONCE;
    widths = new Widths(trialPoints, exact ? Integer.MAX_VALUE : 0);
    width = widths.current();
  }

  @Override
  public PassResult run(RootSolution root) {
    if (lastWasMeasured) {
      measured.record((double) progress.effort().work(), root.value());
      lastWasMeasured = false;
    }
    width = proof == Proof.UNAFFORDABLE ? Math.min(width, mostPaths) : width;
    boolean plentiful =
        usefulShare > PassTuning.PATH_SHARE && width <= PassTuning.MOST_PATHS && !small;
    boolean byPaths =
        proof != Proof.REQUESTED && root.isBound() && (plentiful || proof == Proof.UNAFFORDABLE);
    PassResult pass = byPaths ? runPaths(root) : runTree(root);
    setSampled(!pass.isExact());
    usefulShare = pass.usefulShare();
    widths.endPass(width, usefulShare);
    width = widths.current();
    return pass;
  }

  private PassResult runPaths(RootSolution root) {
    setSampled(true);
    pools.select();
    if (!widths.areFree() || usefulShare <= PassTuning.PATH_SHARE) {
      return paths.run(root, width, Scope.CUT);
    }
    int count = Math.min(mostPaths, widths.choose(measured.next()));
    width = proof == Proof.UNAFFORDABLE ? count : Math.max(width, count);
    lastWasMeasured = true;
    boolean borrows =
        tree.stages() >= PassTuning.LONG_HORIZON && measured.outgrowsCuts(tree.stages());
    int followed = borrows ? Math.min(count, PassTuning.FEWEST_PATHS) : count;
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
      width = staysExact ? chosen : width;
    }
    return pass;
  }

  private void setSampled(boolean value) {
    sampled = value;
    clock.reserve(sampled && simulatesAtEnd);
  }

  boolean choosesWidths() {
    return widths.areFree();
  }

  @Override
  public PolicyPaths paths() {
    return new ListedPaths(tree.subproblems());
  }

  @Override
  public boolean hasSampled() {
    return sampled;
  }

  @Override
  public boolean mayNeedEstimate() {
    return proof != Proof.AFFORDABLE;
  }

  @Override
  public boolean mayProve() {
    return proof == Proof.UNKNOWN;
  }

  @Override
  public void requestProof() {
    proof = Proof.REQUESTED;
  }
}
