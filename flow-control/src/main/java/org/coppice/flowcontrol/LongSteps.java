package org.coppice.flowcontrol;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.Comparator;
import java.util.Optional;
import java.util.stream.IntStream;

/** Says when periods are too long to show a machine's outages. */
final class LongSteps {
  /** With two periods to a mean outage, a policy loses little in continuous time. */
  private static final double SHARE_OF_OUTAGE = 0.5;

  private static final double ROUNDING = 1e-9;
  private static final double[] ROUND_NUMBERS = {5, 2.5, 2, 1};

  private LongSteps() {}

  static Optional<String> warning(Workshop workshop) {
    double step =
        IntStream.range(0, workshop.periods()).mapToDouble(workshop::step).max().orElse(0);
    return workshop.unreliable().stream()
        .filter(machine -> machine.failureRate() > 0 || machine.initiallyDown() > 0)
        .max(Comparator.comparingDouble(Machine::repairRate))
        .filter(machine -> step * machine.repairRate() > 1 + ROUNDING)
        .map(machine -> describe(workshop, machine, step));
  }

  private static String describe(Workshop workshop, Machine machine, double step) {
    double outage = 1 / machine.repairRate();
    double shorter = roundedDown(SHARE_OF_OUTAGE * outage);
    String unit = workshop.timeUnit().map(name -> " " + name).orElse("");
    long periods = (long) Math.ceil(workshop.horizon() / shorter - ROUNDING);
    boolean whole = workshop.capacityRule() == CapacityRule.STATE;
    return "a step of "
        + text(step)
        + unit
        + " is longer than the mean outage of "
        + machine
        + ", "
        + text(outage)
        + unit
        + (whole
            ? ". Each outage then counts as a whole period, so stocks and costs come out too high"
            : ". A period's capacity is the share of it that a machine is expected to be up, so"
                + " the plan holds no stock against such short outages")
        + ". A step of "
        + text(shorter)
        + (workshop.isStationary() ? "" : ", with " + periods + " periods,")
        + " would do"
        + (whole
            ? "; or write capacity = \"uptime\" in [horizon], to give each period the share of it"
                + " that a machine is up"
            : "");
  }

  private static double roundedDown(double value) {
    double power = Math.pow(10, Math.floor(Math.log10(value) + ROUNDING));
    for (double round : ROUND_NUMBERS) {
      if (round * power <= value * (1 + ROUNDING)) {
        return round * power;
      }
    }
    return power;
  }

  private static String text(double value) {
    return BigDecimal.valueOf(value).round(new MathContext(4)).stripTrailingZeros().toPlainString();
  }
}
