package org.coppice.flowcontrol;

import static com.google.common.base.Preconditions.checkArgument;
import static java.lang.Double.NEGATIVE_INFINITY;
import static java.lang.Double.POSITIVE_INFINITY;

import com.google.common.collect.ImmutableMap;
import com.google.common.collect.Maps;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.ToDoubleFunction;
import org.coppice.benders.Controller;
import org.coppice.benders.Decision;
import org.coppice.model.Expression;
import org.coppice.model.Node;
import org.coppice.model.Outcome;
import org.coppice.model.Parameter;
import org.coppice.model.ProgramBuilder;
import org.coppice.model.StageBuilder;
import org.coppice.model.StochasticProgram;
import org.coppice.model.Variable;
import org.coppice.solver.NodeSolution;

/**
 * A workshop as a stochastic program, and the way back from its variables to rates and stocks.
 * Immutable. Stages are periods, and nodes are machine states. A period's state is known before its
 * decision, and its cost is that of the stocks at its end, times its length.
 *
 * <pre>{@code
 * WorkshopProgram model = WorkshopProgram.of(workshop);
 * Result result = solver.solve(model.program());
 * Rates now = model.rates(0, result::value);
 * }</pre>
 *
 * <p>Outcomes, rates and stocks also hold for programs derived from this one, such as samples.
 */
public final class WorkshopProgram implements Serializable {
  private final Workshop workshop;
  private final Map<String, Variable> initialStocks = new LinkedHashMap<>();
  private final List<Period> periods = new ArrayList<>();
  private final StochasticProgram program;

  private WorkshopProgram(Workshop workshop) {
    this.workshop = workshop;
    MachineChain chain = new MachineChain(workshop);
    List<MachineState> states = workshop.machineStates();
    ProgramBuilder model = StochasticProgram.minimize(workshop.name());
    for (int k = 0; k < workshop.periods(); k++) {
      StageBuilder stage = model.addStage("period" + (k + 1));
      if (k == 0) {
        workshop.initialStocks().forEach((name, level) -> addInitialStock(stage, name, level));
      }
      Period period =
          new Period(workshop, stage, k == 0 ? initialStocks : periods.get(k - 1).stocks);
      periods.add(period);
      List<Variable> terminal =
          k + 1 == workshop.periods() ? addTerminalCosts(stage, period) : List.of();
      chain.extend(
          stage,
          state ->
              period
                  .capacities(states.get(state))
                  .and(weights(terminal, chain.next(stage.index(), state))));
    }
    program = model.build();
  }

  /**
   * Translates a workshop.
   *
   * @throws IllegalArgumentException if the program would not fit in memory
   */
  public static WorkshopProgram of(Workshop workshop) {
    return new WorkshopProgram(workshop);
  }

  /** Returns the workshop. */
  public Workshop workshop() {
    return workshop;
  }

  /** Returns the program, which minimises the expected cost. */
  public StochasticProgram program() {
    return program;
  }

  /** Returns the first-stage change that sets some initial stocks. */
  public Outcome startingFrom(Map<String, Double> stocks) {
    Outcome.Builder change = Outcome.builder();
    stocks.forEach(
        (name, level) -> {
          checkArgument(
              level >= 0 || !periods.get(0).processing.containsKey(name),
              "the buffer %s cannot hold %s",
              name,
              level);
          change.fix(initialStock(name), level);
        });
    return change.build();
  }

  /** Returns the first-stage change that fixes the first period's rates, to price a decision. */
  public Outcome runningAt(Rates rates) {
    Outcome.Builder change = Outcome.builder();
    Period first = periods.get(0);
    first.release.forEach((name, v) -> change.fix(v, rates.release().getOrDefault(name, 0.0)));
    first.processing.forEach(
        (name, v) -> change.fix(v, rates.processing().getOrDefault(name, 0.0)));
    return change.build();
  }

  /** Returns the first-stage change that lets the solver choose the initial stocks. */
  public Outcome freeStocks() {
    Outcome.Builder change = Outcome.builder();
    for (Variable stock : initialStocks.values()) {
      change.set(Parameter.lowerBound(stock), 0);
      change.set(Parameter.upperBound(stock), POSITIVE_INFINITY);
    }
    for (Part part : workshop.parts()) {
      change.set(Parameter.lowerBound(initialStock(part.name())), NEGATIVE_INFINITY);
    }
    return change.build();
  }

