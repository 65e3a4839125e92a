package org.coppice.io.msp;

import static java.util.Objects.requireNonNull;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.coppice.io.InputException;
import org.coppice.io.common.Budget;
import org.coppice.io.common.Json;
import org.coppice.io.common.ProbabilityRule;
import org.coppice.io.files.TextFiles;
import org.coppice.io.msp.Lattice.Point;
import org.coppice.model.Distribution;
import org.coppice.model.NodeBuilder;
import org.coppice.model.Outcome;
import org.coppice.model.ProgramBuilder;
import org.coppice.model.StochasticProgram;
import org.coppice.model.Variable;

/**
 * Takes a problem and its lattice to a program. A stage whose Markov states neither depend on the
 * past nor bear on the future becomes one node with a distribution.
 */
public final class MspParser {
  /** A node of the program, and where its Markov states lead. */
  private record Source(NodeBuilder node, Map<String, Double> next) {}

  private final Budget budget = new Budget();
  private final ProbabilityRule rule;
  private final Json problem;
  private final Lattice lattice;
  private final List<MspStage> stages = new ArrayList<>();

  private MspParser(Path problemFile, Path latticeFile, ProbabilityRule rule) {
    this.rule = rule;
    problem = Json.parse(problemFile, TextFiles.read(problemFile), budget);
    lattice = new Lattice(Json.parse(latticeFile, TextFiles.read(latticeFile), budget), rule);
  }

  /** Reads the two files. */
  public static StochasticProgram parse(Path problem, Path lattice, ProbabilityRule rule) {
    MspParser parser = new MspParser(problem, lattice, rule);
    try {
      // Whether the first stage is random shows only once its numbers have been worked out.
      ProgramBuilder program = parser.templates(false);
      boolean randomStart = parser.startsAtRandom();
      if (randomStart) {
        program = parser.templates(true);
      }
      parser.addNodes(program, randomStart);
      return program.build();
    } catch (IllegalArgumentException e) {
      throw new InputException(problem, String.valueOf(e.getMessage()));
    }
  }

  private ProgramBuilder templates(boolean randomStart) {
    Json given = problem.find("name");
    String name =
        given != null ? given.text() : String.valueOf(problem.place().file().getFileName());
    ProgramBuilder program =
        problem.get("maximize").isTrue()
            ? StochasticProgram.maximize(name)
            : StochasticProgram.minimize(name);
    stages.clear();
    if (randomStart) {
      program.addStage("start");
    }
    for (List<Point> points : lattice.stages) {
      stages.add(
          new MspStage(
              program.addStage("t = " + stages.size()),
              points.get(0),
              source -> Formula.read(source, lattice, rule.warnings())));
    }
    for (Json variable : problem.get("variables").items()) {
      located(variable, () -> stageOf(variable).addVariable(variable));
    }
    for (Json row : problem.get("constraints").items()) {
      MspStage latest = stages.get(0);
      for (Json term : row.get("lhs").items()) {
        latest = stageOf(term).builder.index() > latest.builder.index() ? stageOf(term) : latest;
      }
      MspStage stage = latest;
      located(row, () -> stage.addConstraint(row, this::variable));
    }
    return program;
  }

  /** Gives a line to what the model refuses, such as an infinite cost. */
  private static void located(Json item, Runnable addition) {
    try {
      addition.run();
    } catch (IllegalArgumentException e) {
      throw item.error(String.valueOf(e.getMessage()));
    }
  }

  private MspStage stageOf(Json item) {
    int stage = Lattice.stageOf(item);
    if (stage >= stages.size()) {
      throw item.error("the lattice does not reach stage " + stage);
    }
    return stages.get(stage);
  }

  private Variable variable(Json term) {
    String name = term.get("name").text();
    Variable variable = stageOf(term).variables.get(name);
    if (variable == null) {
      throw term.error("there is no variable " + name + " in stage " + Lattice.stageOf(term));
    }
    return variable;
  }

  private boolean startsAtRandom() {
    return !lattice.leadsOnAlike(0)
        || lattice.stages.get(0).stream().map(stages.get(0)::outcome).distinct().count() > 1;
  }

  private void addNodes(ProgramBuilder program, boolean randomStart) {
    List<Point> firsts = lattice.stages.get(0);
    Map<String, Double> opening = new LinkedHashMap<>();
    firsts.forEach(point -> opening.put(point.name(), 1.0 / firsts.size()));
    List<Source> sources =
        List.of(new Source(program.root(), randomStart ? opening : firsts.get(0).next()));
    for (int t = randomStart ? 0 : 1; t < stages.size(); t++) {
      boolean independent = (t == 0 || lattice.leadsOnAlike(t - 1)) && lattice.leadsOnAlike(t);
      sources = independent ? addDistribution(t, sources) : addMarkovStates(t, sources);
    }
  }

  private List<Source> addDistribution(int t, List<Source> sources) {
    List<Point> points = lattice.stages.get(t);
    Map<String, Double> chances = sources.get(0).next;
    // States that differ only in names that the stage does not use are one outcome.
    Map<Outcome, Double> outcomes = new LinkedHashMap<>();
    for (Point point : points) {
      outcomes.merge(outcome(point), requireNonNull(chances.get(point.name())), Double::sum);
    }
    NodeBuilder node =
        stages
            .get(t)
            .builder
            .addNode("t = " + t, Outcome.none())
            .addRandom(
                Distribution.discrete(
                    List.copyOf(outcomes.keySet()),
                    outcomes.values().stream().mapToDouble(Double::doubleValue).toArray()));
    sources.forEach(source -> source.node.addTransition(node, 1));
    return List.of(new Source(node, points.get(0).next()));
  }

  private List<Source> addMarkovStates(int t, List<Source> sources) {
    Map<String, Source> added = new LinkedHashMap<>();
    for (Point point : lattice.stages.get(t)) {
      NodeBuilder node = stages.get(t).builder.addNode(point.name(), outcome(point));
      added.put(point.name(), new Source(node, point.next()));
    }
    for (Source source : sources) {
      source.next.forEach(
          (name, chance) ->
              source.node.addTransition(requireNonNull(added.get(name)).node, chance));
    }
    return List.copyOf(added.values());
  }

  private Outcome outcome(Point point) {
    Outcome outcome = stages.get(point.stage()).outcome(point);
    budget.spendValues(outcome.size(), point.source().place());
    return outcome;
  }
}
