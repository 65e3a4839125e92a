package org.coppice.io;

import static com.google.common.base.Preconditions.checkArgument;

import com.google.common.collect.Lists;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CancellationException;
import org.coppice.internal.Cycles;
import org.coppice.io.files.CsvWriter;
import org.coppice.model.Constraint;
import org.coppice.model.Node;
import org.coppice.model.Stage;
import org.coppice.model.StochasticProgram;
import org.coppice.model.Variable;
import org.coppice.solver.Cancellation;
import org.coppice.solver.NodeSolution;
import org.jspecify.annotations.Nullable;

/** Writes the decisions and duals of a scenario tree as CSV, one number a row, parents first. */
public final class SolutionWriter {
  private record Visit(NodeSolution solution, @Nullable Long parent, String label) {}

  private final StochasticProgram program;
  private final int stages;

  private SolutionWriter(StochasticProgram program, long mostNodes) {
    checkArgument(mostNodes >= 1, "a solution has at least one node");
    this.program = program;
    double[] counts = Cycles.firstRoundCounts(program);
    double nodes = counts[0];
    int fitting = 1;
    while (fitting < counts.length && nodes + counts[fitting] <= mostNodes) {
      nodes += counts[fitting++];
    }
    stages = fitting;
  }

  /** Returns a writer for as many whole stages of a program as stay within a number of nodes. */
  public static SolutionWriter of(StochasticProgram program, long mostNodes) {
    return new SolutionWriter(program, mostNodes);
  }

  /** Returns how many stages are written. */
  public int stages() {
    return stages;
  }

  /** Writes a solution of the program. The file is replaced whole or not at all. */
  public void write(NodeSolution root, Path file) throws IOException {
    write(root, file, new Cancellation());
  }

  /** Does the same, or throws {@link CancellationException} once it is asked to stop. */
  public void write(NodeSolution root, Path file, Cancellation stop) throws IOException {
    CsvWriter.write(
        file,
        csv -> {
          csv.row("node", "parent", "stage", "label", "probability", "kind", "name", "value");
          Deque<Visit> waiting = new ArrayDeque<>();
          waiting.push(new Visit(root, null, root.node().name()));
          for (long number = 1; !waiting.isEmpty(); number++) {
            if (stop.isCancelled()) {
              throw new CancellationException();
            }
            Visit visit = waiting.pop();
            writeNode(csv, visit, number);
            if (visit.solution().node().stage() + 1 < stages) {
              Lists.reverse(children(visit.solution(), number)).forEach(waiting::push);
            }
          }
        });
  }

  private static List<Visit> children(NodeSolution parent, long number) {
    List<Visit> visits = new ArrayList<>();
    Map<Node, Integer> outcomes = new HashMap<>();
    for (NodeSolution child : parent.children()) {
      Node node = child.node();
      int outcome = outcomes.merge(node, 1, Integer::sum);
      String label = node.outcomeCount() > 1 ? node.name() + "#" + outcome : node.name();
      visits.add(new Visit(child, number, label));
    }
    return visits;
  }

  private void writeNode(CsvWriter csv, Visit visit, long number) throws IOException {
    NodeSolution solution = visit.solution();
    Stage stage = program.stage(solution.node().stage());
    writeRow(csv, visit, number, "cost", stage.name(), solution.cost());
    for (Variable variable : stage.variables()) {
      writeRow(csv, visit, number, "primal", variable.name(), solution.value(variable));
    }
    for (Constraint constraint : stage.constraints()) {
      writeRow(csv, visit, number, "dual", constraint.name(), solution.dual(constraint));
    }
  }

  private static void writeRow(
      CsvWriter csv, Visit visit, long number, String kind, String name, double value)
      throws IOException {
    NodeSolution solution = visit.solution();
    int stage = solution.node().stage() + 1;
    csv.row(
        number, visit.parent(), stage, visit.label(), solution.probability(), kind, name, value);
  }
}
