package org.coppice.checker;

import java.util.EnumSet;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import org.coppice.model.Sense;
import org.coppice.solver.Status;

/** Decides what the evidence amounts to. It works in the minimising form. */
final class Judge {
  /** A plan that violates more than this gives no bound. */
  private static final double FEASIBILITY_TOLERANCE = 1e-6;

  /**
   * The box is there to price rounding errors. If it takes a larger share of a bound than this, the
   * bound says more about the box than about the program.
   */
  private static final double LARGEST_BOX_SHARE = 1e-3;

  /** Without a plan to meet, the box is assumed only to gain more than this share of the gap. */
  private static final double WORTHWHILE_SHARE_OF_GAP = 0.1;

  private static final Set<Status> CLAIMING_NOTHING =
      EnumSet.of(Status.CONVERGED, Status.TIME_LIMIT, Status.ITERATION_LIMIT, Status.INTERRUPTED);

  private final Sense sense;
  private final VerifyOptions options;
  private final Evidence evidence;
  private final Domain domain;

  Judge(Sense sense, VerifyOptions options, Evidence evidence, Domain domain) {
    this.sense = sense;
    this.options = options;
    this.evidence = evidence;
    this.domain = domain;
  }

  Verdict verdict() {
    boolean feasible = evidence.violation().filter(Judge::isTolerable).isPresent();
    LowerBound zero = evidence.zero();
    if (zero.outright() > 0 || (zero.inBox() > 0 && !feasible && mayAssumeBox(zero, 0))) {
      double none = Double.POSITIVE_INFINITY;
      return verdict(Status.INFEASIBLE, none, none, zero.outright() <= 0, "No policy is feasible.");
    }
    LowerBound cost = evidence.cost();
    double upper = feasible ? evidence.planCost() : Double.POSITIVE_INFINITY;
    boolean boxed = needsBox(upper) && mayAssumeBox(cost, 0.1);
    double lower = boxed ? cost.inBox() : cost.outright();
    if (upper < lower && gap(upper, lower) > options.gap()) {
      // Either the plan profits from its violations, or the box shuts out the optimum.
      return unproved(
          cost.outright(),
          Double.POSITIVE_INFINITY,
          false,
          "The plan is better than the multipliers allow"
              + (boxed ? " within the box, so neither counts." : ", so it gives no bound."));
    }
    upper = Math.max(upper, lower);
    return gap(lower, upper) <= options.gap()
        ? verdict(Status.OPTIMAL, lower, upper, boxed, "The two derived bounds have met.")
        : unproved(lower, upper, boxed, shortfall(lower, upper));
  }

  private static boolean isTolerable(Verdict.Violation violation) {
    return violation.size() <= FEASIBILITY_TOLERANCE;
  }

  private boolean needsBox(double upper) {
    LowerBound cost = evidence.cost();
    if (cost.inBox() <= cost.outright() || gap(cost.outright(), upper) <= options.gap()) {
      return false;
    }
    return gap(cost.inBox(), upper) <= options.gap()
        || gap(cost.outright(), cost.inBox()) > WORTHWHILE_SHARE_OF_GAP * options.gap();
  }

  /** A box that the user gave is a fact about the program, whatever it takes from the bound. */
  private boolean mayAssumeBox(LowerBound bound, double leastScale) {
    return options.box().isPresent()
        || bound.boxCharge() <= LARGEST_BOX_SHARE * (Math.abs(bound.inBox()) + leastScale);
  }

  private double gap(double lower, double upper) {
    return sense == Sense.MINIMIZE
        ? Verdict.relativeGap(lower, upper)
        : Verdict.relativeGap(-upper, -lower);
  }

  /** Says why the bounds have not met. */
  private String shortfall(double lower, double upper) {
    if (evidence.statedStatus() == Status.INFEASIBLE) {
      return "The multipliers do not prove infeasibility." + remarkOnBox(evidence.zero(), 0);
    }
    if (evidence.statedStatus() == Status.UNBOUNDED) {
      return "Certificates do not cover unboundedness.";
    }
    if (lower == Double.NEGATIVE_INFINITY) {
      return "The multipliers prove no bound." + remarkOnBox(evidence.cost(), lower);
    }
    Optional<Verdict.Violation> violation = evidence.violation();
    if (violation.isEmpty()) {
      return "The certificate has no plan, so only the bound from its cuts is proved.";
    }
    if (!isTolerable(violation.get())) {
      return String.format(
          Locale.ROOT,
          "The plan gives no bound: it has a violation of %.2g in %s.",
          violation.get().size(),
          violation.get().place());
    }
    return String.format(
            Locale.ROOT,
            "The derived bounds have a gap of %.2g, which is above %.2g. If the solve was given a"
                + " wider gap, give the same here.",
            gap(lower, upper),
            options.gap())
        + remarkOnBox(evidence.cost(), lower);
  }

  private String remarkOnBox(LowerBound bound, double reported) {
    return bound.inBox() > reported && !mayAssumeBox(bound, 0)
        ? String.format(
            Locale.ROOT,
            " What the multipliers leave on variables without a bound is too large to price by the"
                + " box of %.0e.",
            domain.boxSize)
        : "";
  }

  private Verdict unproved(double lower, double upper, boolean boxed, String message) {
    Status stated = evidence.statedStatus();
    Status status = CLAIMING_NOTHING.contains(stated) ? stated : Status.NUMERICAL_FAILURE;
    return verdict(status, lower, upper, boxed, message);
  }

  private Verdict verdict(
      Status status, double lower, double upper, boolean boxed, String message) {
    return new Verdict(
        status,
        sense == Sense.MINIMIZE ? lower : -upper,
        sense == Sense.MINIMIZE ? upper : -lower,
        evidence.violation().orElse(null),
        boxed ? domain.box() : null,
        message);
  }
}
