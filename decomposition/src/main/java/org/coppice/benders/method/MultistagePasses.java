package org.coppice.benders.method;

import java.util.Arrays;
import org.coppice.benders.cuts.CutPools;
import org.coppice.benders.pass.PassResult;
import org.coppice.benders.pass.Passes;
import org.coppice.benders.pass.PathPasses;
import org.coppice.benders.pass.RootSolution;
import org.coppice.benders.pass.TreePasses;
import org.coppice.benders.strategy.TrialPoints;

/**
 * Chooses the kind and the width of each pass.
 *
 * <p>An exact pass under a poor policy is wasted, so passes start as a few sampled paths. As cuts
 * dry up they widen, until they are exact or no longer fit the budget.
 */
final class MultistagePasses implements Passes {
  /** Where no proof fits, more passes teach more than wider ones. */
  private static final int WIDEST_WITHOUT_PROOF = 1024;

  private static final int NARROWEST_LIMIT = 64;

  /** From this share of useful trials on, a solve on the way down is seldom final. */
  private static final double PATH_SHARE = 0.3;

  /** A tree with this few nodes is priced sooner than it is sampled. */
  private static final int SMALL_TREE = 200;

  private final TreePasses tree;
  private final PathPasses paths;
  private final CutPools pools;
  private final TrialPoints trialPoints;
  private final Clock clock;
  private final boolean simulatesAtEnd;
  private final double treeNodes;
  private int passes;
  private int width;
  private int widthLimit = Integer.MAX_VALUE;
  private double usefulShare = 1;
  private boolean sampled;
  private Proof proof;

  /** What is known of whether an exact pass fits the budget. */
  private enum Proof {
    UNKNOWN,
    REQUESTED,
    AFFORDABLE,
    UNAFFORDABLE
  }

  MultistagePasses(Run run) {
    Engine engine = run.engine();
    tree = engine.treePasses();
    paths = engine.pathPasses();
    pools = engine.pools();
    trialPoints = engine.settings().trialPoints();
    clock = run.clock();
    simulatesAtEnd = run.program().isRiskNeutral();
    treeNodes = Arrays.stream(run.program().treeNodeCounts()).sum();
    proof =
        !trialPoints.seeksProof()
            ? Proof.UNAFFORDABLE
            : 4 * treeNodes <= tree.budget() ? Proof.AFFORDABLE : Proof.UNKNOWN;
    width = trialPoints.width(0, engine.job().layout().sharesLittle() ? Integer.MAX_VALUE : 0, 1);
  }

  @Override
  public PassResult run(RootSolution root) {
    int chosen =
        proof == Proof.REQUESTED ? Integer.MAX_VALUE : Math.max(1, Math.min(width, widthLimit));
    PassResult pass;
    if (root.isBound()
        && usefulShare > PATH_SHARE
        && chosen <= WIDEST_WITHOUT_PROOF
        && (treeNodes > SMALL_TREE || proof == Proof.UNAFFORDABLE)) {
      setSampled(true);
      pools.select();
      pass = paths.run(root, chosen, Integer.MAX_VALUE);
    } else {
      pass = tree.run(root, chosen);
    }
    setSampled(!pass.isExact());
    if (pass.isOverBudget()) {
      proof = Proof.UNAFFORDABLE;
      widthLimit =
          Math.max(
              NARROWEST_LIMIT, Math.min(Math.min(width, widthLimit) / 2, WIDEST_WITHOUT_PROOF));
    } else if (chosen == Integer.MAX_VALUE && proof != Proof.UNAFFORDABLE) {
      proof = Proof.AFFORDABLE;
    }
    usefulShare = pass.usefulShare();
    width = trialPoints.width(++passes, Math.min(width, widthLimit), usefulShare);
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

  /** Makes the next pass exact, unless that is known not to fit. Returns whether it did. */
  boolean requestProof() {
    proof = proof == Proof.UNKNOWN ? Proof.REQUESTED : proof;
    return proof == Proof.REQUESTED;
  }
}
