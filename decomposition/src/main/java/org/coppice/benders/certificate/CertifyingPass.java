package org.coppice.benders.certificate;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CancellationException;
import org.coppice.benders.cuts.CutPools.TrialStates;
import org.coppice.benders.layout.Group;
import org.coppice.benders.method.Engine;
import org.coppice.benders.method.NestedBenders;
import org.coppice.benders.method.Run;
import org.coppice.benders.method.Settings;
import org.coppice.benders.method.Stopping;
import org.coppice.benders.method.Termination;
import org.coppice.benders.method.Variant;
import org.coppice.benders.node.Multipliers;
import org.coppice.benders.node.Scope;
import org.coppice.benders.pass.Derivations;
import org.coppice.benders.pass.NodeFailure;
import org.coppice.benders.pass.RootSolution;
import org.coppice.benders.pass.Subproblems;
import org.coppice.benders.pass.Trial;
import org.coppice.benders.policy.TrainedCuts;
import org.coppice.internal.Deadline;
import org.coppice.model.StochasticProgram;
import org.coppice.solver.SolveOptions;
import org.coppice.solver.Status;

/**
 * Derives a finished policy's bound again, and keeps the multipliers, which training has no time
 * for. One backward pass goes over the states at which the cuts were made. Where a tie between
 * duals gives other cuts than before and the bound falls short, the main loop makes up for it.
 */
public final class CertifyingPass implements AutoCloseable {
  /** The results of this many outcomes are held at a time. */
  private static final int BATCH = 50_000;

  /** The share of the gap by which the bound may stay below its target. */
  private static final double SHORTFALL = 0.5;

  /** A target that only sampling can reach is given up after this many times the first pass. */
  private static final int PATIENCE = 4;

  private static final long LEAST_SOLVES = 1_000_000;

  final Engine engine;
  final Derivations derivations = new Derivations();
  private final TrainedCuts trained;
  private final StochasticProgram program;
  private final SolveOptions options;
  private final Deadline deadline;

  /** Prepares for a policy. The settings' strategies must be the built-in ones. */
  public CertifyingPass(TrainedCuts trained, Settings settings) {
    this.trained = trained;
    program = trained.program();
    options = settings.options();
    deadline = new Deadline(options);
    engine = new Engine(settings, trained.job().listing(), derivations);
  }

  /**
   * The first stage's multipliers, and what they prove.
   *
   * @param bound scaled; infinity if the program is infeasible
   */
  public record Root(Multipliers multipliers, double bound) {}

  /**
   * Makes cuts until they prove a bound, or the options' limits are reached.
   *
   * @param bound in the program's units and sense
   * @param exact whether exact passes have reached that bound, and so will again
   */
  public Root reach(List<TrialStates> states, double bound, boolean exact) {
    double target = bound * engine.costUnit();
    double allowance =
        Double.isFinite(target)
            ? options.gap() * (Math.abs(bound) + 0.1) * Math.abs(engine.costUnit())
            : 0;
    Run first = engine.start(program, deadline, unused -> {});
    engine.precision().aimAt(allowance);
    try {
      goBack(NeededStates.of(trained, states, engine.job().layout()));
    } catch (CancellationException | NodeFailure e) {
      // The cuts so far still hold.
    }
    long solves = LEAST_SOLVES + PATIENCE * first.progress().effort().nodeSolves();
    Root root = solveRoot();
    if (root.bound < target - SHORTFALL * allowance) {
      train(target - SHORTFALL * allowance, exact ? Long.MAX_VALUE : solves);
      root = solveRoot();
    }
    return root;
  }

  private void goBack(Map<Integer, List<double[]>> states) {
    for (int stage = program.stages().size() - 1; stage > 0; stage--) {
      List<Trial> batch = new ArrayList<>();
      int outcomes = 0;
      for (Group group : engine.stageGroups().of(stage)) {
        for (double[] state : states.getOrDefault(group.id(), List.of())) {
          batch.add(Trial.at(group, state, Scope.CUT));
          outcomes += group.outcomes();
          if (outcomes >= BATCH) {
            cut(batch);
            outcomes = 0;
          }
        }
      }
      cut(batch);
    }
  }

  private void cut(List<Trial> batch) {
    Subproblems subproblems = engine.subproblems();
    subproblems.oracle().solve(Trial.visitsOf(batch));
    subproblems.cutMaker().addCuts(batch);
    batch.clear();
  }

  private void train(double target, long solves) {
    Run run = engine.start(program, deadline, unused -> {});
    Stopping reached =
        (pass, root) ->
            run.bounds().lower() >= target || run.progress().effort().nodeSolves() > solves
                ? Termination.of(Status.ITERATION_LIMIT)
                : null;
    Variant linear = Variant.linear(run).until(reached, Termination::of);
    // The usual first bounds come without multipliers.
    NestedBenders.solve(
        run,
        new Variant(
            () -> {}, linear.root(), linear.passes(), linear.stopping(), linear.evaluation()));
  }

  /** No limit ends this solve, or nothing would be proved at all. */
  private Root solveRoot() {
    engine.start(program, new Deadline(SolveOptions.defaults()), unused -> {});
    RootSolution root = engine.master().solve(null);
    return new Root(
        engine.master().multipliers(), root.isFeasible() ? root.bound() : Double.POSITIVE_INFINITY);
  }

  @Override
  public void close() {
    engine.close();
  }
}
