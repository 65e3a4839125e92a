package org.coppice.flowcontrol;

import java.util.ArrayList;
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
  private final List<NodeBuilder> latest = new ArrayList<>();
  private final List<Integer> latestStates = new ArrayList<>();

  MachineChain(Workshop workshop) {
    this.workshop = workshop;
    unreliable = workshop.unreliable();
    states = workshop.machineStates();
    checkSize();
  }

  /** Returns {@code up} or a name such as {@code M1+M3_down}. */
  static String nodeName(MachineState state) {
    List<String> down =
        state.machinesDown().stream()
            .map(name -> name.replace("\\", "\\\\").replace("+", "\\+"))
            .sorted()
            .toList();
    return down.isEmpty() ? "up" : String.join("+", down) + "_down";
  }

  /** Returns the probability of each of the workshop's states in the period after this one. */
  double[] next(int period, int state) {
    return workshop.transitions().probabilities(unreliable, state, workshop.step(period));
  }

  /** Adds the next period's nodes, given the data of each state. */
  void extend(StageBuilder stage, IntFunction<Outcome> data) {
    List<NodeBuilder> sources = List.copyOf(latest);
    List<Integer> sourceStates = List.copyOf(latestStates);
    latest.clear();
    latestStates.clear();
    for (int state = 0; state < states.size(); state++) {
      if (stage.index() > 0 || states.get(state).equals(workshop.initialState())) {
        latest.add(stage.addNode(nodeName(states.get(state)), data.apply(state)));
        latestStates.add(state);
      }
    }
    for (int from = 0; from < sources.size(); from++) {
      double[] row = next(stage.index() - 1, sourceStates.get(from));
      for (int to = 0; to < row.length; to++) {
        if (row[to] > 0) {
          sources.get(from).addTransition(latest.get(to), row[to]);
        }
      }
    }
  }

  private void checkSize() {
    long count = states.size();
    long successors =
        workshop.transitions() == TransitionRule.JOINT ? unreliable.size() + 1 : count;
    long bytes =
        BYTES_PER_TRANSITION * count * successors * Math.max(0, workshop.periods() - 2)
            + BYTES_PER_NODE * count * workshop.periods()
            + BYTES_PER_STOCK
                * (workshop.initialStocks().size() + workshop.machines().size())
                * workshop.periods();
    if (bytes > Runtime.getRuntime().maxMemory() / 2) {
      throw new IllegalArgumentException(
          workshop.periods()
              + " periods of this workshop, with "
              + count
              + " machine states, need about "
              + (bytes >> 20)
              + " MiB, over half the Java heap; use fewer periods, fewer unreliable machines or"
              + " \"joint\" transitions, or raise -Xmx");
    }
  }
}
