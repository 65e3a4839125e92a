package org.coppice.cli.simulate;

import static com.google.common.base.Preconditions.checkArgument;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.DoubleUnaryOperator;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.coppice.analysis.Simulation;
import org.coppice.analysis.Simulator;
import org.coppice.cli.command.Wildcards;
import org.coppice.model.Constraint;
import org.coppice.model.Stage;
import org.coppice.model.StochasticProgram;
import org.coppice.model.Variable;
import org.coppice.solver.SolveOptions;

/** The values and duals that a simulation keeps, and which of them are one quantity over time. */
record Recording(List<Variable> variables, List<Constraint> constraints) {
  static final Recording NOTHING = new Recording(List.of(), List.of());

  private static final Pattern DIGITS = Pattern.compile("[0-9]{1,9}");

  /**
   * A variable's value or a constraint's dual, with one number for each path. On a cycle, its stage
   * counts steps.
   */
  record Observed(String name, int stage, double[] values, DoubleUnaryOperator quantile) {}

  /** Takes the variables and constraints that match a pattern, in which * stands for any text. */
  static Recording select(StochasticProgram program, List<String> variables, List<String> duals) {
    return new Recording(
        matching(program, Stage::variables, "variable", variables),
        matching(program, Stage::constraints, "constraint", duals));
  }

  /** Leaves out auxiliary variables, unless nothing else was asked for. */
  Recording forReport(StochasticProgram program) {
    List<Variable> decisions =
        variables.stream().filter(one -> !program.stage(one.stage()).isAuxiliary(one)).toList();
    return decisions.isEmpty() ? this : new Recording(decisions, constraints);
  }

  Simulator simulator(SolveOptions options) {
    return Simulator.create(options).recording(variables).recordingDuals(constraints);
  }

  List<Observed> values(Simulation simulation, Rounds rounds) {
    return rounds.observe(
        simulation,
        variables,
        Variable::stage,
        (round, variable, step) ->
            new Observed(
                variable.name(),
                step,
                round.values(variable),
                level -> round.quantile(variable, level)));
  }

  List<Observed> duals(Simulation simulation, Rounds rounds) {
    return rounds.observe(
        simulation,
        constraints,
        Constraint::stage,
        (round, row, step) ->
            new Observed(
                row.name(), step, round.duals(row), level -> round.dualQuantile(row, level)));
  }

  /** Groups what has equal names, or names that differ only in the number of their stage. */
  static Map<String, List<Observed>> series(List<Observed> all) {
    Map<String, Long> uses =
        all.stream().collect(Collectors.groupingBy(Observed::name, Collectors.counting()));
    Map<String, List<Observed>> series = new LinkedHashMap<>();
    for (Observed one : all) {
      String name = uses.getOrDefault(one.name, 0L) > 1 ? one.name : stem(one);
      List<Observed> members = series.computeIfAbsent(name, key -> new ArrayList<>());
      if (members.isEmpty() || members.get(members.size() - 1).stage < one.stage) {
        members.add(one);
      }
    }
    return series;
  }

  private static <T> List<T> matching(
      StochasticProgram program,
      Function<Stage, List<T>> parts,
      String kind,
      List<String> patterns) {
    List<T> all = program.stages().stream().flatMap(stage -> parts.apply(stage).stream()).toList();
    Set<T> chosen = new HashSet<>();
    for (String pattern : patterns) {
      Predicate<String> test = Wildcards.matching(pattern);
      List<T> matches = all.stream().filter(one -> test.test(one.toString())).toList();
      checkArgument(!matches.isEmpty(), "no %s is named %s", kind, pattern);
      chosen.addAll(matches);
    }
    return all.stream().filter(chosen::contains).toList();
  }

  private static String stem(Observed one) {
    String name = one.name;
    return DIGITS
        .matcher(name)
        .results()
        .filter(digits -> Integer.parseInt(digits.group()) == one.stage + 1)
        .reduce((first, last) -> last)
        .map(digits -> name.substring(0, digits.start()) + "*" + name.substring(digits.end()))
        .orElse(name);
  }
}