  /** Returns the first-stage variable that holds a stock before the first period. */
  public Variable initialStock(String name) {
    Variable stock = initialStocks.get(name);
    if (stock == null) {
      throw new IllegalArgumentException(Names.unknown("stock", name, initialStocks.keySet()));
    }
    return stock;
  }

  /** Returns a stock at the end of a period: a buffer's level, or inventory less backlog. */
  public Expression stock(int period, String name) {
    return periods.get(period).stock(name);
  }

  /** Returns the rates of a period, given the values of its variables. */
  public Rates rates(int period, ToDoubleFunction<Variable> values) {
    Period source = periods.get(period);
    return Rates.of(
        workshop, evaluate(source.release, values), evaluate(source.processing, values));
  }

  /** Returns the stocks at the end of a period, given the values of its variables. */
  public Map<String, Double> stocks(int period, ToDoubleFunction<Variable> values) {
    return evaluate(periods.get(period).stocks, values);
  }

  /** Returns a subgradient of the expected cost in the initial stocks, from a solution's root. */
  public Map<String, Double> slopes(NodeSolution root) {
    return ImmutableMap.copyOf(Maps.transformValues(periods.get(0).balances, root::dual));
  }

  /**
   * Asks a policy of this program for a period's rates, given the machines and the stocks at its
   * start. In a state that the period cannot have, the policy keeps to that state's capacities and
   * looks ahead as from the period's first state.
   */
  public Rates decide(
      Controller controller, int period, MachineState state, Map<String, Double> stocks) {
    List<Node> nodes = program.nodes(period);
    String name = MachineChain.nodeName(state);
    Node node = nodes.stream().filter(n -> n.name().equals(name)).findFirst().orElse(nodes.get(0));
    Outcome outcome = node.data().and(periods.get(period).capacities(state));
    Decision decision =
        period == 0
            ? controller.decide(node, outcome.and(startingFrom(stocks)), variable -> 0)
            : controller.decide(node, outcome, periods.get(period - 1).endingAt(stocks));
    return rates(period, decision::value);
  }

  private void addInitialStock(StageBuilder stage, String name, double level) {
    initialStocks.put(name, stage.addVariable(Period.name("initial", name), 0, level, level));
  }

  /** Adds one term for each state that may follow the horizon. */
  private List<Variable> addTerminalCosts(StageBuilder stage, Period last) {
    List<Variable> terms = new ArrayList<>();
    for (MachineState state : workshop.machineStates()) {
      ValueFunction function = workshop.terminalCost().get(state);
      if (function != null) {
        List<Expression> pieces = new ArrayList<>();
        for (ValueFunction.Piece piece : function.pieces()) {
          Expression.Builder sum = Expression.builder().add(piece.intercept());
          piece.slopes().forEach((name, slope) -> sum.add(slope, last.stock(name)));
          pieces.add(sum.build());
        }
        terms.add(
            stage.addTerminalCost(Period.name("terminal", MachineChain.nodeName(state)), pieces));
      }
    }
    return terms;
  }

  private static Outcome weights(List<Variable> terms, double[] probabilities) {
    Outcome.Builder costs = Outcome.builder();
    for (int state = 0; state < terms.size(); state++) {
      costs.set(Parameter.cost(terms.get(state)), probabilities[state]);
    }
    return costs.build();
  }

  private static Map<String, Double> evaluate(
      Map<String, ? extends Expression> expressions, ToDoubleFunction<Variable> values) {
    ImmutableMap.Builder<String, Double> results = ImmutableMap.builder();
    expressions.forEach(
        (name, expression) -> {
          double sum = 0;
          for (Map.Entry<Variable, Double> term : expression.terms().entrySet()) {
            // No variable here is negative, but for the LP solver's rounding.
            sum += term.getValue() * Math.max(0, values.applyAsDouble(term.getKey()));
          }
          results.put(name, sum);
        });
    return results.buildOrThrow();
  }
}
