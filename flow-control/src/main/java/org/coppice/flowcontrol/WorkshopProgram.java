package org.coppice.flowcontrol;

import static com.google.common.base.Preconditions.checkArgument;
import static java.lang.Double.NEGATIVE_INFINITY;
import static java.lang.Double.POSITIVE_INFINITY;
import static java.util.Objects.requireNonNull;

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
import org.coppice.model.NodeBuilder;
import org.coppice.model.Outcome;
import org.coppice.model.Parameter;
import org.coppice.model.ProgramBuilder;
import org.coppice.model.StageBuilder;
import org.coppice.model.StochasticProgram;
import org.coppice.model.Variable;
import org.coppice.sampling.Step;
import org.coppice.solver.NodeSolution;
import org.jspecify.annotations.Nullable;

/**
 * A workshop as a stochastic program, and the way back from its variables to rates and stocks.
 * Immutable. Stages are periods, and the {@link Formulation} gives the machine states. A period's
 * state is known before its decision, and its cost is that of the stocks at its end, times its
 * length.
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
  private final Formulation formulation;
  private final Map<String, Variable> initialStocks = new LinkedHashMap<>();
  private final List<Period> periods = new ArrayList<>();
  private final StochasticProgram program;

  private WorkshopProgram(Workshop workshop, Formulation formulation) {
    this.workshop = workshop;
    this.formulation = formulation;
    ProgramBuilder model = StochasticProgram.minimize(workshop.name());
    if (formulation == Formulation.FACTORED) {
      addFactors(model);
    } else if (workshop.isStationary()) {
      addCycle(model);
    } else {
      addChain(model);
    }
    program = model.build();
  }

  /**
   * Translates a workshop, with a node for each machine state if those fit in memory.
   *
   * @throws IllegalArgumentException if no program would fit in memory
   */
  public static WorkshopProgram of(Workshop workshop) {
    return of(workshop, Formulation.fitting(workshop));
  }

  /**
   * Translates a workshop in a given way, such as {@link Formulation#suitedTo} it.
   *
   * @throws IllegalArgumentException if that way cannot model it, or would not fit in memory
   */
  public static WorkshopProgram of(Workshop workshop, Formulation formulation) {
    return new WorkshopProgram(workshop, formulation);
  }

  /** Returns how the program tells which machines are up. */
  public Formulation formulation() {
    return formulation;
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
              !periods.get(0).processing.containsKey(name) || (level >= 0 && level <= room(name)),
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
    initialStocks.forEach(
        (name, stock) ->
            change
                .set(Parameter.lowerBound(stock), 0)
                .set(Parameter.upperBound(stock), room(name)));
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
    return period(period).stock(name);
  }

  /** Returns the rates of a period, given the values of its variables. */
  public Rates rates(int period, ToDoubleFunction<Variable> values) {
    Period source = period(period);
    return Rates.of(
        workshop, evaluate(source.release, values), evaluate(source.processing, values));
  }

  /** Returns the stocks at the end of a period, given the values of its variables. */
  public Map<String, Double> stocks(int period, ToDoubleFunction<Variable> values) {
    return evaluate(period(period).stocks, values);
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
    return decide(controller, period, state, stocks, Map.of());
  }

  /**
   * Asks a policy for a period's rates, given also the rate of each random demand, by part. Those
   * left out have their mean.
   */
  public Rates decide(
      Controller controller,
      int period,
      MachineState state,
      Map<String, Double> stocks,
      Map<String, Double> demands) {
    int stage = workshop.isStationary() ? Math.min(period, 1) : period;
    List<Node> nodes = program.nodes(stage);
    String name = MachineChain.nodeName(state);
    Node node = nodes.stream().filter(n -> n.name().equals(name)).findFirst().orElse(nodes.get(0));
    Outcome outcome =
        node.data()
            .and(periods.get(stage).machines(state))
            .and(periods.get(stage).demands(demands));
    Decision decision =
        period == 0
            ? controller.decide(node, outcome.and(startingFrom(stocks)), variable -> 0)
            : controller.decide(node, outcome, periods.get(stage - 1).endingAt(stocks));
    return rates(period, decision::value);
  }

  /**
   * Returns a path of the same workshop's chain as a path of this program, so that a policy of
   * either formulation can follow it.
   *
   * @throws IllegalArgumentException if a step changes a capacity, which here follows the machines
   */
  public List<Step> restate(List<Step> path, WorkshopProgram chain) {
    checkArgument(chain.formulation == Formulation.CHAIN, "the path must be one of a chain");
    if (formulation == Formulation.CHAIN) {
      return path;
    }
    Map<String, MachineState> states =
        Maps.uniqueIndex(workshop.machineStates(), MachineChain::nodeName);
    List<Step> restated = new ArrayList<>();
    for (Step step : path) {
      Node source = step.node(chain.program);
      Outcome machines =
          periods.get(source.stage()).machines(requireNonNull(states.get(source.name())));
      restated.add(
          Step.of(
              program.nodes(source.stage()).get(0),
              machines.and(demandsOf(step.outcome(), source))));
    }
    return restated;
  }

  /** Returns what an outcome adds to the data of a chain's node, in this program's rows. */
  private Outcome demandsOf(Outcome outcome, Node source) {
    Outcome.Builder demands = Outcome.builder();
    for (int k = 0; k < outcome.size(); k++) {
      Parameter parameter = outcome.parameter(k);
      String row = parameter.constraint().name();
      if (source.data().sets(parameter)) {
        checkArgument(
            source.data().valueOr(parameter, Double.NaN) == outcome.value(k),
            "stage %s changes %s, which in the factored form follows from the machines' state",
            source.stage() + 1,
            row);
      } else {
        demands.set(Parameter.rhs(program.stage(source.stage()).constraint(row)), outcome.value(k));
      }
    }
    return demands.build();
  }

  private void addChain(ProgramBuilder model) {
    MachineChain chain = new MachineChain(workshop);
    List<MachineState> states = workshop.machineStates();
    double time = 0;
    for (int k = 0; k < workshop.periods(); k++) {
      StageBuilder stage = model.addStage("period" + (k + 1));
      Period period = addPeriod(stage, time, null);
      time += workshop.step(k);
      List<Variable> terminal =
          k + 1 == workshop.periods() ? addTerminalCosts(stage, period) : List.of();
      double weight = discount(time);
      chain.extend(
          stage,
          state ->
              terminal.isEmpty()
                  ? period.capacities(states.get(state))
                  : period
                      .capacities(states.get(state))
                      .and(weights(terminal, weight, chain.next(stage.index(), state))));
    }
  }

  /** Adds the first period, and one that stands for all later ones. */
  private void addCycle(ProgramBuilder model) {
    MachineChain chain = new MachineChain(workshop);
    List<MachineState> states = workshop.machineStates();
    for (String name : List.of("period1", "later")) {
      StageBuilder stage = model.addStage(name);
      Period period = addPeriod(stage, 0, null);
      chain.extend(stage, state -> period.capacities(states.get(state)));
      model.discountAfter(stage, discount(workshop.step(0)));
    }
    model.repeatFrom(model.stage(1), periods.get(0).carriedTo(periods.get(1)));
    chain.closeCycle();
  }

  private Period period(int index) {
    return periods.get(workshop.isStationary() ? Math.min(index, 1) : index);
  }

  private void addFactors(ProgramBuilder model) {
    checkArgument(
        MachineChain.stockBytes(workshop) <= Runtime.getRuntime().maxMemory() / 2,
        "%s periods of this workshop need over half the Java heap; use fewer, or raise -Xmx",
        workshop.periods());
    MachineFactors factors = null;
    NodeBuilder last = null;
    double time = 0;
    for (int k = 0; k < workshop.periods(); k++) {
      StageBuilder stage = model.addStage("period" + (k + 1));
      factors = new MachineFactors(workshop, stage, factors);
      Outcome idle = addPeriod(stage, time, factors).capacities(workshop.initialState());
      time += workshop.step(k);
      if (idle.size() > 0) {
        NodeBuilder node = stage.addNode("period" + (k + 1), idle);
        if (last != null) {
          last.addTransition(node, 1);
        }
        last = node;
      }
    }
  }

  private Period addPeriod(StageBuilder stage, double time, @Nullable MachineFactors factors) {
    if (periods.isEmpty()) {
      workshop.initialStocks().forEach((name, level) -> addInitialStock(stage, name, level));
    }
    Map<String, ? extends Expression> before =
        periods.isEmpty() ? initialStocks : periods.get(periods.size() - 1).stocks;
    Period period = new Period(workshop, stage, before, discount(time), factors);
    periods.add(period);
    return period;
  }

  private double discount(double time) {
    return Math.exp(-workshop.discountRate() * time);
  }

  /** Returns the most that a stock can be. */
  private double room(String name) {
    return periods.get(0).stock(name) instanceof Variable level
        ? level.upperBound()
        : POSITIVE_INFINITY;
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

  private static Outcome weights(List<Variable> terms, double discount, double[] probabilities) {
    Outcome.Builder costs = Outcome.builder();
    for (int state = 0; state < terms.size(); state++) {
      costs.set(Parameter.cost(terms.get(state)), discount * probabilities[state]);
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
