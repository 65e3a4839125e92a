package org.coppice.flowcontrol;

import static com.google.common.base.Preconditions.checkArgument;

import com.google.common.base.Ascii;
import com.google.common.base.CharMatcher;
import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import org.coppice.io.files.Numbers;

/** What makes a workshop valid, whether it comes from a file or from code. */
final class WorkshopRules {
  private static final int MAX_PERIODS = 100_000;
  private static final int MAX_UNRELIABLE = 200;
  private static final int MAX_COUNT = 10_000;
  private static final double PROBABILITY_ROUNDING = 1e-9;

  /** Far above any real quantity, and far below what the LP solver takes for infinity. */
  private static final double MAX_NUMBER = 1e12;

  static final double ROUNDING = 1e-12;

  private final WorkshopBuilder workshop;
  private final Set<String> machines = new LinkedHashSet<>();
  private final Set<String> parts = new LinkedHashSet<>();

  private WorkshopRules(WorkshopBuilder workshop) {
    this.workshop = workshop;
  }

  static void check(WorkshopBuilder workshop) {
    WorkshopRules rules = new WorkshopRules(workshop);
    rules.checkMachines();
    rules.checkHorizon();
    rules.checkParts();
    rules.checkRoutes();
  }

  static void checkTerminalCost(Workshop workshop) {
    if (workshop.terminalCost().isEmpty()) {
      return;
    }
    for (MachineState state : workshop.machineStates()) {
      checkArgument(
          workshop.terminalCost().containsKey(state), "there is no terminal cost for %s", state);
    }
    Set<String> stocks = workshop.initialStocks().keySet();
    for (ValueFunction function : workshop.terminalCost().values()) {
      for (ValueFunction.Piece piece : function.pieces()) {
        for (String stock : piece.slopes().keySet()) {
          if (!stocks.contains(stock)) {
            throw new IllegalArgumentException(Names.unknown("stock", stock, stocks));
          }
        }
      }
    }
  }

  private void checkMachines() {
    if (workshop.machines.isEmpty()) {
      throw new WorkshopFault("a workshop needs at least one machine", List.of());
    }
    int unreliable = 0;
    for (Machine machine : workshop.machines) {
      Place place = new Place("machine " + machine, List.of("machine", machines.size()));
      place.checkName(machine.name(), machines);
      place.checkNotNegative("failure_rate", machine.failureRate());
      place.checkNotNegative("repair_rate", machine.repairRate());
      if (machine.count() < 1 || machine.count() > MAX_COUNT) {
        throw place.fault("count", "count must lie between 1 and " + MAX_COUNT);
      }
      if (machine.initiallyDown() < 0 || machine.initiallyDown() > machine.count()) {
        throw place.fault(
            "initially_up", "between 0 and " + machine.count() + " of them can be up or down");
      }
      unreliable += machine.isReliable() ? 0 : machine.count();
      if (unreliable > MAX_UNRELIABLE) {
        throw place.fault(
            "failure_rate",
            "at most "
                + MAX_UNRELIABLE
                + " machines can be unreliable; treat those that matter least as reliable and"
                + " slower");
      }
    }
  }

  private void checkHorizon() {
    Place place = new Place("horizon", List.of("horizon"));
    if (workshop.periods < 1 || workshop.periods > MAX_PERIODS) {
      throw place.fault("periods", "periods must lie between 1 and " + MAX_PERIODS);
    }
    place.checkLength("step", workshop.steps, workshop.periods);
    place.checkNotNegative("discount_rate", workshop.discountRate);
    if (workshop.stationary) {
      checkStationary(place);
    }
    double largest = workshop.transitions().largestStep(workshop.machines);
    for (int k = 0; k < workshop.periods; k++) {
      double step = workshop.steps.at(k);
      place.checkPositive("step", step);
      boolean transitionFollows =
          k + 1 < workshop.periods || workshop.stationary || !workshop.terminalCost.isEmpty();
      if (transitionFollows && step > largest * (1 + ROUNDING)) {
        throw place.fault(
            "step",
            "a step of "
                + Numbers.format(step)
                + " makes a probability of the \""
                + Ascii.toLowerCase(workshop.transitions().name())
                + "\" transitions negative; the largest valid step is "
                + roundedDown(largest)
                + ", and a longer one needs transitions = \"exact\", with capacity = \"uptime\" if"
                + " it outlasts an outage");
      }
    }
  }

  private void checkStationary(Place place) {
    if (workshop.discountRate == 0) {
      throw place.fault(
          "periods", "an infinite horizon needs a discount_rate above 0, or its cost has no end");
    }
    if (!workshop.steps.constant() || workshop.parts.stream().anyMatch(p -> !p.demand.constant())) {
      throw place.fault("periods", "an infinite horizon needs one step and one demand, not lists");
    }
    if (!workshop.terminalCost.isEmpty()) {
      throw place.fault("periods", "an infinite horizon has no terminal cost");
    }
  }

