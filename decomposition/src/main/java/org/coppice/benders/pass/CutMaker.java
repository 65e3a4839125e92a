package org.coppice.benders.pass;

import static com.google.common.base.Preconditions.checkArgument;

import java.util.Optional;
import org.coppice.benders.cuts.AffineTable;
import org.coppice.benders.cuts.Cut;
import org.coppice.benders.cuts.CutList;
import org.coppice.benders.cuts.CutPools;
import org.coppice.benders.cuts.CutStore;
import org.coppice.benders.cuts.FeasibilityCuts;
import org.coppice.benders.cuts.StateUnits;
import org.coppice.benders.layout.Group;
import org.coppice.benders.node.Evaluation;
import org.coppice.benders.strategy.AffineCut;
import org.coppice.benders.strategy.CutGeneration;
import org.coppice.internal.Risk.Weighting;
import org.coppice.internal.ScaledProgram;
import org.coppice.internal.Tolerances;

/** Turns solved trials into cuts, and stores those that are new. */
public final class CutMaker {
  private final CutStore cuts;
  private final CutPools pools;
  private final CutGeneration generation;
  private final Dispatcher dispatcher;
  private final Precision precision;
  private final ScaledProgram scaled;
  private final GroupRisk risk;
  private final Derivations derivations;
  private final AffineTable.Scan scan = new AffineTable.Scan();
  private final double statedBound;

  /**
   * Prepares to make cuts.
   *
   * @param statedBound the user's scaled bound on every future; minus infinity if there is none
   */
  public CutMaker(
      ScaledProgram scaled,
      CutPools pools,
      CutGeneration generation,
      double statedBound,
      Dispatcher dispatcher,
      Precision precision,
      Derivations derivations) {
    this.derivations = derivations;
    this.scaled = scaled;
    this.pools = pools;
    this.generation = generation;
    this.statedBound = statedBound;
    this.dispatcher = dispatcher;
    this.precision = precision;
    cuts = pools.store();
    risk = new GroupRisk(scaled);
  }

  /** Adds the cuts that a solved trial has to offer, where they are new, and returns how many. */
  public int addCuts(Trial trial) {
    int before = cuts.version();
    if (!trial.isFeasible()) {
      addFeasibilityCuts(trial);
    } else if (!trial.isSettled()) {
      addOptimalityCuts(trial);
    }
    return cuts.version() - before;
  }

  /** Returns whether a feasible trial is worth more than its parents' cuts said. */
  boolean fallsShort(Trial trial) {
    return !trial.isSettled() && fallsShort(trial, trial.weights(risk));
  }

  private boolean fallsShort(Trial trial, Weighting weights) {
    return trial.isBound(weights)
        && precision.accuracy().exceeds(trial.value(weights), trial.believed);
  }

  /** Throws if a cost that a group can truly attain lies below the bound that the user stated. */
  void checkStatedBound(Group group, double cost) {
    if (refutes(cost, statedBound)) {
      throw new IllegalArgumentException(
          "the stated bound on the future, "
              + statedBound / scaled.scaling().cost()
              + ", is wrong: from stage "
              + (group.stage() + 1)
              + " on, a value of "
              + (cost / scaled.scaling().cost() + 0.0)
              + " can be attained");
    }
  }

  private static boolean refutes(double cost, double bound) {
    return cost + Tolerances.STATED_BOUND * (1 + Math.abs(cost)) < bound;
  }

  private void addFeasibilityCuts(Trial trial) {
    CutList stored = cuts.feasibility(trial.group);
    for (int b = 0; b < trial.visits.length; b++) {
      Evaluation result = trial.visits[b].result();
      int position = stored.size();
      if (!result.isFeasible()) {
        FeasibilityCuts.add(cuts, trial.group, trial.state, result.value(), result.slope());
      }
      if (stored.size() > position) {
        pools.noteInfeasible(trial.group, trial.state);
        double norm = FeasibilityCuts.norm(result.value(), result.slope());
        derivations.addFeasibility(trial, b, position, stored.get(position), norm);
      }
    }
  }

  private void addOptimalityCuts(Trial trial) {
    Weighting weights = trial.weights(risk);
    double attainable = trial.attainable(weights);
    checkStatedBound(trial.group, attainable);
    if (!fallsShort(trial, weights)) {
      return;
    }
    Cut benders = trial.cut(weights);
    double known = cuts.optimality(trial.group).valueAt(trial.state, scan);
    if (!gains(benders, trial.state, known)) {
      return;
    }
    derivations.addOptimality(trial, cuts.optimality(trial.group).size(), benders);
    StateUnits units = pools.units(trial.group);
    // In a relaxation, later cuts may be the integer program's, and lift this one as well.
    double ceiling = Math.max(attainable, benders.valueAt(trial.state));
    boolean gained = false;
    for (AffineCut made : generation.cuts(new View(trial, benders, units))) {
      Cut cut = units.scale(made);
      checkArgument(
          !refutes(ceiling, cut.valueAt(trial.state) - cut.roundingAt(trial.state)),
          "the generated cut %s is not valid: it passes a value that can be attained",
          made);
      gained |= gains(cut, trial.state, known);
      pools.add(trial.group, cut, trial.state);
    }
    if (!gained) {
      pools.add(trial.group, benders, trial.state);
    }
  }

  /** A cut that beats the known ones only by rounding would be new for ever. */
  private boolean gains(Cut cut, double[] state, double known) {
    return precision.accuracy().exceeds(cut.valueAt(state) - cut.roundingAt(state), known);
  }

  /** A trial in the program's units. */
  private final class View implements CutGeneration.TrialState {
    private final Trial trial;
    private final Cut benders;
    private final StateUnits units;

    View(Trial trial, Cut benders, StateUnits units) {
      this.trial = trial;
      this.benders = benders;
      this.units = units;
    }

    @Override
    public int stage() {
      return trial.group.stage();
    }

    @Override
    public double[] state() {
      return units.unscale(trial.state);
    }

    @Override
    public AffineCut bendersCut() {
      return units.unscale(benders);
    }

    @Override
    public Optional<AffineCut> bendersCutAt(double[] state) {
      Trial other = Trial.at(trial.group, units.scale(state));
      dispatcher.solve(other.visits());
      Weighting weights = other.isFeasible() ? other.weights(risk) : null;
      return weights != null && other.isBound(weights)
          ? Optional.of(units.unscale(other.cut(weights)))
          : Optional.empty();
    }
  }
}
