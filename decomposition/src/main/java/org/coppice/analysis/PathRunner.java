package org.coppice.analysis;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CancellationException;
import java.util.function.BooleanSupplier;
import org.coppice.benders.Controller;
import org.coppice.benders.Decision;
import org.coppice.benders.Policy;
import org.coppice.benders.PolicyException;
import org.coppice.model.Constraint;
import org.coppice.model.StochasticProgram;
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
    String failure = null;
    try {
      for (Step step : path) {
        if (stop.getAsBoolean()) {
          throw new CancellationException();
        }
        decisions.add(
            decisions.isEmpty()
                ? firstDecisions.computeIfAbsent(step, first -> decide(first, decisions))
                : decide(step, decisions));
      }
    } catch (PolicyException e) {
      failure = String.valueOf(e.getMessage());
    }
    return new Trace(
        path.stream()
            .limit(decisions.size())
            .mapToInt(step -> step.node(program).index())
            .toArray(),
        decisions.stream().mapToDouble(Decision::cost).toArray(),
        recorded.variables().stream()
            .mapToDouble(variable -> valueOf(variable, decisions))
            .toArray(),
        recorded.constraints().stream().mapToDouble(row -> dualOf(row, decisions)).toArray(),
        failure);
  }

  private Decision decide(Step step, List<Decision> earlier) {
    return controller.decide(
        step.node(program), step.outcome(), variable -> valueOf(variable, earlier));
  }

  private static double valueOf(Variable variable, List<Decision> decisions) {
    return variable.stage() < decisions.size()
        ? decisions.get(variable.stage()).value(variable)
        : Double.NaN;
  }

  private static double dualOf(Constraint row, List<Decision> decisions) {
    return row.stage() < decisions.size() ? decisions.get(row.stage()).dual(row) : Double.NaN;
  }

  @Override
  public void close() {
    controller.close();
  }
}
