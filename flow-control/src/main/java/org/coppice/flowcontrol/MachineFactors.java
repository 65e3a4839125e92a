package org.coppice.flowcontrol;

import static com.google.common.base.Preconditions.checkArgument;
import static java.lang.Double.NEGATIVE_INFINITY;
import static java.lang.Double.POSITIVE_INFINITY;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import org.coppice.model.Constraint;
import org.coppice.model.Distribution;
import org.coppice.model.Expression;
import org.coppice.model.Outcome;
import org.coppice.model.Parameter;
import org.coppice.model.StageBuilder;
import org.coppice.model.Variable;
import org.jspecify.annotations.Nullable;

/**
 * One period's machine states as variables: {@code up = memory * up before + fresh}, where the pair
 * (memory, fresh) is drawn for each machine on its own. The cost is then convex in stocks and
 * machines together, so one pool of cuts serves all machine states.
 */
final class MachineFactors implements Serializable {
  /** The {@code position}th machine of a kind is down when more than so many of them are. */
  private record Unit(
      Machine machine, int position, Variable up, Constraint row, @Nullable Variable before)
      implements Serializable {
    Outcome drawn(double memory, double fresh) {
      Outcome constant = Outcome.of(Parameter.rhs(row), fresh);
      return before == null
          ? constant
          : constant.and(Outcome.of(Parameter.coefficient(row, before), -memory));
    }
  }

  private final List<Unit> units = new ArrayList<>();

  MachineFactors(Workshop workshop, StageBuilder stage, @Nullable MachineFactors earlier) {
    checkArgument(
        canModel(workshop),
        "\"joint\" transitions, terminal costs and infinite horizons need a node for each machine"
            + " state");
    for (Machine machine : workshop.unreliable()) {
      for (int position = 0; position < machine.count(); position++) {
        String name = machine.name() + "#" + (position + 1);
        // Bounds would be met with equality, and let the row's dual take useless values.
        Variable up =
            stage.addVariable(Period.name("up", name), 0, NEGATIVE_INFINITY, POSITIVE_INFINITY);
        Variable before = earlier == null ? null : earlier.units.get(units.size()).up;
        Constraint row =
            stage.addConstraint(
                Period.name("switch", name),
                before == null
                    ? up.equalTo(position < machine.initiallyDown() ? 0 : 1)
                    : up.minus(before).equalTo(0));
        Unit unit = new Unit(machine, position, up, row, before);
        units.add(unit);
        if (before != null) {
          double step = workshop.step(stage.index() - 1);
          stage.addRandom(switching(unit, workshop.transitions(), step));
        }
      }
    }
  }

  static boolean canModel(Workshop workshop) {
    return workshop.transitions() != TransitionRule.JOINT
        && workshop.terminalCost().isEmpty()
        && !workshop.isStationary();
  }

  /** Returns how many machines of an unreliable kind are up. */
  Expression up(Machine machine) {
    Expression.Builder sum = Expression.builder();
    for (Unit unit : units) {
      if (unit.machine.name().equals(machine.name())) {
        sum.add(1, unit.up);
      }
    }
    return sum.build();
  }

  /** Returns the outcome that leads to a state, whatever the one before. */
  Outcome reaching(MachineState state) {
    Outcome outcome = Outcome.none();
    for (Unit unit : units) {
      outcome = outcome.and(unit.drawn(0, unit.position < state.countDown(unit.machine) ? 0 : 1));
    }
    return outcome;
  }

  /** Ends down, ends up, stays or flips. As few flips as possible give the tightest cuts. */
  private static Distribution switching(Unit unit, TransitionRule rule, double step) {
    double fails = rule.switching(unit.machine, true, step);
    double mends = rule.switching(unit.machine, false, step);
    double flips = Math.max(0, fails + mends - 1);
    return Distribution.discrete(
        List.of(unit.drawn(1, 0), unit.drawn(0, 1), unit.drawn(0, 0), unit.drawn(-1, 1)),
        new double[] {
          Math.max(0, 1 - fails - mends),
          Math.max(0, mends - flips),
          Math.max(0, fails - flips),
          flips
        });
  }
}
