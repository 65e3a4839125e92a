package org.coppice.checker;

import static org.coppice.checker.Rounding.multiplyDown;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.OptionalDouble;
import org.coppice.model.StochasticProgram;
import org.coppice.model.Variable;

/**
 * Where the variables lie: within their derived bounds for certain, and within the box {@code |x|
 * <= boxSize} by assumption. It prices what multipliers leave uncancelled.
 */
final class Domain {
  final double boxSize;

  /** The program's largest quantity, rounded up to a power of ten. */
  final double largestQuantity;

  private final StochasticProgram program;
  private final Interval[][] bounds;

  /** By stage, the variables for which the box has made a difference. */
  private final List<BitSet> boxed = new ArrayList<>();

  Domain(StochasticProgram program, List<Template> templates, OptionalDouble givenBox) {
    this.program = program;
    List<Hull> hulls = new ArrayList<>();
    for (Template template : templates) {
      hulls.add(new Hull(template, program.nodes(template.stage.index())));
      boxed.add(new BitSet());
    }
    bounds = Propagation.bounds(program, hulls);
    double derivedBox = BoxSize.of(hulls, bounds);
    boxSize = givenBox.orElse(derivedBox);
    largestQuantity = derivedBox / BoxSize.HEADROOM;
  }

  /**
   * Bounds {@code d'x} from below, for the variables of a stage in its loaded outcome.
   *
   * @param costFactor with which their costs have gone into the reduced costs d
   */
  LowerBound minimumOverStage(Template template, Sum[] reducedCosts, double costFactor) {
    Interval[] derived = bounds[template.stage.index()];
    Sum certain = new Sum();
    LowerBound rest = LowerBound.ZERO;
    for (int j = 0; j < template.variableCount; j++) {
      Sum d = reducedCosts[j];
      if (d.isZero()) {
        continue;
      }
      double statedLower = template.lower(j);
      double statedUpper = template.upper(j);
      double lower = statedLower > derived[j].lower() ? statedLower : derived[j].lower();
      double upper = statedUpper < derived[j].upper() ? statedUpper : derived[j].upper();
      int sign = d.certainSign();
      double best = sign > 0 ? lower : upper;
      if (sign != 0 && Math.abs(best) < boxSize) {
        certain.add(d, best);
      } else if (isHeld(costFactor * template.cost(j), d.value(), statedLower, statedUpper)) {
        rest = rest.plus(LowerBound.of(leastProduct(d.value(), lower, upper)));
      } else {
        rest = rest.plus(minimum(d.value(), template.columns.get(j), lower, upper));
      }
    }
    return rest.plus(LowerBound.of(certain.value().lower()));
  }

  /**
   * Returns whether a variable rests on a finite bound of its own with half its cost or more. That
   * is no residue, however small the cost, and the bound is meant, however large it is.
   */
  private static boolean isHeld(double cost, Interval reducedCost, double lower, double upper) {
    return cost > 0
        ? reducedCost.lower() >= cost / 2 && Double.isFinite(lower)
        : cost < 0 && reducedCost.upper() <= cost / 2 && Double.isFinite(upper);
  }

  /** Bounds {@code slope * x} from below, for a variable of the state. */
  LowerBound minimum(Interval slope, Variable x) {
    Interval derived = bounds[x.stage()][x.index()];
    return minimum(slope, x, derived.lower(), derived.upper());
  }

  private LowerBound minimum(Interval slope, Variable x, double lower, double upper) {
    double outright = leastProduct(slope, lower, upper);
    boolean withinBox = lower >= -boxSize && upper <= boxSize;
    boolean missesBox = lower > boxSize || upper < -boxSize;
    if (withinBox || missesBox) {
      return LowerBound.of(outright);
    }
    double inBox = leastProduct(slope, Math.max(lower, -boxSize), Math.min(upper, boxSize));
    if (inBox <= outright) {
      return LowerBound.of(outright);
    }
    boxed.get(x.stage()).set(x.index());
    return new LowerBound(outright, inBox, slope.magnitude() * boxSize);
  }

  /** The least product is concave in the slope, so one of the slope's ends attains it. */
  private static double leastProduct(Interval slope, double lower, double upper) {
    return Math.min(
        multiplyDown(slope.lower(), slope.lower() > 0 ? lower : upper),
        multiplyDown(slope.upper(), slope.upper() > 0 ? lower : upper));
  }

  /** Returns the box, with all variables that any proof so far has assumed to lie in it. */
  Verdict.Box box() {
    List<Variable> variables = new ArrayList<>();
    for (int t = 0; t < boxed.size(); t++) {
      boxed.get(t).stream().mapToObj(program.stage(t).variables()::get).forEach(variables::add);
    }
    return new Verdict.Box(boxSize, variables);
  }
}
