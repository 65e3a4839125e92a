package org.coppice.benchmarks.peers;

import static com.google.common.base.Preconditions.checkArgument;

import java.io.IOException;
import java.util.List;
import java.util.stream.IntStream;
import org.coppice.internal.ScaledProgram;
import org.coppice.internal.Scaling;
import org.coppice.model.Node;
import org.coppice.model.Stage;
import org.coppice.model.StochasticProgram;
import org.coppice.model.Transition;
import org.coppice.sampling.Step;

/** A program with Coppice's scaling, as {@code lattice.h} takes it. A chain has a node a stage. */
final class Lattice {
  private static final int MOST_OUTCOMES = 1_000_000;

  private final StochasticProgram program;
  private final ScaledProgram scaled;
  private final List<StageNumbers> stages;

  /** Each node's position in its stage. */
  private final int[] positions;

  Lattice(StochasticProgram program) {
    checkSupported(program);
    this.program = program;
    scaled = new ScaledProgram(program, Scaling.of(program), ScaledProgram.Form.ORIGINAL);
    stages = program.stages().stream().map(s -> new StageNumbers(scaled, s.index())).toList();
    positions = new int[program.nodes().size()];
    for (Stage stage : program.stages()) {
      int position = 0;
      for (Node node : program.nodes(stage.index())) {
        positions[node.index()] = position++;
      }
    }
  }

  private static void checkSupported(StochasticProgram program) {
    int last = program.stages().size() - 1;
    checkArgument(program.cycle().isEmpty(), "StOpt's SDDP takes no cycle");
    checkArgument(
        program.stages().stream().noneMatch(Stage::hasIntegers) && !program.hasChanceConstraints(),
        "StOpt's SDDP takes no integer variables or chance constraints");
    checkArgument(program.isLinear(), "StOpt's SDDP is raced on linear programs only");
    checkArgument(program.isRiskNeutral(), "StOpt's SDDP has no risk measures");
    for (Node node : program.nodes()) {
      checkArgument(
          node.outcomeCount() <= MOST_OUTCOMES,
          "StOpt's SDDP lists every outcome, and node %s has more than %s",
          node,
          MOST_OUTCOMES);
      checkArgument(
          node.stage() == last || !node.transitions().isEmpty(),
          "StOpt's SDDP needs every path to reach the last stage, and one ends at node %s",
          node);
    }
  }

  /** Returns the factor on costs, which is negative for a maximum. */
  double costScale() {
    return scaled.scaling().cost();
  }

  void send(Driver driver) throws IOException {
    for (int t = 0; t < stages.size(); t++) {
      driver.send(program.nodes(t).size());
      stages.get(t).send(driver);
      for (Node node : program.nodes(t)) {
        send(node, driver);
      }
    }
  }

  /** Sends a path, whose outcomes need not be the nodes' own. */
  void send(List<Step> path, Driver driver) throws IOException {
    checkArgument(path.size() == stages.size(), "a given path must have a step in every stage");
    driver.send(path.stream().mapToInt(step -> positions[step.node(program).index()]).toArray());
    for (int t = 0; t < path.size(); t++) {
      driver.send(stages.get(t).randomAt(path.get(t).outcome()));
    }
  }

  private void send(Node node, Driver driver) throws IOException {
    List<Transition> arcs =
        node.transitions().stream().filter(arc -> arc.probability() > 0).toList();
    driver.send(arcs.stream().mapToInt(arc -> positions[arc.target().index()]).toArray());
    driver.send(arcs.stream().mapToDouble(Transition::probability).toArray());
    int[] possible =
        IntStream.range(0, (int) node.outcomeCount())
            .filter(k -> node.probability(k) > 0)
            .toArray();
    driver.send(IntStream.of(possible).mapToDouble(node::probability).toArray());
    for (int k : possible) {
      driver.send(stages.get(node.stage()).randomAt(node.outcome(k)));
    }
  }
}
