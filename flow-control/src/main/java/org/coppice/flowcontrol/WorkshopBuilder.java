package org.coppice.flowcontrol;

import static com.google.common.base.Preconditions.checkArgument;
import static java.util.Objects.requireNonNullElse;

import com.google.common.collect.HashMultiset;
import com.google.common.collect.Multiset;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** A {@link Workshop} under construction. {@link #build} checks it. */
public final class WorkshopBuilder {
  String name;
  String timeUnit = "";
  boolean stationary;
  double discountRate;
  final List<Machine> machines = new ArrayList<>();
  final List<Part> parts = new ArrayList<>();
  final List<Route> routes = new ArrayList<>();
  private final Multiset<String> routesOfPart = HashMultiset.create();
  int periods = 1;
  Series steps = Series.of(1);
  private @Nullable TransitionRule transitions;
  private @Nullable CapacityRule capacityRule;

  /** Whether a step that the default rules cannot take selects those for long steps. */
  boolean adaptsToLongSteps;

  Map<MachineState, ValueFunction> terminalCost = Map.of();

  WorkshopBuilder(String name) {
    this.name = name;
  }

  /** Sets the number of periods. Longer lists of steps and demands are cut to it. */
  public WorkshopBuilder periods(int count) {
    periods = count;
    stationary = false;
    return this;
  }

  /** Makes the horizon infinite. That needs a discount rate, and constant steps and demands. */
  public WorkshopBuilder stationary() {
    periods = 1;
    stationary = true;
    return this;
  }

  /** Makes the cost of a period that starts at time t count {@code exp(-rate t)} times. */
  public WorkshopBuilder discountRate(double rate) {
    discountRate = rate;
    return this;
  }

  /** Names what times are measured in. It labels results, and changes no number. */
  public WorkshopBuilder timeUnit(String unit) {
    timeUnit = unit;
    return this;
  }

  /** Sets how a machine's state becomes a period's capacity. */
  public WorkshopBuilder capacityRule(CapacityRule rule) {
    capacityRule = rule;
    return this;
  }

  /** Sets the length of every period. */
  public WorkshopBuilder step(double length) {
    steps = Series.of(length);
    return this;
  }

  /** Sets the length of each period, and so their number. */
  public WorkshopBuilder steps(double... lengths) {
    steps = Series.of(lengths);
    return periods(lengths.length);
  }

  /** Sets how rates become transition probabilities. */
  public WorkshopBuilder transitions(TransitionRule rule) {
    transitions = rule;
    return this;
  }

  /** Adds a machine. */
  public WorkshopBuilder addMachine(Machine machine) {
    machines.add(machine);
    return this;
  }

  /** Adds a part. */
  public WorkshopBuilder addPart(Part part) {
    parts.add(part);
    return this;
  }

  /** Adds a way to make a part. */
  public WorkshopBuilder addRoute(String part, Operation... operations) {
    return addRoute(part, List.of(operations));
  }

  /** Adds a way to make a part. */
  public WorkshopBuilder addRoute(String part, List<Operation> operations) {
    routes.add(new Route(part, routesOfPart.add(part, 1) + 1, operations));
    return this;
  }

  /** Changes the initial stocks of some of the buffers and parts added so far. */
  public WorkshopBuilder initialStocks(Map<String, Double> stocks) {
    Set<String> known = new LinkedHashSet<>();
    parts.forEach(part -> known.add(part.name()));
    parts.replaceAll(
        part -> part.withInitialSurplus(stocks.getOrDefault(part.name(), part.initialSurplus())));
    routes.replaceAll(
        route -> {
          List<Operation> operations = new ArrayList<>();
          for (Operation step : route.operations()) {
            String buffer = route.buffer(operations.size());
            known.add(buffer);
            operations.add(step.withInitialLevel(stocks.getOrDefault(buffer, step.initialLevel())));
          }
          return route.withSteps(operations);
        });
    for (String stock : stocks.keySet()) {
      checkArgument(known.contains(stock), "%s", Names.unknown("stock", stock, known));
    }
    return this;
  }

  /** Sets which of the machines added so far are down in the first period. */
  public WorkshopBuilder initialState(MachineState state) {
    List<String> known = machines.stream().map(Machine::name).toList();
    for (String machine : state.machinesDown()) {
      checkArgument(known.contains(machine), "%s", Names.unknown("machine", machine, known));
    }
    machines.replaceAll(machine -> machine.withInitiallyDown(state.countDown(machine)));
    return this;
  }

  /**
   * Charges for the stocks at the horizon, by the machine state of the period that would follow.
   * The map is empty, or has every one of {@link Workshop#machineStates}.
   */
  public WorkshopBuilder terminalCost(Map<MachineState, ValueFunction> byNextState) {
    terminalCost = byNextState;
    return this;
  }

  /**
   * Returns the workshop.
   *
   * @throws IllegalArgumentException naming what is wrong with it
   */
  public Workshop build() {
    WorkshopRules.check(this);
    Workshop workshop = new Workshop(this);
    WorkshopRules.checkTerminalCost(workshop);
    return workshop;
  }

  TransitionRule transitions() {
    return requireNonNullElse(
        transitions, hasAdapted() ? TransitionRule.EXACT : TransitionRule.INDEPENDENT);
  }

  CapacityRule capacityRule() {
    return requireNonNullElse(
        capacityRule, hasAdapted() ? CapacityRule.UPTIME : CapacityRule.STATE);
  }

  private boolean hasAdapted() {
    double largest =
        TransitionRule.INDEPENDENT.largestStep(machines) * (1 + WorkshopRules.ROUNDING);
    return transitions == null
        && (adaptsToLongSteps || capacityRule == CapacityRule.UPTIME)
        && steps.values().stream().anyMatch(step -> step > largest);
  }
}
