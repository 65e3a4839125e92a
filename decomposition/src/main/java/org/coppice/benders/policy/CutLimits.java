package org.coppice.benders.policy;

import static com.google.common.base.Preconditions.checkArgument;

import java.nio.ByteBuffer;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.coppice.model.Node;
import org.coppice.model.Parameter;
import org.coppice.model.Stage;
import org.coppice.model.StochasticProgram;
import org.coppice.model.Variable;

/**
 * The ranges of state variables outside which some cut of the user's is wrong. Unlike the solver's
 * cuts, those need only hold within the variables' bounds, which a rolling horizon may move.
 */
public final class CutLimits {
  static final String SECTION = "limits";

  private static final int RECORD_BYTES = 2 * Integer.BYTES + 2 * Double.BYTES;

  /** The least and the most that a variable can be. */
  public record Range(double lower, double upper) {
    /** Returns a variable's widest bounds over all nodes and outcomes. */
    public static Range of(StochasticProgram program, Variable variable) {
      return new Range(
          widest(program, Parameter.lowerBound(variable), -1),
          widest(program, Parameter.upperBound(variable), 1));
    }

    @Override
    public String toString() {
      return "[" + lower + ", " + upper + "]";
    }
  }

  private final Map<Variable, Range> ranges = new LinkedHashMap<>();

  /** Has no limits. */
  public CutLimits() {}

  /** Reads the limits of some cuts, or throws {@link IllegalArgumentException} if damaged. */
  public static CutLimits of(TrainedCuts cuts) {
    CutLimits limits = new CutLimits();
    ByteBuffer bytes = cuts.section(SECTION).orElse(ByteBuffer.allocate(0));
    checkArgument(bytes.remaining() % RECORD_BYTES == 0);
    while (bytes.hasRemaining()) {
      int stage = bytes.getInt();
      int index = bytes.getInt();
      checkArgument(stage >= 0 && stage < cuts.program.stages().size());
      List<Variable> variables = cuts.program.stage(stage).variables();
      checkArgument(index >= 0 && index < variables.size());
      limits.ranges.put(variables.get(index), new Range(bytes.getDouble(), bytes.getDouble()));
    }
    return limits;
  }

  /** Returns whether a program may give a variable other bounds, and still accept a policy. */
  public static boolean canMove(StochasticProgram program, Variable variable) {
    List<Parameter> random = program.stage(variable.stage()).randomParameters();
    return variable.stage() == 0
        || (variable.stage() == 1
            && (random.contains(Parameter.lowerBound(variable))
                || random.contains(Parameter.upperBound(variable))));
  }

  /** Confines a variable to the bounds that it has in a program, and to its earlier limits. */
  public void confine(StochasticProgram program, Variable variable) {
    ranges.merge(
        variable,
        Range.of(program, variable),
        (a, b) -> new Range(Math.max(a.lower, b.lower), Math.min(a.upper, b.upper)));
  }

  /** Throws {@link IllegalArgumentException} if a program's bounds reach beyond the limits. */
  public void check(StochasticProgram program) {
    ranges.forEach(
        (variable, limit) -> {
          Range now = Range.of(program, variable);
          checkArgument(
              now.lower >= limit.lower && now.upper <= limit.upper,
              "a cut of your own is only known to hold for %s in %s, but its bounds are now %s;"
                  + " start from a policy without that cut",
              variable,
              limit,
              now);
        });
  }

  /** Returns cuts that carry these limits with them. */
  public TrainedCuts attachTo(TrainedCuts cuts) {
    ByteBuffer bytes = ByteBuffer.allocate(RECORD_BYTES * ranges.size());
    ranges.forEach(
        (variable, range) ->
            bytes
                .putInt(variable.stage())
                .putInt(variable.index())
                .putDouble(range.lower)
                .putDouble(range.upper));
    return ranges.isEmpty() ? cuts : cuts.withSection(SECTION, bytes.array());
  }

  private static double widest(StochasticProgram program, Parameter bound, int direction) {
    Stage stage = program.stage(bound.stage());
    double base = stage.baseValue(bound);
    if (!stage.randomParameters().contains(bound)) {
      return base;
    }
    double furthest = Double.NEGATIVE_INFINITY;
    for (Node node : program.nodes(bound.stage())) {
      for (int number = 0; number < node.outcomeCount(); number++) {
        furthest = Math.max(furthest, direction * node.outcome(number).valueOr(bound, base));
      }
    }
    return direction * furthest;
  }
}
