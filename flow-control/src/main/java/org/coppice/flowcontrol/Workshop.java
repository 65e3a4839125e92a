package org.coppice.flowcontrol;

import static com.google.common.base.Preconditions.checkArgument;

import com.google.common.collect.ImmutableMap;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * Machines, the parts they make, the routes between them, and a horizon. Immutable.
 *
 * <pre>{@code
 * Workshop workshop = Workshop.builder("press")
 *     .periods(13).step(3)
 *     .addMachine(Machine.unreliable("M1", 0.01, 0.09))
 *     .addPart(Part.of("P1", 0.5, 1, 10))
 *     .addRoute("P1", Operation.on("M1", 1).withWipCost(1))
 *     .build();
 * }</pre>
 *
 * <p>Its <em>stocks</em> are the buffers' levels and the parts' surpluses. They are passed as maps,
 * keyed by {@link Route#buffer} and {@link Part#name}. Periods are counted from 0.
 */
public final class Workshop implements Serializable {
  static final int MOST_LISTED_STATES = 4096;

  private final String name;
  private final String timeUnit;
  private final boolean stationary;
  private final double discountRate;
  private final CapacityRule capacityRule;
  private final int periods;
  private final Series steps;
  private final TransitionRule transitions;
  private final List<Machine> machines;
  private final List<Part> parts;
  private final List<Route> routes;
  private final Map<MachineState, ValueFunction> terminalCost;

  Workshop(WorkshopBuilder source) {
    name = source.name;
    periods = source.periods;
    steps = source.steps.slice(0, periods);
    timeUnit = source.timeUnit;
    stationary = source.stationary;
    discountRate = source.discountRate;
    transitions = source.transitions();
    capacityRule = source.capacityRule();
    machines = List.copyOf(source.machines);
    parts = source.parts.stream().map(part -> part.slice(0, periods)).toList();
    routes = List.copyOf(source.routes);
    terminalCost = ImmutableMap.copyOf(source.terminalCost);
  }

  /** Starts a workshop with one period of length 1 and independent transitions. */
  public static WorkshopBuilder builder(String name) {
    return new WorkshopBuilder(name);
  }

  /** Starts a workshop that is like this one. */
  public WorkshopBuilder toBuilder() {
    WorkshopBuilder copy = builder(name).periods(periods).transitions(transitions);
    copy.timeUnit(timeUnit).discountRate(discountRate).capacityRule(capacityRule);
    copy.stationary = stationary;
    copy.steps = steps;
    machines.forEach(copy::addMachine);
    parts.forEach(copy::addPart);
    routes.forEach(route -> copy.addRoute(route.part(), route.operations()));
    return copy.terminalCost(terminalCost);
  }

  /** Returns the name. */
  public String name() {
    return name;
  }

  /** Returns what times are measured in, such as {@code hours}, if the workshop says. */
  public Optional<String> timeUnit() {
    return Optional.of(timeUnit).filter(unit -> !unit.isEmpty());
  }

  /** Returns whether the horizon is infinite: one period, which repeats for ever. */
  public boolean isStationary() {
    return stationary;
  }

  /** Returns the rate r by which a period that starts at time t counts {@code exp(-r t)} times. */
  public double discountRate() {
    return discountRate;
  }

  /** Returns how a machine's state becomes a period's capacity. */
  public CapacityRule capacityRule() {
    return capacityRule;
  }

  /** Returns the number of periods: 1 if the workshop is {@linkplain #isStationary stationary}. */
  public int periods() {
    return periods;
  }

  /** Returns the length of a period. */
  public double step(int period) {
    return steps.at(Objects.checkIndex(period, periods));
  }

  /** Returns the length of all periods together. */
  public double horizon() {
    return IntStream.range(0, periods).mapToDouble(this::step).sum();
  }

  /** Returns how rates become transition probabilities. */
  public TransitionRule transitions() {
    return transitions;
  }

  /** Returns the machines. */
  public List<Machine> machines() {
    return machines;
  }

  /** Returns the parts. */
  public List<Part> parts() {
    return parts;
  }

  /** Returns the routes. */
  public List<Route> routes() {
    return routes;
  }

  /** Returns the cost of all that follows the horizon, by the next machine state; often empty. */
  public Map<MachineState, ValueFunction> terminalCost() {
    return terminalCost;
  }

  /** Returns every stock before the first period: the buffers route by route, then the parts. */
  public Map<String, Double> initialStocks() {
    ImmutableMap.Builder<String, Double> stocks = ImmutableMap.builder();
    for (Route route : routes) {
      for (int s = 0; s < route.operations().size(); s++) {
        stocks.put(route.buffer(s), route.operations().get(s).initialLevel());
      }
    }
    parts.forEach(part -> stocks.put(part.name(), part.initialSurplus()));
    return stocks.buildOrThrow();
  }

  /** Returns the machine state of the first period. */
  public MachineState initialState() {
    return MachineState.of(machines, Machine::initiallyDown);
  }

  /** Returns the number of states of the unreliable machines. */
  public double machineStateCount() {
    return unreliable().stream().mapToDouble(m -> m.count() + 1).reduce(1, (a, b) -> a * b);
  }

  /**
   * Returns every state of the unreliable machines, starting with all of them up.
   *
   * @throws IllegalArgumentException if there are more than 4,096
   */
  public List<MachineState> machineStates() {
    double count = machineStateCount();
    checkArgument(
        count <= MOST_LISTED_STATES,
        "this needs a list of all machine states, and %s has more than %s; use fewer unreliable"
            + " machines",
        name,
        MOST_LISTED_STATES);
    List<MachineState> states = new ArrayList<>();
    for (int number = 0; number < count; number++) {
      Map<String, Integer> down = new HashMap<>();
      int digits = number;
      for (Machine machine : unreliable()) {
        down.put(machine.name(), digits % (machine.count() + 1));
        digits /= machine.count() + 1;
      }
      states.add(MachineState.of(machines, m -> down.getOrDefault(m.name(), m.initiallyDown())));
    }
    return List.copyOf(states);
  }

  /** Returns this workshop with some initial stocks changed. */
  public Workshop withInitialStocks(Map<String, Double> stocks) {
    return toBuilder().initialStocks(stocks).build();
  }

  /** Returns this workshop with another machine state in the first period. */
  public Workshop withInitialState(MachineState state) {
    return toBuilder().initialState(state).build();
  }

  /**
   * Returns the periods from {@code from} up to but without {@code to}, as a workshop with the same
   * initial stocks and state. The terminal cost is kept if the last period is.
   */
  public Workshop slice(int from, int to) {
    checkArgument(
        0 <= from && from < to && to <= periods, "there are no periods %s to %s", from, to);
    WorkshopBuilder copy = toBuilder().periods(to - from);
    copy.steps = steps.slice(from, to);
    copy.parts.replaceAll(part -> part.slice(from, to));
    return copy.terminalCost(to == periods ? terminalCost : Map.of()).build();
  }

  /**
   * Returns the largest multiple of the mean demand that the machines can meet in the long run,
   * with the best mix of routes. Below 1, backlogs grow without limit.
   */
  public double capacityRatio() {
    return Capacity.ratio(this);
  }

  /** Returns a warning in words if demand exceeds the long-run capacity. */
  public Optional<String> capacityWarning() {
    return Capacity.warning(this);
  }

  /** Returns a warning in words, with a step that would do, if a step outlasts a mean outage. */
  public Optional<String> stepWarning() {
    return LongSteps.warning(this);
  }

  /**
   * Returns steady rates that make the mean demand, on the mix of routes and machines that leaves
   * the busiest machine the most time to spare.
   */
  public Rates steadyRates() {
    return Capacity.steadyRates(this);
  }

  @Override
  public String toString() {
    return name;
  }

  List<Machine> unreliable() {
    return machines.stream().filter(machine -> !machine.isReliable()).toList();
  }
}