  private static void checkRandomDemand(Part part, Place place) {
    double total = 0;
    for (Part.DemandLevel level : part.demandLevels()) {
      place.checkNotNegative("demand_factors", level.factor());
      place.checkNotNegative("demand_probabilities", level.probability());
      total += level.probability();
    }
    if (Math.abs(total - 1) > PROBABILITY_ROUNDING) {
      throw place.fault(
          "demand_probabilities",
          "demand_probabilities must add up to 1, but add up to " + Numbers.format(total));
    }
  }

  private void checkParts() {
    if (workshop.parts.isEmpty()) {
      throw new WorkshopFault("a workshop needs at least one part", List.of());
    }
    for (Part part : workshop.parts) {
      Place place = new Place("part " + part, List.of("part", parts.size()));
      place.checkName(part.name(), parts);
      place.checkLength("demand", part.demand, workshop.periods);
      part.demand.values().forEach(demand -> place.checkNotNegative("demand", demand));
      checkRandomDemand(part, place);
      place.checkNotNegative("inventory_cost", part.inventoryCost());
      place.checkNotNegative("backlog_cost", part.backlogCost());
      place.checkSize("initial_surplus", part.initialSurplus());
    }
  }

  private void checkRoutes() {
    Set<String> made = new HashSet<>();
    for (int r = 0; r < workshop.routes.size(); r++) {
      Route route = workshop.routes.get(r);
      Place place = new Place("route " + (r + 1), List.of("route", r));
      if (!parts.contains(route.part())) {
        throw place.fault("part", Names.unknown("part", route.part(), parts));
      }
      if (route.operations().isEmpty()) {
        throw place.fault("steps", "a route needs at least one step");
      }
      for (int s = 0; s < route.operations().size(); s++) {
        String subject = place.subject + ", step " + (s + 1);
        checkStep(route, s, new Place(subject, List.of("route", r, "steps", s)));
      }
      made.add(route.part());
    }
    for (int p = 0; p < workshop.parts.size(); p++) {
      Part part = workshop.parts.get(p);
      if (!made.contains(part.name())) {
        throw new WorkshopFault("part " + part + ": no route makes it", List.of("part", p));
      }
    }
  }

  private void checkStep(Route route, int index, Place place) {
    Operation step = route.operations().get(index);
    Set<String> used = new HashSet<>();
    for (Operation.Option option : step.options()) {
      Place own = used.isEmpty() ? place : place.within("alternatives", used.size() - 1);
      if (!machines.contains(option.machine())) {
        throw own.fault("machine", Names.unknown("machine", option.machine(), machines));
      }
      if (!used.add(option.machine())) {
        throw own.fault("machine", "the step names " + option.machine() + " twice");
      }
      own.checkPositive("time", option.time());
    }
    if (parts.contains(route.buffer(index))) {
      throw place.fault("machine", "a part has the name of its buffer, " + route.buffer(index));
    }
    place.checkNotNegative("wip_cost", step.wipCost());
    place.checkNotNegative("initial_level", step.initialLevel());
    if (step.capacity() != Double.POSITIVE_INFINITY) {
      place.checkNotNegative("capacity", step.capacity());
    }
    if (step.initialLevel() > step.capacity()) {
      throw place.fault(
          "initial_level",
          "the buffer cannot hold "
              + Numbers.format(step.initialLevel())
              + ", as its capacity is "
              + Numbers.format(step.capacity()));
    }
    if (!(step.goodShare() > 0 && step.goodShare() <= 1)) {
      throw place.fault(
          "yield", "yield is a share above 0 and at most 1, but is " + step.goodShare());
    }
  }

  /** Rounds so that the number, once copied into the file, is accepted. */
  private static String roundedDown(double step) {
    return BigDecimal.valueOf(step * (1 + ROUNDING / 2))
        .round(new MathContext(6, RoundingMode.DOWN))
        .stripTrailingZeros()
        .toPlainString();
  }

  private record Place(String subject, List<Object> path) {
    WorkshopFault fault(String key, String reason) {
      List<Object> full = new ArrayList<>(path);
      full.add(key);
      return new WorkshopFault(subject + ": " + reason, full);
    }

    Place within(String key, int index) {
      List<Object> full = new ArrayList<>(path);
      full.addAll(List.of(key, index));
      return new Place(subject, full);
    }

    void checkName(String name, Set<String> taken) {
      if (name.isBlank() || CharMatcher.javaIsoControl().matchesAnyOf(name)) {
        throw fault("name", "a name cannot be blank or hold control characters");
      }
      if (!taken.add(name)) {
        throw fault("name", "the name is used twice");
      }
    }

    void checkLength(String key, Series series, int periods) {
      int length = series.values().length();
      if (!series.constant() && length < periods) {
        throw fault(key, key + " lists " + length + " values for " + periods + " periods");
      }
    }

    void checkSize(String key, double value) {
      if (!(Math.abs(value) <= MAX_NUMBER)) {
        throw fault(key, key + " must be a number of size 1e12 at most, but is " + value);
      }
    }

    void checkNotNegative(String key, double value) {
      checkSize(key, value);
      if (value < 0) {
        throw fault(key, key + " cannot be negative, but is " + Numbers.format(value));
      }
    }

    void checkPositive(String key, double value) {
      checkSize(key, value);
      if (value <= 0) {
        throw fault(key, key + " must be positive, but is " + Numbers.format(value));
      }
    }
  }
}
