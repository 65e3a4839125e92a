package org.coppice.flowcontrol;

import static com.google.common.base.Preconditions.checkArgument;

import com.google.common.collect.ImmutableMap;
import java.io.Serializable;
import java.util.ArrayList;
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
  private final String name;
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
    transitions = source.transitions;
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

  /** Returns the number of periods. */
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
    return MachineState.down(
        machines.stream().filter(m -> !m.isInitiallyUp()).map(Machine::name).toList());
  }

  /** Returns every state of the unreliable machines, starting with all of them up. */
  public List<MachineState> machineStates() {
    List<MachineState> states = new ArrayList<>();
    for (int bits = 0; bits < 1 << unreliable().size(); bits++) {
      List<String> down = new ArrayList<>();
      int position = 0;
      for (Machine machine : machines) {
        if (machine.isReliable() ? !machine.isInitiallyUp() : (bits >> position++ & 1) != 0) {
          down.add(machine.name());
        }
      }
      states.add(MachineState.down(down));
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

  @Override
  public String toString() {
    return name;
  }

  List<Machine> unreliable() {
    return machines.stream().filter(machine -> !machine.isReliable()).toList();
  }
}
