package org.coppice.cli.options;

import static com.google.common.base.Preconditions.checkArgument;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.coppice.cli.report.Text;
import org.coppice.model.RiskMeasure;
import org.coppice.model.StochasticProgram;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The choice of a risk measure. */
public final class RiskOptions {
  enum Risk {
    EXPECTATION,
    MEAN_CVAR,
    WORST_CASE
  }

  static final class Risks extends Keywords<Risk> {
    Risks() {
      super(List.of(Risk.values()));
    }
  }

  private static final double DEFAULT_WEIGHT = 0.5;
  private static final double DEFAULT_TAIL = 0.05;

  @Option(
      names = "--risk",
      paramLabel = "MEASURE",
      converter = Risks.class,
      completionCandidates = Risks.class,
      description = "Applied at every node: expectation (default), mean-cvar or worst-case.")
  Risk risk = Risk.EXPECTATION;

  @Option(
      names = "--cvar-weight",
      paramLabel = "W",
      description = "mean-cvar is (1 - W) * mean + W * CVaR (default: 0.5).")
  @Nullable Double weight;

  @Option(
      names = "--cvar-tail",
      paramLabel = "P",
      description = "CVaR is the mean of the worst share P of outcomes (default: 0.05).")
  @Nullable Double tail;

  public StochasticProgram apply(StochasticProgram program) {
    return program.withRisk(measure());
  }

  /** Adds the name of the measure to a JSON object. */
  public Map<String, @Nullable Object> describe(Map<String, @Nullable Object> json) {
    json.put("risk", Text.keyword(risk));
    return json;
  }

  /** Returns what the objective means, unless it is the expectation. */
  public Optional<String> caveat() {
    return risk == Risk.EXPECTATION
        ? Optional.empty()
        : Optional.of("The objective is the nested " + Text.keyword(risk) + " measure.");
  }

  private RiskMeasure measure() {
    checkArgument(
        risk == Risk.MEAN_CVAR || (weight == null && tail == null),
        "--cvar-weight and --cvar-tail need --risk mean-cvar");
    return switch (risk) {
      case EXPECTATION -> RiskMeasure.expectation();
      case WORST_CASE -> RiskMeasure.worstCase();
      case MEAN_CVAR ->
          RiskMeasure.meanCvar(
              weight == null ? DEFAULT_WEIGHT : weight, tail == null ? DEFAULT_TAIL : tail);
    };
  }
}
