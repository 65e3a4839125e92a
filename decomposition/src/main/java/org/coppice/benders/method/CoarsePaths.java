package org.coppice.benders.method;

import org.coppice.benders.layout.Future;
import org.coppice.benders.layout.Hosts;
import org.coppice.benders.node.Scope;
import org.coppice.benders.pass.AggregatedPasses;
import org.coppice.benders.pass.Chain;
import org.coppice.benders.pass.PassResult;
import org.coppice.benders.pass.RootSolution;
import org.coppice.benders.tuning.PassTuning;

/**
 * Passes along sampled paths of a multistage program, which go back through cells of outcomes. They
 * come in turns of one path for each decided component of the state, as cuts need about that many
 * to hold it in every direction. A partition pays while a turn gains over half of its best turn.
 */
final class CoarsePaths implements AggregatedPasses.Coarse {

  private final MultistagePasses passes;
  private final Chain chain;
  private final Hosts hosts;
  private final Bounds bounds;
  private int paths;
  private double boundAtStart;
  private double bestGain = Double.NEGATIVE_INFINITY;

  CoarsePaths(MultistagePasses passes, Chain chain, Hosts hosts, Bounds bounds) {
    this.hosts = hosts;
    this.passes = passes;
    this.chain = chain;
    this.bounds = bounds;
  }

  @Override
  public int firstCell() {
    int cell = 1;
    for (Future future : chain.futures()) {
      cell =
          Math.max(
              cell, Math.min(hosts.largestCell(future), future.outcomes() / PassTuning.FEW_CELLS));
    }
    return cell;
  }

  @Override
  public int refinement() {
    return PassTuning.FEW_CELLS;
  }

  @Override
  public long exactSolves() {
    return PassTuning.FEWEST_PATHS * chain.outcomes();
  }

  @Override
  public PassResult run(RootSolution root, Scope cells) {
    boundAtStart = paths == 0 ? bounds.lower() : boundAtStart;
    paths += PassTuning.FEWEST_PATHS;
    return passes.runOnCells(root, PassTuning.FEWEST_PATHS, cells);
  }

  @Override
  public boolean hasStoppedPaying(PassResult pass) {
    if (paths < chain.decidedStates()) {
      return false;
    }
    paths = 0;
    double gain = bounds.lower() - boundAtStart;
    boolean pays = gain > bestGain / 2;
    bestGain = Math.max(bestGain, gain);
    return !pays;
  }

  @Override
  public void startPartition() {
    paths = 0;
    bestGain = Double.NEGATIVE_INFINITY;
  }
}
