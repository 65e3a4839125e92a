package org.coppice.cli.output;

import com.google.common.collect.ImmutableMap;
import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;
import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.Map;
import org.coppice.benders.BendersResult;
import org.coppice.benders.Strategy;
import org.coppice.cli.command.ExitCode;
import org.coppice.cli.report.Table;
import org.coppice.cli.report.Text;
import org.coppice.extensive.ExtensiveResult;
import org.coppice.model.Sense;
import org.coppice.solver.BoundKind;
import org.coppice.solver.Diagnosis;
import org.coppice.solver.Result;
import org.coppice.solver.SolveOptions;
import org.jspecify.annotations.Nullable;

/**
 * A result as a table, as a sentence on what its bounds prove, and as JSON.
 *
 * @param elapsed the time from the end of reading to the result
 */
public record Summary(Result result, Duration elapsed) {
  public Table table() {
    Table table = new Table().row("Status", Text.name(result.status()));
    if (ExitCode.of(result.status()) != ExitCode.NO_OPTIMUM) {
      table
          .row(
              "Objective",
              result
                  .confidenceInterval()
                  .<Object>map(
                      interval ->
                          Intervals.shown(result.objective(), interval, RoundingMode.HALF_EVEN))
                  .orElse(result.objective()))
          .row("Lower bound", bound(result.lowerBound(), Sense.MAXIMIZE))
          .row("Upper bound", bound(result.upperBound(), Sense.MINIMIZE));
      if (Double.isFinite(result.gap())) {
        table.row("Gap", roundedUp(result.gap()));
      }
    }
    if (result instanceof BendersResult trained) {
      table.row("Strategy", trained.strategy().method());
    }
    table.row("Iterations", result.iterations());
    if (result instanceof BendersResult benders) {
      table.row("Node solves", benders.nodeSolves());
    }
    return table.row("LP solves", result.lpSolves()).row("Seconds", Text.seconds(elapsed));
  }

  /** Says what kind of claim the result makes. */
  public String verdict() {
    if (result.diagnosis().isPresent()) {
      return result.diagnosis().get().message();
    }
    return switch (result.status()) {
      case OPTIMAL -> proof();
      case INFEASIBLE -> "No policy satisfies the constraints in every scenario.";
      case UNBOUNDED -> "There are feasible policies, and their values have no limit.";
      case CONVERGED -> "Not proved optimal. " + bounds();
      case TIME_LIMIT -> "The time ran out. " + bounds();
      case ITERATION_LIMIT -> "The limit on passes was reached. " + bounds();
      case INTERRUPTED -> "Interrupted. " + bounds();
      case NUMERICAL_FAILURE -> "Rounding errors stopped the solve. " + bounds();
    };
  }

  public Map<String, @Nullable Object> json() {
    Map<String, @Nullable Object> json = new LinkedHashMap<>();
    json.put("status", result.status());
    json.put("objective", result.objective());
    json.put("lower_bound", result.lowerBound());
    json.put("upper_bound", result.upperBound());
    json.put("bound_kind", result.boundKind());
    result.confidenceInterval().ifPresent(interval -> json.putAll(Intervals.json(interval)));
    json.putAll(Sizes.json(result.program()));
    if (result instanceof BendersResult trained) {
      json.put("algorithm", trained.algorithm());
      json.put("strategy", json(trained.strategy()));
    }
    json.put("iterations", result.iterations());
    json.put("lp_solves", result.lpSolves());
    if (result instanceof BendersResult benders) {
      json.put("node_solves", benders.nodeSolves());
    }
    json.put("seconds", seconds(elapsed));
    if (result instanceof ExtensiveResult extensive) {
      json.put("lp_seconds", seconds(extensive.lpTime()));
    }
    json.put("first_stage", result.firstStage());
    json.put("warnings", result.warnings());
    result.diagnosis().ifPresent(diagnosis -> json.put("diagnosis", json(diagnosis)));
    return json;
  }

  public static double seconds(Duration time) {
    return time.toNanos() / 1e9;
  }

  public static Map<String, Object> json(Strategy strategy) {
    return ImmutableMap.of("method", strategy.method(), "reason", strategy.reason());
  }

  private static Map<String, Object> json(Diagnosis diagnosis) {
    return ImmutableMap.of(
        "message", diagnosis.message(),
        "stage", diagnosis.stage() + 1,
        "scenario", diagnosis.scenario(),
        "rows", diagnosis.rows(),
        "variables", diagnosis.variables());
  }

  private String proof() {
    return isWithinRounding(result)
        ? "Proved optimal: both bounds are exact, and they have met."
        : "Proved within "
            + gap(result)
            + " of the optimum, which is inside the gap that was asked for. Both bounds are exact.";
  }

  /** Returns whether the gap is no wider than the default one, and so not worth naming. */
  static boolean isWithinRounding(Result result) {
    return result.gap() <= SolveOptions.defaults().gap();
  }

  /** Returns the gap as a percentage, rounded up. */
  static String gap(Result result) {
    return roundedUp(100 * result.gap()) + "%";
  }

  /** The first rounding keeps a gap of 0.02 and one last bit from reading 0.021. */
  private static String roundedUp(double gap) {
    BigDecimal exact = new BigDecimal(Math.max(0, gap), new MathContext(8));
    return Text.number(exact.round(new MathContext(2, RoundingMode.CEILING)).doubleValue(), 2);
  }

  /** Labels a bound, which is the policy's value in a program of the given sense. */
  private String bound(double value, Sense policySide) {
    if (!Double.isFinite(value)) {
      return "none";
    }
    boolean estimated =
        result.boundKind() == BoundKind.STATISTICAL && result.program().sense() == policySide;
    if (!estimated) {
      return Text.number(value) + " (exact)";
    }
    RoundingMode outwards =
        policySide == Sense.MINIMIZE ? RoundingMode.CEILING : RoundingMode.FLOOR;
    return result
            .confidenceInterval()
            .map(interval -> Intervals.shown(value, interval, outwards).text())
            .orElse(Text.number(value))
        + " (statistical)";
  }

  private String bounds() {
    if (result.confidenceInterval().isPresent()) {
      return "The policy's value is estimated by simulation: "
          + Intervals.describe(result.confidenceInterval().get())
          + ".";
    }
    return Double.isFinite(result.gap())
        ? "Both bounds are exact, and the optimum lies between them. The gap is "
            + gap(result)
            + "."
        : Double.isNaN(result.objective())
            ? "No policy has been evaluated, so none is known to be feasible."
            : "The policy's value is exact, but its distance from the optimum is unknown.";
  }
}
