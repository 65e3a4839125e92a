package org.coppice.analysis;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CancellationException;
import java.util.function.BooleanSupplier;
import java.util.function.ToDoubleBiFunction;
import java.util.function.ToIntFunction;
import org.coppice.benders.Controller;
import org.coppice.benders.Decision;
import org.coppice.benders.Policy;
import org.coppice.benders.PolicyException;
import org.coppice.internal.Cycles;
import org.coppice.internal.EarlierValues;
import org.coppice.model.Constraint;
import org.coppice.model.Node;
import org.coppice.model.StochasticProgram;
import org.coppice.model.Transition;
import org.coppice.model.Variable;
import org.coppice.sampling.Step;

/**
 * Runs a policy along paths, on one thread. Warm starts may break ties between decisions, so a
 * runner serves one fixed chunk of paths, whichever thread it is on.
 */
final class PathRunner implements AutoCloseable {
  private final StochasticProgram program;
  private final Controller controller;
  private final Recorded recorded;
  private final BooleanSupplier stop;
  private final Map<Step, Decision> firstDecisions = new HashMap<>();

  PathRunner(Policy policy, Recorded recorded, BooleanSupplier stop) {
    this.program = policy.program();
    this.controller = policy.open();
    this.recorded = recorded;
    this.stop = stop;
  }

  Trace run(List<Step> path) {
    List<Decision> decisions = new ArrayList<>(path.size());
    EarlierValues earlier = new EarlierValues(program);
    String failure = null;
    try {
      for (Step step : path) {
        if (stop.getAsBoolean()) {
          throw new CancellationException();
        }
        Decision decision =
            decisions.isEmpty()
                ? firstDecisions.computeIfAbsent(step, first -> decide(first, earlier))
                : decide(step, earlier);
        decisions.add(decision);
        earlier.add(decision::value);
      }
    } catch (PolicyException e) {
      failure = String.valueOf(e.getMessage());
    }
    List<Node> nodes =
        path.stream().limit(decisions.size()).map(step -> step.node(program)).toList();
    return new Trace(
        nodes.stream().mapToInt(Node::index).toArray(),
        discountedCosts(nodes, decisions),
        read(recorded.variables(), Variable::stage, Decision::value, decisions),
        read(recorded.constraints(), Constraint::stage, Decision::dual, decisions),
        failure);
  }

  private Decision decide(Step step, EarlierValues earlier) {
    return controller.decide(step.node(program), step.outcome(), earlier);
  }

  /** A cycle's discounts are in its transitions, which a path takes in full. */
  private double[] discountedCosts(List<Node> nodes, List<Decision> decisions) {
    double[] costs = new double[nodes.size()];
    double discount = 1;
    for (int step = 0; step < costs.length; step++) {
      costs[step] = discount * decisions.get(step).cost();
      List<Transition> arcs = nodes.get(step).transitions();
      if (program.cycle().isPresent() && !arcs.isEmpty()) {
        discount *= arcs.stream().mapToDouble(Transition::probability).sum();
      }
    }
    return costs;
  }

  private <T> double[][] read(
      List<T> items,
      ToIntFunction<T> stage,
      ToDoubleBiFunction<Decision, T> number,
      List<Decision> decisions) {
    double[][] rounds =
        new double[items.isEmpty() ? 0 : Cycles.rounds(program, decisions.size())][items.size()];
    for (int round = 0; round < rounds.length; round++) {
      for (int k = 0; k < items.size(); k++) {
        int step = Cycles.stepOf(program, stage.applyAsInt(items.get(k)), round);
        rounds[round][k] =
            step >= 0 && step < decisions.size()
                ? number.applyAsDouble(decisions.get(step), items.get(k))
                : Double.NaN;
      }
    }
    return rounds;
  }

  @Override
  public void close() {
    controller.close();
  }
}
