package org.coppice.flowcontrol;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntFunction;
import org.coppice.model.NodeBuilder;
import org.coppice.model.Outcome;
import org.coppice.model.StageBuilder;

/** Adds the machines' Markov chain to a program: one node for each period and state. */
final class MachineChain {
  private static final long BYTES_PER_TRANSITION = 150;
  private static final long BYTES_PER_NODE = 600;
  private static final long BYTES_PER_STOCK = 2500;

  private final Workshop workshop;
  private final List<Machine> unreliable;
  private final List<MachineState> states;
  private final List<String> names;

  /** The transitions out of each state, for steps of {@link #rowStep}, once they are needed. */
  private final double[][] rows;

  private double rowStep;
  private final List<NodeBuilder> latest = new ArrayList<>();
  private final List<Integer> latestStates = new ArrayList<>();

  MachineChain(Workshop workshop) {
    this.workshop = workshop;
    unreliable = workshop.unreliable();
    states = workshop.machineStates();
    names = states.stream().map(MachineChain::nodeName).toList();
    rows = new double[states.size()][];
    checkSize();
  }

  /** Returns {@code up} or a name such as {@code M1+M3_down}. */
  static String nodeName(MachineState state) {
    List<String> down =
        state.machinesDown().stream()
            .map(
                name ->
                    name.replace("\\", "\\\\").replace("+", "\\+")
                        + (state.countDown(name) > 1 ? "\\x" + state.countDown(name) : ""))
            .sorted()
            .toList();
    return down.isEmpty() ? "up" : String.join("+", down) + "_down";
  }

  /** Returns the probability of each of the workshop's states in the period after this one. */
  double[] next(int period, int state) {
    if (rowStep != workshop.step(period)) {
      rowStep = workshop.step(period);
      Arrays.fill(rows, null);
    }
    if (rows[state] == null) {
      rows[state] = workshop.transitions().probabilities(unreliable, state, rowStep);
    }
    return rows[state];
  }

  /** Adds the next period's nodes, given the data of each state. */
  void extend(StageBuilder stage, IntFunction<Outcome> data) {
    List<NodeBuilder> sources = List.copyOf(latest);
    List<Integer> sourceStates = List.copyOf(latestStates);
    latest.clear();
    latestStates.clear();
    for (int state = 0; state < states.size(); state++) {
      if (stage.index() > 0 || states.get(state).equals(workshop.initialState())) {
        latest.add(stage.addNode(names.get(state), data.apply(state)));
        latestStates.add(state);
      }
    }
    connect(sources, sourceStates, stage.index() - 1);
  }

  /** Lets the latest period's nodes lead to each other. */
  void closeCycle() {
    connect(latest, latestStates, 0);
  }

  private void connect(List<NodeBuilder> sources, List<Integer> sourceStates, int period) {
    for (int from = 0; from < sources.size(); from++) {
      double[] row = next(period, sourceStates.get(from));
      for (int to = 0; to < row.length; to++) {
        if (row[to] > 0) {
          sources.get(from).addTransition(latest.get(to), row[to]);
        }
      }
    }
  }

  static boolean fits(Workshop workshop) {
    return workshop.machineStateCount() <= Workshop.MOST_LISTED_STATES
        && bytes(workshop) <= Runtime.getRuntime().maxMemory() / 2;
  }

  private static long bytes(Workshop workshop) {
    long count = (long) workshop.machineStateCount();
    long successors =
        workshop.transitions() == TransitionRule.JOINT ? workshop.unreliable().size() + 1 : count;
    return BYTES_PER_TRANSITION
            * count
            * successors
            * (workshop.isStationary() ? 1 : Math.max(0, workshop.periods() - 2))
        + BYTES_PER_NODE * count * workshop.periods()
        + stockBytes(workshop);
  }

  /** Returns the size of the periods' variables and rows, which every formulation has. */
  static long stockBytes(Workshop workshop) {
    return BYTES_PER_STOCK
        * (workshop.initialStocks().size() + workshop.machines().size())
        * workshop.periods();
  }

  private void checkSize() {
    if (!fits(workshop)) {
      throw new IllegalArgumentException(
          workshop.periods()
              + " periods of this workshop, with "
              + states.size()
              + " machine states, need about "
              + (bytes(workshop) >> 20)
              + " MiB, over half the Java heap; use fewer periods, fewer unreliable machines or"
              + " \"joint\" transitions, or raise -Xmx");
    }
  }
}
