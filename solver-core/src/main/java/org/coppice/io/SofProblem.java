package org.coppice.io;

import java.util.List;
import java.util.function.ToDoubleFunction;
import org.coppice.io.sof.NodeMeanings;
import org.coppice.io.sof.ValidationStep;
import org.coppice.model.Constraint;
import org.coppice.model.Node;
import org.coppice.model.Outcome;
import org.coppice.model.StochasticProgram;
import org.coppice.model.Variable;
import org.coppice.sampling.Step;

/** What a StochOptFormat file holds: a program, and scenarios to try a policy on. Immutable. */
public final class SofProblem {
  /** A policy, asked stage by stage. */
  @FunctionalInterface
  public interface Decider {
    /** Returns the values of the stage's variables, given those of the earlier stages. */
    ToDoubleFunction<Variable> decide(
        Node node, Outcome outcome, ToDoubleFunction<Variable> earlierValues);
  }

  /** A policy that also tells its duals. */
  @FunctionalInterface
  public interface DualDecider {
    /** Returns the stage's solution, given the values of the earlier stages' variables. */
    Solution decide(Node node, Outcome outcome, ToDoubleFunction<Variable> earlierValues);
  }

  /**
   * What a policy does in one stage.
   *
   * @param duals the rate at which the discounted objective changes with a right-hand side, or NaN
   */
  public record Solution(ToDoubleFunction<Variable> values, ToDoubleFunction<Constraint> duals) {}

  final NodeMeanings meanings;
  private final StochasticProgram program;
  private final List<List<ValidationStep>> scenarios;
  private final String description;
  private final String checksum;

  SofProblem(
      StochasticProgram program,
      List<List<ValidationStep>> scenarios,
      NodeMeanings meanings,
      String description,
      String checksum) {
    this.description = description;
    this.meanings = meanings;
    this.program = program;
    this.scenarios = scenarios;
    this.checksum = checksum;
  }

  /** Returns the program. */
  public StochasticProgram program() {
    return program;
  }

  /** Returns the file's description, which may be empty. */
  public String description() {
    return description;
  }

  /**
   * Returns the validation scenarios. Each has a step for every stage up to its last, so it
   * includes the nodes that the reader put in, such as an empty first stage.
   */
  public List<List<Step>> validationScenarios() {
    return scenarios.stream()
        .map(steps -> steps.stream().map(step -> Step.of(step.node(), step.outcome())).toList())
        .toList();
  }

  /** Runs a policy along every validation scenario. */
  public SofEvaluation evaluate(Decider policy) {
    return evaluateWithDuals(
        (node, outcome, earlier) ->
            new Solution(policy.decide(node, outcome, earlier), constraint -> Double.NaN));
  }

  /** Runs a policy along every validation scenario, and keeps its duals too. */
  public SofEvaluation evaluateWithDuals(DualDecider policy) {
    return new SofEvaluation(program, scenarios, checksum, policy);
  }
}
