package org.coppice.checker;

import java.util.List;
import java.util.Optional;
import org.coppice.model.Variable;
import org.coppice.solver.Status;
import org.jspecify.annotations.Nullable;

/** What a certificate proves. Values are in the program's own sense and units. Immutable. */
public final class Verdict {
  /**
   * An assumption: that some optimal policy, or if infeasibility is at issue some feasible one, has
   * {@code |x| <= size} for these variables throughout.
   *
   * @param size the half-width of the box
   * @param variables those that needed it, by stage and index
   */
  public record Box(double size, List<Variable> variables) {
    /** Copies the list. */
    public Box {
      variables = List.copyOf(variables);
    }
  }

  /**
   * A breach of a row or a bound by the plan.
   *
   * @param size the breach, over 1 plus the sum of the magnitudes of the row's terms
   * @param place the row or variable, its stage, and the line of the certificate, in words
   */
  public record Violation(double size, String place) {}

  private final Status status;
  private final double lowerBound;
  private final double upperBound;
  private final @Nullable Violation violation;
  private final @Nullable Box box;
  private final String message;

  Verdict(
      Status status,
      double lowerBound,
      double upperBound,
      @Nullable Violation violation,
      @Nullable Box box,
      String message) {
    this.status = status;
    this.lowerBound = lowerBound + 0.0;
    this.upperBound = upperBound + 0.0;
    this.violation = violation;
    this.box = box;
    this.message = message;
  }

  static double relativeGap(double lower, double upper) {
    return Double.isFinite(lower) && Double.isFinite(upper)
        ? (upper - lower) / (Math.abs(lower) + 0.1)
        : Double.POSITIVE_INFINITY;
  }

  /**
   * Returns {@code OPTIMAL} or {@code INFEASIBLE} if that is proved. Otherwise it returns the
   * solve's own status if that claims no proof, and {@code NUMERICAL_FAILURE} if it does.
   */
  public Status status() {
    return status;
  }

  /** Returns the lower bound on the optimum; minus infinity if there is none. */
  public double lowerBound() {
    return lowerBound;
  }

  /** Returns the upper bound on the optimum; infinity if there is none. */
  public double upperBound() {
    return upperBound;
  }

  /** Returns {@code (upper - lower) / (|lower| + 0.1)}; infinity without both bounds. */
  public double gap() {
    return relativeGap(lowerBound, upperBound);
  }

  /** Returns the plan's largest violation, or nothing if the certificate has no plan. */
  public Optional<Violation> largestViolation() {
    return Optional.ofNullable(violation);
  }

  /** Returns what the multipliers' bound or proof of infeasibility assumes, if anything. */
  public Optional<Box> assumedBox() {
    return Optional.ofNullable(box);
  }

  /** Returns what was proved, or what did not hold, in a sentence or two. */
  public String message() {
    return message;
  }

  @Override
  public String toString() {
    String assumption = box == null ? "" : ", assuming a box of " + box.size();
    return status + " in [" + lowerBound + ", " + upperBound + "]" + assumption + ". " + message;
  }
}
