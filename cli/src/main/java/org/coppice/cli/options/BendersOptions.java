package org.coppice.cli.options;

import com.google.common.base.Ascii;
import com.google.common.primitives.Ints;
import java.util.ArrayList;
import java.util.List;
import org.coppice.benders.BendersSolver;
import org.coppice.benders.strategy.CutAggregation;
import org.coppice.benders.strategy.CutSelection;
import org.coppice.benders.strategy.Sequencing;
import org.coppice.benders.strategy.Technique;
import org.coppice.benders.strategy.TrialPoints;
import org.coppice.solver.SolveOptions;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The settings of nested Benders. What is not given keeps the solver's default. */
public final class BendersOptions extends MethodOptions {
  enum Order {
    FAST_FORWARD_FAST_BACK,
    FORWARD_FIRST,
    BACKWARD_FIRST
  }

  static final class Orders extends Keywords<Order> {
    Orders() {
      super(List.of(Order.values()));
    }
  }

  static final class Techniques extends Keywords<Technique> {
    Techniques() {
      super(List.of(Technique.values()));
    }
  }

  @Option(
      names = "--sequencing",
      paramLabel = "RULE",
      converter = Orders.class,
      completionCandidates = Orders.class,
      description = "fast-forward-fast-back (default), forward-first or backward-first.")
  Order order = Order.FAST_FORWARD_FAST_BACK;

  @Option(
      names = "--cuts",
      paramLabel = "GROUPS",
      description = "Cuts per node and pass: auto (default), single, multi or a number.")
  String cuts = "auto";

  @Option(
      names = "--trial-points",
      paramLabel = "WIDTH",
      description = "States a pass follows: auto (default), exact, or a number for plain SDDP.")
  String trialPoints = "auto";

  @Option(
      names = "--keep-cuts",
      paramLabel = "SOLVES",
      description = "How long a slack cut stays in its LP: auto (default), all or a number.")
  String keepCuts = "auto";

  @Option(names = "--iteration-limit", paramLabel = "N", description = "Stop after N passes.")
  @Nullable Integer iterationLimit;

  @Option(
      names = "--prove",
      description = "Never stop on statistics: run until two true bounds meet --gap.")
  boolean prove;

  @Option(
      names = "--statistical-gap",
      paramLabel = "GAP",
      description = "Gap to the confidence interval at which sampling stops (default: 0.01).")
  @Nullable Double statisticalGap;

  @Option(
      names = "--future-bound",
      paramLabel = "VALUE",
      description =
          "A bound that the objective from any later stage on cannot pass, for any outcome and"
              + " state (default: derived).")
  @Nullable Double futureBound;

  @Option(
      names = "--exact-budget",
      paramLabel = "N",
      description = "The most pairs of node and state in an exact pass (default: 2000000).")
  @Nullable Long exactBudget;

  @Option(
      names = "--without",
      paramLabel = "TECHNIQUE",
      split = ",",
      converter = Techniques.class,
      completionCandidates = Techniques.class,
      description = "Switch off: ${COMPLETION-CANDIDATES}.")
  List<Technique> without = new ArrayList<>();

  /** Returns a builder with these settings. */
  public BendersSolver.Builder builder(SolveOptions options) {
    BendersSolver.Builder builder =
        BendersSolver.builder()
            .options(options)
            .sequencing(sequencing())
            .cutAggregation(aggregation())
            .trialPoints(trialPoints())
            .cutSelection(selection())
            .without(without.toArray(new Technique[0]));
    if (iterationLimit != null) {
      builder.iterationLimit(iterationLimit);
    }
    if (prove) {
      builder.prove();
    }
    if (statisticalGap != null) {
      builder.statisticalGap(statisticalGap);
    }
    if (futureBound != null) {
      builder.futureBound(futureBound);
    }
    if (exactBudget != null) {
      builder.exactBudget(exactBudget);
    }
    return builder;
  }

  private Sequencing sequencing() {
    return switch (order) {
      case FAST_FORWARD_FAST_BACK -> Sequencing.fastForwardFastBack();
      case FORWARD_FIRST -> Sequencing.forwardFirst();
      case BACKWARD_FIRST -> Sequencing.backwardFirst();
    };
  }

  private CutAggregation aggregation() {
    return switch (Ascii.toLowerCase(cuts)) {
      case "auto" -> CutAggregation.automatic();
      case "single" -> CutAggregation.single();
      case "multi" -> CutAggregation.multi();
      default -> CutAggregation.groups(positive("--cuts", cuts, "auto, single, multi"));
    };
  }

  private TrialPoints trialPoints() {
    return switch (Ascii.toLowerCase(trialPoints)) {
      case "auto" -> TrialPoints.automatic();
      case "exact" -> TrialPoints.exact();
      default -> TrialPoints.sampled(positive("--trial-points", trialPoints, "auto, exact"));
    };
  }

  private CutSelection selection() {
    return switch (Ascii.toLowerCase(keepCuts)) {
      case "auto" -> CutSelection.automatic();
      case "all" -> CutSelection.all();
      default -> CutSelection.recent(positive("--keep-cuts", keepCuts, "auto, all"));
    };
  }

  private static int positive(String option, String text, String words) {
    Integer number = Ints.tryParse(text);
    if (number == null || number < 1) {
      throw new IllegalArgumentException(
          option + " must be " + words + " or a whole number from 1, not '" + text + "'");
    }
    return number;
  }
}
