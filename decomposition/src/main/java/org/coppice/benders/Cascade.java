package org.coppice.benders;

import static java.util.Objects.requireNonNull;

import org.coppice.benders.inner.InnerApproximation;
import org.coppice.benders.inner.InnerPolicy;
import org.coppice.benders.integer.Equivalents;
import org.coppice.benders.integer.IntegerMethod;
import org.coppice.benders.integer.IntegerParts;
import org.coppice.benders.integer.IntegerPolicy;
import org.coppice.benders.method.Bounds;
import org.coppice.benders.method.Engine;
import org.coppice.benders.method.Equivalent;
import org.coppice.benders.method.FinalEvaluation;
import org.coppice.benders.method.NestedBenders;
import org.coppice.benders.method.Run;
import org.coppice.benders.method.Termination;
import org.coppice.benders.method.Variant;
import org.coppice.benders.partition.PartitionPasses;
import org.coppice.benders.pass.GiveUp;
import org.coppice.benders.policy.TrainedCuts;
import org.coppice.benders.strategy.Algorithm;
import org.coppice.solver.NodeSolution;
import org.coppice.solver.Status;
import org.jspecify.annotations.Nullable;

/**
 * Runs the chosen methods on one engine, each until it ends the solve or gives up. It keeps what
 * they have learnt beside the cuts, for a session's next solve.
 */
final class Cascade {
  /**
   * How a solve ended, and by which method.
   *
   * @param whole the solution, if it is the deterministic equivalent's
   */
  record Ending(Termination termination, Strategy strategy, @Nullable NodeSolution whole) {}

  private final Methods methods;
  private final Engine engine;
  private final @Nullable IntegerMethod integers;
  private final @Nullable InnerPolicy storedHulls;
  private @Nullable InnerApproximation hulls;

  Cascade(Methods methods, Engine engine, @Nullable TrainedCuts start) {
    this.methods = methods;
    this.engine = engine;
    storedHulls = start == null ? null : start.inner();
    integers =
        IntegerMethod.suits(engine.job().scaled().program())
            ? new IntegerMethod(
                engine, start == null ? null : start.section(IntegerPolicy.SECTION).orElse(null))
            : null;
  }

  Ending solve(Run run) {
    try (IntegerParts parts = integers == null ? null : integers.open(run)) {
      Ending ending = solve(run, parts);
      if (integers != null && ending.strategy.method.algorithm != Algorithm.NESTED_BENDERS) {
        integers.addDuals(run);
      }
      return ending;
    }
  }

  private Ending solve(Run run, @Nullable IntegerParts parts) {
    FinalEvaluation lastResort = Termination::of;
    Strategy strategy = null;
    String reason = "";
    for (Methods.Choice choice : methods.choose(run.program())) {
      boolean first = strategy == null;
      strategy =
          methods.explain(
              first
                  ? choice
                  : new Methods.Choice(choice.method(), reason + ", and " + choice.reason()));
      strategy.warnings().forEach(run::warn);
      run.progress().announce(strategy.method(), strategy.reason());
      try {
        if (choice.method() == Method.DETERMINISTIC_EQUIVALENT) {
          Equivalents equivalents = requireNonNull(parts).equivalents();
          return new Ending(equivalents.handOver(first), strategy, equivalents.solution());
        }
        engine.precision().reset();
        Variant variant = variant(choice.method(), run, parts);
        lastResort = variant.evaluation();
        Termination end = NestedBenders.solve(run, variant);
        return parts == null
            ? new Ending(end, strategy, null)
            : new Ending(
                parts.equivalents().conclude(end), strategy, parts.equivalents().solution());
      } catch (GiveUp e) {
        reason = e.reason();
      }
    }
    return new Ending(
        unproved(lastResort.evaluate(Status.ITERATION_LIMIT), reason, remedy(run, parts)),
        requireNonNull(strategy),
        null);
  }

  /** Solves the deterministic equivalent, or gives up if it is too large. */
  static Ending solveWhole(Run run, Strategy strategy) {
    Equivalent equivalent = new Equivalent(run);
    return new Ending(equivalent.solve(), strategy, equivalent.solution());
  }

  private Variant variant(Method method, Run run, @Nullable IntegerParts parts) {
    return switch (method) {
      case L_SHAPED, NESTED_BENDERS -> Variant.linear(run);
      case PARTITIONS -> PartitionPasses.variant(run);
      case BRANCH_AND_CUT -> requireNonNull(parts).branchAndCut();
      case BRANCH_ON_TENDERS -> requireNonNull(parts).branchOnTenders();
      case SDDIP -> requireNonNull(parts).sddip();
      case INNER_APPROXIMATION -> {
        hulls = hulls != null ? hulls : new InnerApproximation(engine, storedHulls);
        yield hulls.variant(run);
      }
      case DETERMINISTIC_EQUIVALENT -> throw new AssertionError();
    };
  }

  private static String remedy(Run run, @Nullable IntegerParts parts) {
    if (parts == null) {
      return "";
    }
    return run.program().cycle().isPresent()
        ? " States that are bounded integers, and an exact budget for all of them, would close the"
            + " gap"
        : " The deterministic equivalent, or states that are bounded integers, would close the gap";
  }

  private static Termination unproved(Termination end, String reason, String remedy) {
    return end.isLimit()
        ? end.explained("not proved optimal: " + reason + ". The bounds hold." + remedy)
        : end;
  }

  /** Returns cuts with the sections that a policy needs beyond them, at a solve's bounds. */
  TrainedCuts withSections(TrainedCuts cuts, Bounds bounds) {
    TrainedCuts whole =
        integers == null ? cuts : cuts.withSection(IntegerPolicy.SECTION, integers.policy(bounds));
    byte[] section = hulls == null ? null : hulls.section(bounds);
    return section == null ? whole : whole.withSection(InnerPolicy.SECTION, section);
  }
}
